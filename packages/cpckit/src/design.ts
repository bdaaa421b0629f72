import { designCompensator, type Compensation, type Compensator, type Method } from "@cpckit/compensator";
import { CpckitError, type Warning } from "@cpckit/core";
import { analysisOf, type Analysis } from "./analysis.js";
import { branchFormulas, inLatex, type BranchFormula } from "./branch-formulas.js";
import { bankOf } from "./plant/bank.js";
import type { Load } from "./plant/load.js";
import type { ReadStudy } from "./study/read.js";

/** What `cpckit compensate --json` prints. */
export interface Design extends Compensation {
  readonly before: Omit<Analysis, "warnings">;
  /** With `symbolic` or `keep`, a formula for each branch. */
  readonly compensator: Compensator & {
    readonly formula?: readonly BranchFormula[];
    readonly latex?: readonly BranchFormula[];
  };
}

export function designFor(study: ReadStudy, load: Load): Design {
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
    warnings: [...load.warnings, ...unusedFlags(study, result.compensator.method), ...result.warnings],
  };
}

/** The options that only some methods read. A study may hold them for another method, but a flag is meant now. */
const READ_BY: Record<string, readonly Method[] | undefined> = {
  maxElements: ["best"],
  maxRating: ["best"],
  minGain: ["best"],
  margin: ["best", "full"],
  detuning: ["detuned"],
  components: ["active"],
  series: ["best", "full", "detuned", "budeanu", "iliovici", "series-lc"],
};

function unusedFlags({ overrides }: ReadStudy, method: Method): Warning[] {
  const unused = overrides.filter(
    ({ path }) => path[0] === "compensator" && READ_BY[path[1]]?.includes(method) === false,
  );
  const what = method === "given" ? "the study's own bank" : `--method ${method}`;
  return unused.map(({ flag }) => ({ code: "unused-flag", message: `${flag} has no effect on ${what}.` }));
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
