import { CpckitError, magnitude } from "@cpckit/core";
import type { Branch } from "../branch.js";
import type { Settings } from "../options.js";
import { fundamentalVoltage, gridsOf, impedanceAt, type Plant, type SourceImpedance } from "../plant.js";
import type { Corner, LimitCheck, Limits } from "../result.js";
import { checksFor } from "./checks.js";
import { coversAllCorners, deviationsOf } from "./corners.js";
import type { Judge } from "./judge.js";

export function shortCircuitPower(plant: Plant, grid: SourceImpedance): number {
  return ((plant.phases ?? 1) * fundamentalVoltage(plant) ** 2) / magnitude(impedanceAt(grid, 1));
}

/** Each check at the corner, and on the grid, where it uses most of its limit. */
export function worstCases(
  plant: Plant,
  branches: readonly Branch[],
  { tolerance, goal }: Settings,
  judge: Judge,
): LimitCheck[] {
  if (goal?.limits && !coversAllCorners(branches)) {
    throw new CpckitError(
      `${branches.length} branches have too many corners to check the limits at. Use --method best, or a goal without limits.`,
    );
  }
  const worst: LimitCheck[] = [];
  judge.forEachCorner(branches, (model, variants) => {
    model.checks.forEach((check, index) => {
      const value = Math.sqrt(model.squareOf(index));
      if (worst[index] && !(value / check.limit > worst[index].value / worst[index].limit)) return;
      const power = shortCircuitPower(plant, gridsOf(plant)[judge.models.indexOf(model)]);
      const deviations: Corner["deviations"] = branches.map((branch, at) => {
        const [capacitance, inductance] = deviationsOf(variants[at], tolerance);
        return { ...(branch.inductance && { inductance }), ...(branch.capacitance && { capacitance }) };
      });
      worst[index] = {
        ...check,
        value,
        corner: { deviations, shortCircuitPower: power < Infinity ? power : null },
      };
    });
  });
  return worst;
}

export function limitsOf(
  plant: Plant,
  checks: readonly LimitCheck[],
  { goal }: Settings,
): Limits | undefined {
  if (!goal?.limits) return undefined;
  const violations = checks
    .filter(({ value, limit }) => !(value <= limit * (1 + 1e-12)))
    .sort((a, b) => b.value / b.limit - a.value / a.limit);
  const { demandCurrent } = checksFor(plant, gridsOf(plant)[0], goal);
  return { standard: goal.limits, met: violations.length === 0, demandCurrent, violations, checks };
}
