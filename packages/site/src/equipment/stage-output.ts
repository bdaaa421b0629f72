// How much of a bank of stages it takes to bring the meter to a power factor.
import type { Complex } from "@cpckit/core";
import { atSize, Case, nominalValues, type Shunt } from "../cases/case.js";
import { tangentOf } from "../cases/controller.js";
import type { Setting, Tolerance } from "../cases/equipment.js";
import type { PartValues } from "../model/coupling-solver.js";
import { cannotCarry, solveOrder } from "../model/flow.js";
import type { OperatingPoint } from "../model/operating-point.js";
import { fallingZero } from "../model/secant.js";
import type { BranchImpedance } from "../plant/branch-impedance.js";

/** More var than any bank has. Stages on a bus that is cut off, or far too weak for them, need that. */
export const OUT_OF_REACH = 1e15;

/** Stages of one kind beside other shunts. */
export interface StagesBeside {
  readonly setting: Setting;
  /** With a branch of one var. */
  readonly stage: Shunt;
  readonly beside: readonly Shunt[];
}

export const caseWithOutput = (
  { stage, beside }: StagesBeside,
  point: OperatingPoint,
  output: number,
): Case => new Case(point, [atSize(stage, output), ...beside], output);

/** Moves a branch's parts to the low end of their tolerances, or to the high one. */
export function drift(branch: BranchImpedance, { inductance, capacitance }: Tolerance, end: 0 | 1): void {
  branch.inductive = branch.nominalInductive * (1 + inductance[end]);
  branch.capacitive = branch.nominalCapacitive / (1 + capacitance[end]);
}

/** The values of the stages, which come first, and of what stands beside them. */
export const valuesOf = ({ setting, stage, beside }: StagesBeside): PartValues =>
  nominalValues(setting.site, [stage, ...beside]);

/** For each slope, the output at which the meter shows Q = slope·|P|. It is negative if the meter is past that. */
export function outputsForSlopes(
  point: OperatingPoint,
  values: PartValues,
  slopes: readonly number[],
  precision = 1e-10,
): number[] {
  function powerWith(output: number): Complex | undefined {
    values.branches[0].size = output;
    return solveOrder(point, 1, values)?.power;
  }
  const bare = powerWith(0);
  if (!bare) throw cannotCarry(point);
  return slopes.map((slope) => {
    const missOf = (power?: Complex): number => (power ? power.im - slope * Math.abs(power.re) : NaN);
    const miss = missOf(bare);
    const found = fallingZero((output) => missOf(powerWith(output)), [0, miss], miss, {
      precision,
      leastFall: 0.01,
    });
    return found ?? (miss > 0 ? OUT_OF_REACH : miss);
  });
}

export function robustOutputOf(stages: StagesBeside, point: OperatingPoint): number {
  const { aims, tolerance } = stages.setting;
  const values = valuesOf(stages);
  drift(values.branches[0], tolerance, 0);
  return outputsForSlopes(point, values, [tangentOf(aims.powerFactor)])[0];
}
