import { liveOrders } from "../model/spectra.js";
import { capacitorOf, reactorOf, STRENGTH, type Point, type Position } from "./position.js";
import type { Exposure } from "./stress.js";

/** The share of their ranges at which a branch's two parts put it in tune with an order, if it has no loss and can be. */
function tuningShare(position: Position, index: number, order: number): number | undefined {
  const branch = position.branches[index];
  if (branch.resistance > 0 || branch.damping > 0) return undefined;
  const [low, high] = [0, 1].map((share) => {
    position.moveTo(new Float64Array(position.dimension).fill(share));
    branch.respond(order);
    return branch.im;
  });
  return low < 0 && high > 0 ? low / (low - high) : undefined;
}

/**
 * Two lossless branches on one bus that can both be in tune with a harmonic resonate with each other, one just above
 * it and one just below. No loss limits the current around them, and no climb would follow so sharp a ridge. This is
 * where that happens to a branch, if it can.
 */
export function losslessLoopOf({ position, branch, solvers }: Exposure): Point | undefined {
  const { branches } = position;
  const live = liveOrders(position.of.point.site);
  for (const { order } of solvers.filter((solver) => live.includes(solver.order))) {
    const shares = branches.map(({ bus }, index) =>
      bus === branches[branch].bus ? tuningShare(position, index, order) : undefined,
    );
    const other = shares.findIndex((share, index) => share !== undefined && index !== branch);
    if (shares[branch] === undefined || other < 0) continue;
    const point = new Float64Array(position.dimension).fill(1).with(STRENGTH, 0);
    for (const index of [branch, other])
      point[reactorOf(index)] = point[capacitorOf(index)] = shares[index] ?? 0;
    return point;
  }
  return undefined;
}
