import { check, CpckitError, type Check } from "@cpckit/core";
import type { Aims } from "../cases/controller.js";
import type { Tolerance } from "../cases/equipment.js";

export interface Goal {
  readonly powerFactor?: number;
  readonly limits?: "ieee519" | "en50160";
  /** I_L in amperes. By default the fundamental current without a compensator, or the mean of the months' highest. */
  readonly demandCurrent?: number;
  /** That default is taken as it will be once `powerFactor` is reached. */
  readonly isDemandAfter?: boolean;
  /** The displacement power factor beyond which the plant must not lead. 0.99 by default. */
  readonly leadingPowerFactor?: number;
}

/** What a verdict goes by. */
export interface Requirements {
  /** Without one, the rules on safety still hold. */
  readonly goal?: Goal;
  /** The goal's power factor, or 1 without one, and how far the plant may lead. */
  readonly aims: Aims;
  /** The plant must not lead, even where that is not the fault of any equipment. */
  readonly forbidsLeading: boolean;
  readonly tolerance: Tolerance;
  /** The power factor counts at its worst within the tolerances; for stages, that of the whole bank at its lowest. */
  readonly robust?: boolean;
}

const aPowerFactor = check.number("above 0 and at most 1", (value) => value > 0 && value <= 1, "Try 0.95.");
const GOAL_KEYS = {
  powerFactor: aPowerFactor,
  limits: check.choice("ieee519", "en50160"),
  demandCurrent: check.positive,
  isDemandAfter: check.flag,
  leadingPowerFactor: aPowerFactor,
};

/** A key that is not known here would be an aim that nothing checks. */
export const aGoal: Check = (value, option) => {
  check.options(GOAL_KEYS)(value, option);
  const keys = Object.keys(value as Goal);
  if (keys.length > 0 && !keys.some((key) => key in GOAL_KEYS))
    throw new CpckitError("There is no such option. A goal has powerFactor, limits or both.", {
      option: `${option}.${keys[0]}`,
    });
};

const someDeviations: Check = (value, option) => {
  check.list(check.finite, 2, 2)(value, option);
  const [low, high] = value as [number, number];
  if (!(low > -0.5 && low <= 0 && high >= 0 && high <= 1))
    throw new CpckitError(
      `A tolerance runs from above −0.5 to at most 1 and holds zero, as [-0.05, 0.1] does, but not [${low}, ${high}].`,
      { option },
    );
};
export const aTolerance = check.options({ capacitance: someDeviations, inductance: someDeviations });

export function requirementsOf({
  goal,
  tolerance = {},
  robust,
}: {
  goal?: Goal;
  tolerance?: Partial<Tolerance>;
  robust?: boolean;
}): Requirements {
  const { capacitance = [-0.05, 0.1], inductance = [-0.03, 0.03] } = tolerance;
  return {
    goal: goal?.powerFactor !== undefined || goal?.limits !== undefined ? goal : undefined,
    aims: { powerFactor: goal?.powerFactor ?? 1, leadingPowerFactor: goal?.leadingPowerFactor ?? 0.99 },
    forbidsLeading: goal?.leadingPowerFactor !== undefined,
    tolerance: { capacitance, inductance },
    robust,
  };
}
