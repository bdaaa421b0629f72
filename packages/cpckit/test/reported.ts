import { openStudy, textReport } from "../src/index.js";

/** A study's design with its report as one line of text. `files` has the text of each file that it names. */
export async function reported(study, files = {}) {
  const opened = await openStudy(study, {
    readFile: (name) => files[name] && { name, content: files[name] },
  });
  const design = opened.compensate();
  const subject = opened.subject(design);
  return { ...design, subject, text: textReport(subject).replace(/\s+/g, " ") };
}

export const codesOf = (list) => list.map(({ code }) => code);
