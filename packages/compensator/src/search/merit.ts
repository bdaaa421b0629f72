import type { Judge, Nominal, Shares } from "../assess/judge.js";
import type { Branch } from "../branch.js";
import type { Settings } from "../options.js";
import { compareRanks, type Rank } from "./evolution.js";

/** A design stays this far inside each bound, so that recomputing it another way can't tip it over. */
const SLACK = 1e-9;

/** A meter counts a reactor's ordinary losses as active power. More than this of them would be burnt on purpose. */
const MOST_GAIN_FROM_LOSSES = 0.002;

/** By how much a design misses a power factor, or 0. */
export function shortfallOf({ powerFactor, ownPowerFactor, lossFreePowerFactor }: Nominal, goal = 0): number {
  const wanted = Math.min(goal, 1 - 2 * SLACK);
  const isReached =
    powerFactor >= wanted + SLACK / 1000 && lossFreePowerFactor >= wanted - MOST_GAIN_FROM_LOSSES;
  return isReached || wanted === 0 ? 0 : wanted + SLACK - ownPowerFactor;
}

/**
 * Ranks a compensator by: how far it breaks the rules that always hold; how far it misses the goal's power
 * factor; how far it passes a limit; and last its cost, which is the rating if there is a goal, and else the
 * price of the rating less the power factor. `pooled` adds the first three up, which guides a search better.
 */
export function rankOf(
  branches: readonly Branch[],
  judge: Judge,
  { goal, maxRating, minGain }: Settings,
  pooled: boolean,
  rival?: Rank,
): Rank | undefined {
  const nominal = judge.nominal(branches);
  const { ownPowerFactor, rating } = nominal;
  const size = rating && rating / judge.nonActivePower;
  const shortfall = shortfallOf(nominal, goal?.powerFactor);
  const oversize = Math.max(0, size / maxRating - 1 + SLACK);
  const cost = goal ? size : Math.max(minGain, 1e-10) * size - ownPowerFactor;
  if (!Number.isFinite(cost)) return undefined;

  function rankWith({ limits, amplification }: Shares): Rank {
    const broken = oversize + Math.max(0, Math.log(amplification) + SLACK);
    const excess = Math.max(0, Math.log(limits) + SLACK);
    return pooled ? [broken + 10 * shortfall + excess, 0, 0, cost] : [broken, shortfall, excess, cost];
  }
  // Each further corner can only make the rank worse.
  const loses = (shares: Shares): boolean => rival !== undefined && compareRanks(rankWith(shares), rival) > 0;
  if (loses({ limits: 0, amplification: 0 })) return undefined;
  const shares = judge.shares(branches, loses);
  return loses(shares) ? undefined : rankWith(shares);
}

export const isFeasible = (rank: Rank): boolean => rank[0] + rank[1] + rank[2] === 0;
