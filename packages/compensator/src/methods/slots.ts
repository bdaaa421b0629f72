import type { Plant } from "@cpckit/site";
import { isStiff, type Settings } from "@cpckit/site/internal";
import { gapsOf, safeFromDrift, type Gap } from "./margin.js";
import { highestFirstTuning, LOWEST_TUNING } from "./practice.js";

/** A range of orders in which `best` may tune a branch. */
export interface Slot extends Gap {
  readonly isHighPass?: boolean;
  /** A bank with any tuned branch needs one in such a slot. */
  readonly mayBeLowest: boolean;
}

const HIGHEST_HIGH_PASS = 30;

function onStiffSupply(plant: Plant, { margin, isMarginGiven, tolerance, goal }: Settings): Gap[] {
  const gaps = gapsOf(plant, margin);
  if (!isMarginGiven) return safeFromDrift(gaps, tolerance);
  if (!goal) return gaps;
  // A branch that drifts right onto a harmonic bears more than any nameplate allows.
  return safeFromDrift(gapsOf(plant, 0.001), tolerance).flatMap((safe) =>
    gaps.filter(({ below }) => below === safe.below).flatMap((gap) => within(gap, safe.low, safe.high)),
  );
}

function within(gap: Gap, from: number, to: number): Gap[] {
  const [low, high] = [Math.max(gap.low, from), Math.min(gap.high, to)];
  return low < high ? [{ ...gap, low, high }] : [];
}

export function slotsOf(plant: Plant, settings: Settings): Slot[] {
  if (isStiff(plant)) return onStiffSupply(plant, settings).map((gap) => ({ ...gap, mayBeLowest: true }));
  const gaps = gapsOf(plant, settings.margin);
  const edge = highestFirstTuning(plant, settings.tolerance);
  // A high-pass needs no margin. Only a goal is worth its losses.
  const anywhere = {
    below: 1,
    above: Infinity,
    low: LOWEST_TUNING,
    high: HIGHEST_HIGH_PASS,
    isHighPass: true,
  };
  return [...gaps, ...(settings.goal ? [anywhere] : [])].flatMap((gap) => [
    ...within(gap, LOWEST_TUNING, edge).map((own) => ({ ...own, mayBeLowest: true })),
    ...within(gap, Math.max(LOWEST_TUNING, edge), Infinity).map((own) => ({ ...own, mayBeLowest: false })),
  ]);
}
