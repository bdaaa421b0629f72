import { magnitude, sum, type Complex } from "@cpckit/core";
import type { OperatingPoint } from "../model/operating-point.js";
import type { Site, Transformer } from "../model/site.js";
import type { Case } from "./case.js";
import { lineCountOf, solutionsOf } from "./states.js";

/** A transformer's secondary, at nominal values. For an unbalanced load, in its most loaded line. */
export interface TransformerLoading {
  readonly name: string;
  /** Its rms current over the rated one. */
  readonly loading: number;
  /** F = Σ n²Iₙ² / Σ Iₙ², the K-factor. */
  readonly harmonicLossFactor: number;
  /** √((1 + e)/(1 + eF)), e being its eddy loss: the share of its rated current that it may carry with this spectrum. */
  readonly derating: number;
}

/** Those that carry current at an operating point. A generator feeds a plant's bus past its transformer. */
export const transformersIn = ({ site, source, wiring }: OperatingPoint): Transformer[] =>
  site.transformers.filter(({ link }) => (link ? wiring.links.includes(link) : !source.isRegulated));

/** A current in the transformer's secondary, over the rated one. */
export function shareOfRated(
  { buses, phases }: Site,
  { rating, bus }: Pick<Transformer, "rating" | "bus">,
  current: Complex,
): number {
  return (magnitude(current) * Math.sqrt(phases) * buses[bus].voltage) / rating;
}

export function transformerLoadings(at: Case): TransformerLoading[] {
  const { site, orders } = at.point;
  const transformers = transformersIn(at.point);
  const solutions = transformers.length > 0 ? solutionsOf(at) : [];
  return transformers.map((transformer) => {
    const { name, link, eddyLoss } = transformer;
    const lines = Array.from({ length: lineCountOf(site) }, (_, line) => {
      const shares = solutions.map((each) => shareOfRated(site, transformer, each.currentIn(link, line)));
      const loading = Math.hypot(...shares);
      const harmonicLossFactor =
        loading > 1e-9 ? sum(orders.keys(), (row) => (orders[row] * shares[row]) ** 2) / loading ** 2 : 1;
      const derating = Math.sqrt((1 + eddyLoss) / (1 + eddyLoss * harmonicLossFactor));
      return { name, loading, harmonicLossFactor, derating };
    });
    return lines.reduce((a, b) => (b.loading > a.loading ? b : a));
  });
}
