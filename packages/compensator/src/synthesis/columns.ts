import { conjugate, magnitude, multiply, sum } from "@cpckit/core";
import type { Residual } from "@cpckit/cpc";
import type { Branch } from "@cpckit/site";
import {
  ON,
  pointAt,
  PowerSums,
  reachesBank,
  residualsOf,
  singleElement,
  tunedBranch,
  type Site,
  type State,
} from "@cpckit/site/internal";
import type { Linear } from "../search/least-squares.js";

/** A branch of the Foster form is known by its resonance: these two stand for the single elements. */
export const CAPACITOR = Infinity;
export const INDUCTOR = 0;

/** The branch's susceptance at `order` for a unit of size: n, −1/n, or n/(1 − n²/ν²). */
export function shape(resonance: number, order: number): number {
  return resonance === INDUCTOR ? -1 / order : order / (1 - (order * order) / (resonance * resonance));
}

/** The branch whose size is ωC, or 1/ωL for the inductor, in siemens. */
export function toBranch(resonance: number, size: number, omega: number): Branch {
  if (resonance === CAPACITOR || resonance === INDUCTOR)
    return singleElement(resonance === CAPACITOR ? size : -size, omega);
  return tunedBranch(size / omega, resonance * omega);
}

export class Voltages {
  readonly orders: Float64Array;
  readonly rms: Float64Array;
  /** Of the last column written: its rms current and its rating, for a unit of size. */
  current = 0;
  rating = 0;

  constructor(states: readonly State[]) {
    this.orders = Float64Array.from(states, ({ order }) => order);
    this.rms = Float64Array.from(states, ({ voltage }) => magnitude(voltage));
  }

  /** Writes the branch's current at each harmonic for a unit of size. Its rating is linear in the size too. */
  column(resonance: number, currents: Float64Array): void {
    const { orders, rms } = this;
    let square = 0;
    let integral = 0;
    let derivative = 0;
    for (let row = 0; row < orders.length; row++) {
      const current = (currents[row] = rms[row] * shape(resonance, orders[row]));
      square += current * current;
      integral += (current * current) / (orders[row] * orders[row]);
      derivative += current * current * orders[row] * orders[row];
    }
    const voltages =
      resonance === INDUCTOR
        ? Math.sqrt(derivative)
        : Math.sqrt(integral) + Math.sqrt(derivative) / (resonance * resonance);
    this.current = Math.sqrt(square);
    this.rating = this.current * voltages;
  }
}

/** The AC harmonics that have a voltage, and that a bank gets. */
export const alternating = (site: Site, states: readonly State[]): State[] =>
  states.filter(({ order, voltage }) => order > 0 && magnitude(voltage) > 0 && reachesBank(site, order));

const MOST_BRANCHES = 12;

/** One phase on a stiff supply: the branches should cancel the reactive current at each harmonic. */
export function linearOf(site: Site, all: readonly State[]): Linear {
  const states = alternating(site, all);
  const counted = site.countedOrders;
  const voltages = new Voltages(states);
  const target = Float64Array.from(states, ({ order, voltage, current }) =>
    site.isMeasured && !counted.includes(order)
      ? 0
      : multiply(voltage, conjugate(current)).im / magnitude(voltage),
  );
  return {
    target,
    ...ceilingOf(all, residualsOf(pointAt(site, ON), 1), target),
    mostBranches: MOST_BRANCHES,
    column: (_, resonance, into) => (voltages.column(resonance, into), voltages.rating),
  };
}

/** What is left of these states' current, and their power factor, once `target` is cancelled. */
export function ceilingOf(
  states: readonly State[],
  residuals: readonly (Residual | undefined)[],
  target: Float64Array,
): Pick<Linear, "fixedSquare" | "ceiling"> {
  const sums = states.reduce((all, state) => all.add(state), new PowerSums(residuals));
  const { active: power, voltageSquare, currentSquare } = sums;
  const fixedSquare = Math.max(
    currentSquare - sum(target, (each) => each ** 2),
    power ** 2 / voltageSquare,
    1e-24 * currentSquare,
  );
  return { fixedSquare, ceiling: Math.abs(power) / Math.sqrt(voltageSquare * fixedSquare) };
}
