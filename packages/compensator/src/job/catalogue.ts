import type { Branch } from "@cpckit/site";
import { isUpTo, resonanceOf } from "@cpckit/site/internal";

/** The detunings that catalogues have, the most common first, and the price of a var of their rating. */
export const STOCK = [
  { detuning: 0.07, price: 1 },
  { detuning: 0.0567, price: 1.05 },
  { detuning: 0.14, price: 1.05 },
] as const;

export function stockOf(branches: readonly Branch[], omega: number): (typeof STOCK)[number] | undefined {
  if (branches.length !== 1 || branches[0].dampingResistance) return undefined;
  const own = (omega / resonanceOf(branches[0])) ** 2;
  return STOCK.find(({ detuning }) => Math.abs(own - detuning) < 1e-9);
}

/** Catalogues count in kvar, and above 1 kV their sizes are 20 times as large. */
const unitAt = (lineVoltage: number): number => (isUpTo(lineVoltage, 1000) ? 1e3 : 20e3);

/** The least size that catalogues list at or above an output, in var. */
export function catalogueOutput(output: number, lineVoltage: number): number {
  const unit = unitAt(lineVoltage);
  const step = unit * (output > 100 * unit ? 25 : output > 50 * unit ? 12.5 : 2.5);
  return step * Math.ceil(output / step - 1e-9);
}

/** The outputs of the stages that catalogues list, in var. */
export function stageSizesAt(lineVoltage: number): number[] {
  return [2.5, 5, 10, 12.5, 15, 20, 25, 30, 40, 50, 60, 75, 100].map((size) => size * unitAt(lineVoltage));
}
