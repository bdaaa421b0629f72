import type { Complex } from "@cpckit/core";
import type { Position } from "./position.js";

/**
 * Returns what gives, in a few operations, about the most by which branches on one bus can amplify an order. That is
 * 1/|1 + ZY|, with Z one of the bus's `impedances` or between them. A search skips the orders that this clears.
 */
export function amplificationScreen(
  order: number,
  impedances: readonly Complex[],
): (position: Position) => number {
  const [resistances, reactances] = [impedances.map(({ re }) => re), impedances.map(({ im }) => im)];
  const [leastResistance, leastReactance] = [Math.min(...resistances), Math.min(...reactances)];
  const mostReactance = Math.max(...reactances);
  if (leastResistance < 0 || leastReactance < 0) return () => Infinity;

  return (position) => {
    const { branches, inductiveStart, inductiveSpan, capacitiveStart, capacitiveSpan } = position;
    let conductance = 0;
    let least = 0;
    let most = 0;
    for (let at = 0; at < branches.length; at++) {
      const branch = branches[at];
      const fewest = position.sizeAt(at, 0);
      const greatest = position.sizeAt(at, 1);
      branch.inductive = branch.nominalInductive * inductiveStart;
      branch.capacitive = branch.nominalCapacitive * capacitiveStart;
      branch.respond(order);
      const { re, im } = branch;
      branch.inductive += branch.nominalInductive * inductiveSpan;
      branch.capacitive += branch.nominalCapacitive * capacitiveSpan;
      branch.respond(order);
      const one = 1 / (re * re + im * im);
      const other = 1 / (branch.re * branch.re + branch.im * branch.im);
      // Between its ends, the susceptance has its extremes ∓1/2R where X = ±R.
      const extreme = 0.5 / Math.min(re, branch.re);
      const lowest = im < re && branch.im > branch.re ? -extreme : Math.min(-im * one, -branch.im * other);
      const highest = im < -re && branch.im > -branch.re ? extreme : Math.max(-im * one, -branch.im * other);
      conductance += fewest * Math.min(re * one, branch.re * other);
      least += lowest * (lowest < 0 ? greatest : fewest);
      most += highest * (highest > 0 ? greatest : fewest);
    }
    const below = 1 - (most > 0 ? mostReactance : leastReactance) * most;
    const above = leastReactance * least - 1 - leastResistance * conductance;
    const real = Math.max(0, below, above);
    const imaginary = leastReactance * conductance;
    return 1 / Math.sqrt(real * real + imaginary * imaginary);
  };
}
