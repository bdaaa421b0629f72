import type { LoadProfile } from "./plant.js";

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
export function sumsOf(stages: readonly number[]): number[] {
  let sums = [0];
  for (const stage of stages) {
    const all = [...sums, ...sums.map((total) => total + stage)].sort((a, b) => a - b);
    sums = all.filter((total, at) => at === 0 || total - all[at - 1] > 1e-9 * total);
    if (sums.length > MOST_STEPS + 1) break;
  }
  return sums;
}

/** In each interval the least of the rising `sums` that reaches the goal, but never so much that the plant leads. */
export function outputsFor({ needed, allowed }: Demand, sums: readonly number[]): Float64Array {
  const slack = 1e-9 * (sums[1] ?? 0);
  const outputs = new Float64Array(needed.length);
  for (let row = 0; row < needed.length; row++) {
    let low = 0;
    for (let high = sums.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (sums[middle] >= needed[row] - slack || sums[middle + 1] > allowed[row] + slack) high = middle;
      else low = middle + 1;
    }
    outputs[row] = sums[low];
  }
  return outputs;
}

/** Gives which of the rising `stages` make up an output. The largest go first, as long as the others can give the rest. */
export function stagesAmong(stages: readonly number[]): (output: number) => boolean[] {
  const below = stages.map((_, at) => sumsOf(stages.slice(0, at)));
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
export function excessOf({ needed, weights }: Demand, outputs?: Float64Array): number {
  let excess = 0;
  for (let row = 0; row < needed.length; row++) {
    const left = needed[row] - (outputs ? outputs[row] : 0);
    if (left > 1e-9 * needed[row] && left > 0) excess += left * (weights ? weights[row] : 1);
  }
  return excess;
}
