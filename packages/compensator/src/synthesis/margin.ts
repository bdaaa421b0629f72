import type { Tolerance } from "@cpckit/site";
import { notableOrders, type Site } from "@cpckit/site/internal";
import type { Settings } from "../job/options.js";

/** The orders, from `low` to `high`, that a resonance may have between the harmonics `below` and `above`. */
export interface Gap {
  readonly below: number;
  readonly above: number;
  readonly low: number;
  readonly high: number;
}

const LOWEST_RESONANCE = 0.5;
/** Further above the highest harmonic than this, a tuned branch is a plain capacitor. */
const HIGHEST_RATIO = 50;

/** A resonance keeps margin × n from each neighbouring order n, or a quarter of the gap if that is less. */
export function gapsOf(site: Site, margin: number): Gap[] {
  const orders = [...new Set([1, ...notableOrders(site)])].filter((order) => order > 0).sort((a, b) => a - b);
  return [-Infinity, ...orders].map((below, index) => {
    const above = orders[index] ?? Infinity;
    const clearance = (order: number): number => Math.min(margin * order, (above - below) / 4);
    const low = index === 0 ? LOWEST_RESONANCE : below + clearance(below);
    return { below, above, low, high: above === Infinity ? HIGHEST_RATIO * below : above - clearance(above) };
  });
}

/** The lowest and highest factor by which the tolerances move a resonance. */
export function resonanceSpread({ capacitance, inductance }: Tolerance): [number, number] {
  const [high, low] = [0, 1].map((side) => 1 / Math.sqrt((1 + capacitance[side]) * (1 + inductance[side])));
  return [low, high];
}

/** The nominal resonances that stay inside these gaps at every value within the tolerances. */
function safeFromDrift(gaps: readonly Gap[], tolerance: Tolerance): Gap[] {
  const [down, up] = resonanceSpread(tolerance);
  return gaps
    .map((gap) => ({ ...gap, low: gap.low / down, high: gap.high / up }))
    .filter(({ low, high }) => low <= high);
}

/** The order at `position`, from 0 to 1, in a gap. Steps are finest beside a harmonic, where they matter most. */
export function orderIn({ below, above, low, high }: Gap, position: number): number {
  if (position <= 0 || position >= 1) return position <= 0 ? low : high;
  if (below === -Infinity) return above - (above - low) * ((above - high) / (above - low)) ** position;
  if (above === Infinity) return below + (low - below) * ((high - below) / (low - below)) ** position;
  const [first, last] = [(low - below) / (above - low), (high - below) / (above - high)];
  const odds = first * (last / first) ** position;
  return (below + above * odds) / (1 + odds);
}

/** Where a resonance may be on a stiff supply. */
export function stiffGapsOf(site: Site, { margin, isMarginGiven, tolerance, goal }: Settings): Gap[] {
  const gaps = gapsOf(site, margin);
  if (!isMarginGiven) return safeFromDrift(gaps, tolerance);
  if (!goal) return gaps;
  // A branch that drifts right onto a harmonic bears more than any nameplate allows.
  return safeFromDrift(gapsOf(site, 0.001), tolerance).flatMap((safe) =>
    gaps.filter(({ below }) => below === safe.below).flatMap((gap) => partOfGap(gap, safe.low, safe.high)),
  );
}

export function partOfGap(gap: Gap, from: number, to: number): Gap[] {
  const [low, high] = [Math.max(gap.low, from), Math.min(gap.high, to)];
  return low < high ? [{ ...gap, low, high }] : [];
}
