import type { Method, Settings } from "../options.js";
import { isStiff, type Plant } from "../plant.js";
import type { Compensation, LimitCheck } from "../result.js";
import { limitsOf } from "./limits.js";

type Outcome = Pick<Compensation, "before" | "after" | "limits"> & { readonly isLostInRounding?: boolean };

/** Whether a design meets the study's goal, and if not, what would help. */
export function verdictOn(
  plant: Plant,
  settings: Settings & { method: Method },
  checks: readonly LimitCheck[],
  outcome: Outcome,
): Pick<Compensation, "goal" | "limits"> {
  if (!settings.goal) return {};
  const limits = limitsOf(plant, checks, settings);
  const { powerFactor = null } = settings.goal;
  const isShort = Math.abs(outcome.after.powerFactor ?? 1) < (powerFactor ?? 0) - 3e-9;
  const met = !isShort && (limits?.met ?? true);
  return {
    goal: {
      met,
      powerFactor,
      advice: met ? [] : adviceFor(plant, settings, isShort, { ...outcome, limits }),
    },
    ...(limits && { limits }),
  };
}

function adviceFor(
  plant: Plant,
  { method, goal, maxElements }: Settings,
  isShort: boolean,
  { before, limits, isLostInRounding }: Outcome,
): string[] {
  if (isLostInRounding)
    return ["The design meets the goal before it is rounded. Use a finer --series, or none."];
  if (isShort && !before.powerFactorCeiling)
    return ["The load takes no active power, so nothing raises its power factor."];
  const ceiling = before.powerFactorCeiling ?? 0;
  const draws = plant.harmonics.some(({ current }) => current?.rms);
  // On a grid, a tuned branch also takes up harmonics that the load generates.
  const isOutOfReach = isShort && ceiling < (goal?.powerFactor ?? 0) && (isStiff(plant) || !draws);
  const supplyDistorts =
    limits?.violations.some(({ quantity }) => quantity.startsWith("voltage")) && (isStiff(plant) || !draws);
  const isPassive = method !== "active" && !isOutOfReach && !supplyDistorts;
  const advice: [applies: unknown, text: string][] = [
    [
      isOutOfReach && method !== "active",
      `Cancelling all the reactive current gives ${ceiling.toFixed(3)}. The rest needs an active filter (--method active).`,
    ],
    [supplyDistorts, "The voltage's distortion comes from the supply, where a shunt can do little about it."],
    [isPassive && method !== "best", "Let --method best search for a design that meets the goal."],
    [
      isPassive && method === "best" && maxElements < 8,
      `Allow more elements, as with --max-elements ${Math.min(maxElements + 2, 8)}: a tuned branch takes two.`,
    ],
    [
      isPassive && method === "best",
      "A higher --max-rating allows larger parts, and closer tolerances (--tolerance) a sharper tuning.",
    ],
    [draws && !isOutOfReach, "Less harmonic current from the load, or a stronger grid, would help too."],
    [
      method === "active" && isShort,
      "Let the filter cancel all components, and a recording's higher orders (--max-harmonic).",
    ],
  ];
  return advice.flatMap(([applies, text]) => (applies ? text : []));
}
