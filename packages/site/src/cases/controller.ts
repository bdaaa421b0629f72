import type { Complex } from "@cpckit/core";
import type { LoadLevel } from "../model/load-levels.js";
import type { LoadProfile } from "../plant/plant.js";

export const tangentOf = (powerFactor: number): number => Math.sqrt(1 / powerFactor ** 2 - 1);

export interface Aims {
  readonly powerFactor: number;
  readonly leadingPowerFactor: number;
}

/** How a profile's reactive power stands to the stages' nominal output. */
export interface Scaling {
  /** What a stage gives at its bus's real voltage, over its output, where the load holds its power. */
  readonly outputFactor?: number;
  /** The output of the old banks that are in the profile, and go. */
  readonly retiredOutput?: number;
}

/** What each interval asks of a bank, in var of its nominal output. */
export interface Demand {
  /** What takes the plant to the goal. Negative where that is reached. */
  readonly needed: Float64Array;
  /** The most that may be switched in before the plant leads too far. */
  readonly allowed: Float64Array;
  /** Each interval's length over the commonest, where they differ. */
  readonly weights?: Float64Array;
  /** So many of the first rows are light loads, which need not reach the goal if one more step would make the plant lead. */
  readonly lightRows?: number;
}

/** What a site asks of stages of one kind, as its meter sees it. */
export interface StageDemand extends Demand {
  /** What a meter's profile adds to the controller's settings. */
  readonly settings: Scaling;
  /** The rows are a meter's intervals, with rare peaks that no stage is worth buying for. */
  readonly isMetered: boolean;
  /** The row of the load as it is stated. */
  readonly stated: Demand;
  /** P + jQ at the meter. */
  powerAt(row: number, output: number): Complex;
  /** The least output that reaches the goal at the stated load while the stages' parts are at their lowest. */
  robustOutput(): number;
  readonly everyLoad: LoadSpread;
  /** For a load that runs at every share: the share from which up these totals reach the goal. */
  holdsFrom?(totals: readonly number[]): number;
}

/** Every load that the site runs at, each with the least and the most that it may ask within the tolerances. */
export interface LoadSpread {
  readonly count: number;
  askedAt(row: number, end: "least" | "most"): { readonly needed: number; readonly allowed: number };
  isHeavier(row: number, other: number): boolean;
  levelOf(row: number): LoadLevel;
}

/** The lagging reactive power beyond the goal is Q − |P| tan φ. */
export function demandOf(
  { active, reactive, durations, interval = 1 }: Omit<LoadProfile, "interval"> & Partial<LoadProfile>,
  { powerFactor, leadingPowerFactor, outputFactor = 1, retiredOutput = 0 }: Aims & Scaling,
): Demand {
  const [lagging, leading] = [tangentOf(powerFactor), tangentOf(leadingPowerFactor)];
  const [needed, allowed] = [new Float64Array(active.length), new Float64Array(active.length)];
  for (let row = 0; row < active.length; row++) {
    needed[row] = (reactive[row] - lagging * Math.abs(active[row])) / outputFactor + retiredOutput;
    allowed[row] = (reactive[row] + leading * Math.abs(active[row])) / outputFactor + retiredOutput;
  }
  return { needed, allowed, weights: durations && Float64Array.from(durations, (each) => each / interval) };
}

/** No controller has this many steps, and a slip in a size must not take the memory for them. */
export const MOST_STEPS = 5000;

/** Every sum of the stages, rising from zero. It ends early once there are over `MOST_STEPS`. */
export function totalsOf(stages: readonly number[]): number[] {
  let sums = [0];
  for (const stage of stages) {
    const all = [...sums, ...sums.map((total) => total + stage)].sort((a, b) => a - b);
    sums = all.filter((total, at) => at === 0 || total - all[at - 1] > 1e-9 * total);
    if (sums.length > MOST_STEPS + 1) break;
  }
  return sums;
}

/** Which of the rising `totals` is in: the least that reaches the goal, but never so much that the plant leads. */
export function totalFor(needed: number, allowed: number, totals: readonly number[]): number {
  const slack = 1e-9 * (totals[1] ?? 0);
  let low = 0;
  for (let high = totals.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (totals[middle] >= needed - slack || totals[middle + 1] > allowed + slack) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** What is in, in each row. */
export function outputsFor({ needed, allowed }: Demand, totals: readonly number[]): Float64Array {
  const outputs = new Float64Array(needed.length);
  for (let row = 0; row < needed.length; row++)
    outputs[row] = totals[totalFor(needed[row], allowed[row], totals)];
  return outputs;
}

/** Gives which of the rising `stages` make up an output. The largest go first, as long as the others can give the rest. */
export function stagesAmong(stages: readonly number[]): (output: number) => boolean[] {
  const below = stages.map((_, at) => totalsOf(stages.slice(0, at)));
  const slack = 1e-6 * stages[0];
  return (output) => {
    const isIn = stages.map(() => false);
    for (let at = stages.length - 1, rest = output; at >= 0; at--) {
      isIn[at] = below[at].some((total) => Math.abs(total + stages[at] - rest) <= slack);
      if (isIn[at]) rest -= stages[at];
    }
    return isIn;
  };
}

/** The sum, over the intervals, of what they need beyond their `outputs`. */
export function excessOf({ needed, weights }: Demand, outputs?: ArrayLike<number>): number {
  let excess = 0;
  for (let row = 0; row < needed.length; row++) {
    const left = needed[row] - (outputs ? outputs[row] : 0);
    if (left > 1e-9 * needed[row] && left > 0) excess += left * (weights ? weights[row] : 1);
  }
  return excess;
}
