import { sum } from "@cpckit/core";
import { MOST_STEPS, type Demand } from "@cpckit/site/internal";
import { priceOfStages } from "../parts/prices.js";

/** A bank's stages in var, rising, and the sum over the intervals of the reactive power that it leaves beyond the goal. */
export interface StageChoice {
  readonly stages: readonly number[];
  readonly excess: number;
  /** The same without what light loads are excused. */
  readonly unexcused: number;
  /** What it lacks of the needs that it must meet whole, in var. */
  readonly lacking: number;
}

export interface Needs {
  readonly demand: Demand;
  /** The excess that may be left of it. */
  readonly allowed: number;
  /** Further loads, each of which must reach the goal unless it is excused. */
  readonly further: readonly Demand[];
  readonly leastOutput: number;
}

/** The fewest steps that reach the goal, but never so many that the plant leads. The bank's own size is no bound here. */
function stepsWanted({ needed, allowed }: Demand, row: number, step: number): number {
  return Math.max(0, Math.min(Math.ceil(needed[row] / step - 1e-9), Math.floor(allowed[row] / step + 1e-9)));
}

const priceOf = ({ stages }: StageChoice): number => priceOfStages(stages);

/** By number of steps: the excess that a bank of that many leaves. One pass over the intervals serves all sizes. */
function excessBySteps(demand: Demand, step: number, most: number, excusedRows = 0): Float64Array {
  const [counts, needs, rests] = [0, 0, 0].map(() => new Float64Array(most + 2));
  for (let row = 0; row < demand.needed.length; row++) {
    if (demand.needed[row] <= 0) continue;
    const wanted = Math.min(stepsWanted(demand, row, step), most + 1);
    const needed = row < excusedRows ? Math.min(demand.needed[row], wanted * step) : demand.needed[row];
    const weight = demand.weights ? demand.weights[row] : 1;
    counts[wanted] += weight;
    needs[wanted] += weight * needed;
    rests[wanted] += needed - wanted * step > 1e-9 * step ? weight * (needed - wanted * step) : 0;
  }
  // Intervals that want more than the bank has get all of it, and the others what they want.
  const excess = new Float64Array(most + 1);
  for (let steps = most, count = 0, need = 0; steps >= 0; steps--) {
    count += counts[steps + 1];
    need += needs[steps + 1];
    excess[steps] = Math.max(0, need - count * steps * step);
  }
  for (let steps = 0, rest = 0; steps <= most; steps++) excess[steps] += rest += rests[steps];
  return excess;
}

/**
 * By number of steps: the fewest stages, as multiples of the step, that add up to it and to every number below it.
 * That holds as long as each stage is at most one more than the sum of the others before it.
 */
function fewestStages(
  multiples: readonly number[],
  most: number,
  maxStages: number,
): (number[] | undefined)[] {
  const banks: (number[] | undefined)[] = [[]];
  for (let steps = 1; steps <= most; steps++) {
    for (const multiple of multiples) {
      const rest = 2 * multiple <= steps + 1 ? banks[steps - multiple] : undefined;
      if (rest && rest.length < Math.min(maxStages, (banks[steps]?.length ?? Infinity) - 1))
        banks[steps] = [...rest, multiple];
    }
  }
  return banks;
}

function choicesOf(
  { demand, further, leastOutput }: Needs,
  sizes: readonly number[],
  maxStages: number,
): StageChoice[] {
  const peak = demand.needed.reduce(
    (a, b) => Math.max(a, b),
    Math.max(0, leastOutput, ...further.flatMap(({ needed }) => [...needed])),
  );
  return sizes.flatMap((step) => {
    const multiples = sizes
      .flatMap((size) =>
        Math.abs(size / step - Math.round(size / step)) < 1e-9 && size >= step ? Math.round(size / step) : [],
      )
      .sort((a, b) => b - a);
    // A bank somewhat over the peak can have fewer stages, and so be cheaper.
    const most = Math.min(Math.ceil(peak / step) + multiples[0], maxStages * multiples[0], MOST_STEPS);
    const excess = excessBySteps(demand, step, most);
    const unexcused = demand.lightRows ? excessBySteps(demand, step, most, demand.lightRows) : excess;
    const unmet = further.map((each) => excessBySteps(each, step, most, each.lightRows));
    const lacking = (steps: number): number =>
      sum(unmet, (each) => each[steps]) + Math.max(0, leastOutput * (1 - 1e-10) - steps * step);
    return fewestStages(multiples, most, maxStages).flatMap((bank, steps) =>
      // No bank at all is excused only what the finest stage would be.
      bank && (steps > 0 || step === Math.min(...sizes))
        ? {
            stages: bank.map((multiple) => multiple * step).sort((a, b) => a - b),
            excess: excess[steps],
            unexcused: unexcused[steps],
            lacking: lacking(steps),
          }
        : [],
    );
  });
}

/** Those for which a miss is least. */
function nearest(choices: readonly StageChoice[], missOf: (choice: StageChoice) => number): StageChoice[] {
  const least = choices.reduce((lowest, choice) => Math.min(lowest, missOf(choice)), Infinity);
  return choices.filter((choice) => missOf(choice) <= least * (1 + 1e-9));
}

/** Of the banks that meet the needs, the cheapest; or else the one that misses them least. An excuse is the last resort. */
export function chooseStages(needs: Needs, sizes: readonly number[], maxStages: number): StageChoice {
  const over = (excess: number): number => Math.max(0, excess - needs.allowed * (1 + 1e-12));
  const passing = nearest(
    choicesOf(needs, sizes, maxStages),
    ({ unexcused, lacking }) => over(unexcused) + lacking,
  );
  const isCheaper = (a: StageChoice, b: StageChoice): boolean =>
    Math.abs(priceOf(a) - priceOf(b)) > 1e-9 * priceOf(b) ? priceOf(a) < priceOf(b) : a.excess < b.excess;
  return nearest(passing, ({ excess }) => over(excess)).reduce((a, b) => (isCheaper(b, a) ? b : a));
}
