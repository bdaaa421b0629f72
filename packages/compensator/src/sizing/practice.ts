import type { Branch, Tolerance } from "@cpckit/site";
import { idealSusceptance, isInductive, resonanceOf, type Site } from "@cpckit/site/internal";
import { resonanceSpread } from "../synthesis/margin.js";

/** Below this order a reactor lifts its capacitor by a fifth, and the bank resonates near the second harmonic. */
export const LOWEST_TUNING = 2.5;
/** The branches that are tuned low have this share of the output. A token one would keep the rule in its letter alone. */
const LEAST_TUNED_LOW = 0.25;

/** The lowest harmonic that such plants commonly draw. A bank resonates below its lowest tuning, and so clear of it. */
export const firstHarmonic = ({ phases }: Site): number => (phases === 3 ? 5 : 3);

/** The highest nominal tuning that stays below the first harmonic at every tolerance. */
export function highestFirstTuning(site: Site, tolerance: Tolerance): number {
  return (firstHarmonic(site) / resonanceSpread(tolerance)[1]) * (1 - 1e-9);
}

export type Departure = "tuned-too-high" | "token-branch" | "tuned-too-low" | "shunt-reactor";

/** The customs for a bank on a grid that these branches break, each with how far. */
export function departuresOf(
  site: Site,
  branches: readonly Branch[],
  tolerance: Tolerance,
): Map<Departure, number> {
  const omega = site.omega;
  const edge = highestFirstTuning(site, tolerance) * (1 + 1e-12);
  let [lowest, tunedLow, total] = [Infinity, 0, 0];
  for (const branch of branches) {
    const [tuning, output] = [
      resonanceOf(branch) / omega || Infinity,
      Math.abs(idealSusceptance(branch, omega)),
    ];
    lowest = Math.min(lowest, tuning);
    total += branch.capacitance ? output : 0;
    tunedLow += tuning <= edge ? output : 0;
  }
  const departures = new Map<Departure, number>();
  if (lowest < Infinity && tunedLow === 0) departures.set("tuned-too-high", 1);
  else if (lowest < Infinity && tunedLow < LEAST_TUNED_LOW * total)
    departures.set("token-branch", LEAST_TUNED_LOW - tunedLow / total);
  if (lowest < LOWEST_TUNING * (1 - 1e-12)) departures.set("tuned-too-low", 1);
  if (branches.some(({ capacitance }) => !capacitance) && isInductive(site))
    departures.set("shunt-reactor", 1);
  return departures;
}
