import { complex, type Complex } from "@cpckit/core";
import type { LoadProfile } from "./plant.js";

/** A share of the plant's load; or an interval of its profile, with that share of the harmonic currents. */
export interface LoadLevel {
  readonly share: number;
  /** The interval's P + jQ, for all phases. */
  readonly power?: Complex;
}

/** A load, and the var that are switched in for it. */
export interface Use {
  readonly level: LoadLevel;
  readonly output: number;
}

/**
 * For each output, the heaviest of the intervals that have it. An interval's share is the larger of P/P_max and
 * Q/Q_max, with P drawn and Q lagging, since solar power hides the kW of running drives but not the kvar.
 */
export function heaviestBy({ active, reactive }: LoadProfile, outputOf: (row: number) => number): Use[] {
  let [mostActive, mostReactive] = [Number.MIN_VALUE, Number.MIN_VALUE];
  for (let row = 0; row < active.length; row++) {
    if (active[row] > mostActive) mostActive = active[row];
    if (reactive[row] > mostReactive) mostReactive = reactive[row];
  }
  const heaviest = new Map<number, { row: number; share: number }>();
  for (let row = 0; row < active.length; row++) {
    const share = Math.max(0, active[row] / mostActive, reactive[row] / mostReactive);
    const known = heaviest.get(outputOf(row));
    if (!known || share > known.share || (share === known.share && active[row] > active[known.row]))
      heaviest.set(outputOf(row), { row, share });
  }
  return [...heaviest].map(([output, { row, share }]) => ({
    output,
    level: { share, power: complex(active[row], reactive[row]) },
  }));
}
