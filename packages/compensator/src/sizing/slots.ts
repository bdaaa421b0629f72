import type { Site } from "@cpckit/site/internal";
import type { Settings } from "../job/options.js";
import { gapsOf, partOfGap, stiffGapsOf, type Gap } from "../synthesis/margin.js";
import { highestFirstTuning, LOWEST_TUNING } from "./practice.js";

/** A range of orders in which `best` may tune a branch. */
export interface Slot extends Gap {
  readonly isHighPass?: boolean;
  /** A bank with any tuned branch needs one in such a slot. */
  readonly mayBeLowest: boolean;
}

const HIGHEST_HIGH_PASS = 30;

export function slotsOf(site: Site, settings: Settings): Slot[] {
  if (site.isStiff) return stiffGapsOf(site, settings).map((gap) => ({ ...gap, mayBeLowest: true }));
  const gaps = gapsOf(site, settings.margin);
  const edge = highestFirstTuning(site, settings.tolerance);
  // A high-pass needs no margin. Only a goal is worth its losses.
  const anywhere = {
    below: 1,
    above: Infinity,
    low: LOWEST_TUNING,
    high: HIGHEST_HIGH_PASS,
    isHighPass: true,
  };
  return [...gaps, ...(settings.goal ? [anywhere] : [])].flatMap((gap) => [
    ...partOfGap(gap, LOWEST_TUNING, edge).map((own) => ({ ...own, mayBeLowest: true })),
    ...partOfGap(gap, Math.max(LOWEST_TUNING, edge), Infinity).map((own) => ({ ...own, mayBeLowest: false })),
  ]);
}
