/** The figure is reported after so much work, which takes about a twentieth of a second. */
const BETWEEN_REPORTS = 500_000;

/**
 * Counts a job's work, in steps that take about a tenth of a microsecond each. Budgets go by that count and not by
 * the clock, so that every machine gives the same answer. It also turns the work into one rising figure of progress.
 */
export class Effort {
  spent = 0;
  private nextReport = BETWEEN_REPORTS;
  private done = 0;
  private phase = { from: 0, to: 1, start: 0, usual: 1e7 };

  constructor(private readonly onProgress?: (done: number) => void) {}

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent < this.nextReport) return;
    this.nextReport = this.spent + BETWEEN_REPORTS;
    const work = this.spent - this.phase.start;
    this.reach(work / (work + this.phase.usual));
  }

  /** Returns what says whether so many steps have been spent since this call. */
  budget(steps: number): () => boolean {
    const end = this.spent + steps;
    return () => this.spent > end;
  }

  /** The work that follows takes the figure on to `to`, and half the way there in its `usual` steps. */
  begin(to: number, usual: number): void {
    this.phase = { from: this.done, to, start: this.spent, usual };
  }

  /** For work that knows the share of it that is done. */
  reach(share: number): void {
    const { from, to } = this.phase;
    const done = from + share * (to - from);
    if (done > this.done) this.onProgress?.((this.done = done));
  }
}
