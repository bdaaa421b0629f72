import type { ReadStudy } from "./study/read.js";

/** One figure that only rises, for a job of several parts. */
export class Progress {
  constructor(
    private readonly onProgress: ((done: number) => void) | undefined,
    public done = 0,
  ) {}

  /** The study for a part that takes this `share` of what is left. A part that reports nothing takes none. */
  during(study: ReadStudy, share: number): ReadStudy {
    const { onProgress, done: from } = this;
    if (!onProgress) return study;
    const report = (part: number): void => {
      const done = from + part * share * (1 - from);
      if (done > this.done) onProgress((this.done = done));
    };
    return { ...study, options: { ...study.options, onProgress: report } };
  }
}
