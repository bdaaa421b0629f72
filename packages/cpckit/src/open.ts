import { check } from "@cpckit/core";
import type { Subject } from "@cpckit/report";
import { analysisOf, type Analysis } from "./analysis.js";
import { assessmentOf } from "./assessment.js";
import { billingOf } from "./billing.js";
import { designFor, type Design } from "./design.js";
import { asksFormulas, derivationOf, refuseLoneLatex } from "./formulas/derivation.js";
import { periodCsv, profileCsv } from "./output/csv.js";
import { spiceDeck } from "./output/spice/deck.js";
import { subjectOf } from "./output/subject.js";
import { loadOf } from "./plant/load.js";
import { Progress } from "./progress.js";
import { readStudy, type ReadStudy } from "./study/read.js";
import type { StudyOptions, SiteStudySource } from "./study/options.js";
import { inStudyTerms, reworded } from "./study/messages.js";

/** A study whose files have been read, so that each result and output is made without reading them again. */
export interface OpenStudy {
  analyze(): Analysis;
  compensate(): Design;
  /** A result with the study's title, inputs and admittance curve: what the reports and figures take. */
  subject(result: Analysis | Design): Subject;
  /** A deck that `ngspice -b` runs as it is, and that prints the power factor. */
  spice(result: Analysis | Design): string;
  /** One period of the voltage and of every component of the current; or a profile's intervals, with their stages. */
  csv(result: Analysis | Design): string;
}

/** Checks a study, and reads its netlist or recording. */
export async function openStudy(study: SiteStudySource, options: StudyOptions = {}): Promise<OpenStudy> {
  return open(await readStudy(study, options));
}

/** What the load draws, and why its power factor is low. */
export async function analyze(study: SiteStudySource, options: StudyOptions = {}): Promise<Analysis> {
  return (await openStudy(study, options)).analyze();
}

/** What to connect across the load. */
export async function compensate(study: SiteStudySource, options: StudyOptions = {}): Promise<Design> {
  return (await openStudy(study, options)).compensate();
}

export async function open(study: ReadStudy): Promise<OpenStudy> {
  const reading = new Progress(study.options.onProgress);
  const load = await loadOf(reading.during(study, 0.9)).catch((error: unknown) =>
    Promise.reject(inStudyTerms(study, error)),
  );
  const progressOf = (): Progress => new Progress(study.options.onProgress, reading.done);
  function told<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw inStudyTerms(study, error);
    }
  }
  return {
    analyze: () =>
      told(() => {
        refuseLoneLatex(study);
        const progress = progressOf();
        const { assessment, warnings: ofAssessment } = assessmentOf(progress.during(study, 0.9), load);
        const {
          derivation,
          symbols,
          warnings = [],
        } = asksFormulas(study) ? derivationOf(progress.during(study, 1), load) : {};
        const billing = billingOf(study, load);
        const bill = billing.billOf(load.decomposition);
        return reworded(study, {
          ...analysisOf(load),
          ...(assessment && { assessment }),
          ...(bill && { bill }),
          ...(derivation && { derivation, symbols }),
          warnings: [
            ...load.warnings,
            ...ofAssessment,
            ...(assessment?.warnings ?? []),
            ...billing.warnings,
            ...warnings,
          ],
        });
      }),
    compensate: () => told(() => reworded(study, designFor(study, load, progressOf()))),
    subject: (result) => subjectOf(study, load, checked(result)),
    spice: (result) => told(() => spiceDeck(study.title, load, designIn(result))),
    csv(result) {
      const design = designIn(result);
      if (load.series && (!design || design.compensator.controller))
        return profileCsv(load.series, design?.compensator);
      return design ? periodCsv(design.before, design.after) : periodCsv(result as Analysis);
    },
  };
}

const aResult = check.that(
  "what analyze() or compensate() returned",
  (value) => typeof value === "object" && value !== null && ("compensator" in value || "harmonics" in value),
);

function checked<Result>(result: Result): Result {
  aResult(result, "result");
  return result;
}

function designIn(result: Analysis | Design): Design | undefined {
  return "compensator" in checked(result) ? (result as Design) : undefined;
}
