import { sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import { stockOf } from "../job/catalogue.js";

export const priceToOrder = (branchCount: number): number => 1.25 + 0.1 * (branchCount - 1);

/** The price of a fixed bank over its total rating. */
export function priceFactor(branches: readonly Branch[], omega: number): number {
  return stockOf(branches, omega)?.price ?? priceToOrder(branches.length);
}

/** The price of stages, from their outputs. Each one's contactor, fuses and reactor add a twentieth. */
export const priceOfStages = (stages: readonly number[]): number =>
  sum(stages, (stage) => stage) * (1 + stages.length / 20);
