import type { CouplingSolver } from "../model/coupling-solver.js";
import { EnclosedOrder } from "./enclosed-order.js";
import type { HarmonicSum, Probe, Term } from "./measure.js";
import { reactanceOver, type Box } from "./parts-over.js";
import { passiveBound } from "./passivity.js";
import { capacitorOf } from "./position.js";
import { flatSlopes, powerOf, productOf, sumOf, type Range } from "./range.js";

/** A sum over a box, before its root is taken: some terms with their slopes, and the most that the others add. */
export interface Enclosure {
  readonly smooth: Range;
  readonly rest: number;
}

/** By how much the slopes let a quantity change across the box. */
function changeOf({ slopes }: Range, { low, high }: Box): number {
  let change = 0;
  for (let side = 0; 2 * side < slopes.length; side++)
    change += (high[side] - low[side]) * Math.max(-slopes[2 * side], slopes[2 * side + 1]);
  return change;
}

/** One order over a whole box, and its sizes by quantity and branch. Several measures share them. */
interface KnownOrder {
  readonly enclosed: EnclosedOrder;
  readonly sizes: Map<number, Range>;
}
type KnownOrders = Map<CouplingSolver, KnownOrder>;

export interface WholeBox extends Box {
  readonly orders: KnownOrders;
  /** What no branch moves is the same in all the cases of an operating point. */
  readonly gridOrders: KnownOrders;
}

/** A whole box is enclosed without slopes. */
export function enclose({ measure, position }: Probe<HarmonicSum>, box: Box | WholeBox): Enclosure {
  const { terms, power, base, branch, capacitivePower } = measure.form;
  const whole = "orders" in box ? box : undefined;
  const sides = whole ? 0 : position.dimension;

  /** Branches in tune are enclosed well one at a time by their own ports, and several together by their losses. */
  function sizeOf(term: Term, own: number, apart: EnclosedOrder): Range {
    const { solver, watched } = term;
    const { low, high, slopes } = apart.sizeOf(watched, own, sides);
    if (!apart.hasTuned && high < Infinity) return { low, high, slopes };
    const together = new EnclosedOrder(solver, position, box, false).sizeOf(watched, own, 0).high;
    const highs = [high, together, passiveBound(term, own, position, box)].filter((each) => each < Infinity);
    return { low, high: Math.min(...highs), slopes };
  }

  function orderOf(solver: CouplingSolver): KnownOrder {
    const known = solver.ports.length > 1 ? whole?.orders : whole?.gridOrders;
    let order = known?.get(solver);
    if (order) return order;
    position.of.point.site.effort.spend(15 * (solver.width + position.branches.length));
    order = { enclosed: new EnclosedOrder(solver, position, box, true), sizes: new Map() };
    known?.set(solver, order);
    return order;
  }

  function rangeOf(term: Term, exponent: number, own: number): Range {
    const { enclosed, sizes } = orderOf(term.solver);
    const key = 1000 * term.watched + own;
    const size = sizes.get(key) ?? sizeOf(term, own, enclosed);
    sizes.set(key, size);
    return powerOf(size, exponent, term.weight);
  }

  const nothing: Range = { low: 0, high: 0, slopes: flatSlopes(2 * sides) };
  let factor: Range = { ...nothing, low: 1, high: 1 };
  if (base && terms.length > 0) factor = rangeOf(base, -power, -1);
  if (capacitivePower > 0) {
    const { capacitiveStart, capacitiveSpan } = position;
    const { im, radius } = reactanceOver(box, capacitorOf(branch), capacitiveStart, capacitiveSpan);
    const slopes = nothing.slopes.map((_, at) => (at >> 1 === capacitorOf(branch) ? capacitiveSpan : 0));
    factor = productOf(factor, powerOf({ low: im - radius, high: im + radius, slopes }, capacitivePower));
  }
  let smooth = nothing;
  let rest = 0;
  for (const term of terms) {
    const range = rangeOf(term, power, branch);
    // Near a resonance, a term's slopes say less than its highest value does.
    if (changeOf(range, box) <= 4 * range.high && range.high < Infinity) smooth = sumOf(smooth, range);
    else rest += range.high;
  }
  const all = productOf(smooth, factor);
  return all.slopes.every(Number.isFinite)
    ? { smooth: all, rest: rest * factor.high }
    : { smooth: nothing, rest: (smooth.high + rest) * factor.high };
}
