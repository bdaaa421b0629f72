import { designCompensator, type Compensation, type Compensator } from "@cpckit/compensator";
import { CpckitError } from "@cpckit/core";
import type { Subject } from "@cpckit/report";
import { analysisOf, type Analysis } from "./analysis.js";
import { branchFormulas, inLatex, type BranchFormula } from "./branch-formulas.js";
import { periodCsv } from "./output/csv.js";
import { spiceDeck } from "./output/spice.js";
import { subjectOf } from "./output/subject.js";
import { bankOf } from "./plant/bank.js";
import { loadOf, type Load } from "./plant/load.js";
import { readStudy, type ReadStudy } from "./study/read.js";
import type { StudyOptions, StudySource } from "./study/study.js";

/** What `cpckit compensate --json` prints. */
export interface Design extends Compensation {
  readonly before: Omit<Analysis, "warnings">;
  /** With `symbolic` or `keep`, a formula for each branch. */
  readonly compensator: Compensator & {
    readonly formula?: readonly BranchFormula[];
    readonly latex?: readonly BranchFormula[];
  };
}

/** A study whose files have been read, so that each result and output is made without reading them again. */
export interface OpenStudy {
  analyze(): Analysis;
  compensate(): Design;
  /** A result with the study's title, inputs and admittance curve: what the reports and figures take. */
  subject(result: Analysis | Design): Subject;
  /** A deck that `ngspice -b` runs as it is, and that prints the power factor. */
  spice(result: Analysis | Design): string;
  /** One period of the voltage and of every component of the current. */
  csv(result: Analysis | Design): string;
}

/** Checks a study, and reads its netlist or recording. */
export async function openStudy(study: StudySource, options: StudyOptions = {}): Promise<OpenStudy> {
  return open(await readStudy(study, options));
}

/** What the load draws, and why its power factor is low. */
export async function analyze(study: StudySource, options: StudyOptions = {}): Promise<Analysis> {
  return (await openStudy(study, options)).analyze();
}

/** What to connect across the load. */
export async function compensate(study: StudySource, options: StudyOptions = {}): Promise<Design> {
  return (await openStudy(study, options)).compensate();
}

export async function open(study: ReadStudy): Promise<OpenStudy> {
  const load = await loadOf(study);
  return {
    analyze: () => ({ ...analysisOf(load), warnings: load.warnings }),
    compensate: () => designFor(study, load),
    subject: (result) => subjectOf(study, load, result),
    spice: (result) => spiceDeck(study.title, load, "compensator" in result ? result.compensator : undefined),
    csv: (result) => ("compensator" in result ? periodCsv(result.before, result.after) : periodCsv(result)),
  };
}

function designFor(study: ReadStudy, load: Load): Design {
  const { symbolic, keep, latex, ...given } = study.compensator ?? {};
  const branches = bankOf(study, load.plant.frequency);
  const method =
    given.method ??
    (branches ? "given" : given.components ? "active" : given.detuning === undefined ? undefined : "detuned");
  let result: Compensation;
  try {
    result = designCompensator(method === "active" ? load.plant : (load.shuntPlant ?? load.plant), {
      ...given,
      method,
      branches,
      goal: study.goal,
      onProgress: study.options.onProgress,
    });
  } catch (error) {
    throw placed(error, study);
  }
  if (latex && !symbolic && !keep)
    throw study.fault(["compensator", "latex"], "This needs a formula. Add --symbolic or --keep.");
  const formula = symbolic || keep ? branchFormulas(load, result.compensator, { symbolic, keep }) : undefined;
  return {
    ...result,
    before: analysisOf(load),
    compensator: {
      ...result.compensator,
      ...(formula && { formula }),
      ...(formula && latex && { latex: formula.map(inLatex) }),
    },
    warnings: [...load.warnings, ...result.warnings],
  };
}

/** The designer names an option that is out of range by its flag. In a study it has a key and a line instead. */
function placed(error: unknown, study: ReadStudy): unknown {
  const [, flag, cause] =
    (error instanceof CpckitError && /^--([a-z-]+) (must .*)$/.exec(error.message)) || [];
  return flag
    ? study.fault(
        ["compensator", flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())],
        `This ${cause}`,
      )
    : error;
}
