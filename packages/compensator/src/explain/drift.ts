import { formatPercent, listed, option, say, type Phrase } from "@cpckit/core";
import type { RobustGain } from "@cpckit/site";
import { isStiff, liveOrders, omegaOf, resonanceOf, trialOf, type Job } from "@cpckit/site/internal";
import { designBest, MOST_ELEMENTS_IN_A_RACE } from "../methods/best.js";
import { resonanceSpread } from "../methods/margin.js";
import { roundBest } from "../methods/rounding.js";
import { factor, size, type Findings } from "./findings.js";

/** A gain in the worst power factor that is worth a word. */
const NOTABLE_GAIN = 0.02;

/** The harmonics that the tolerances can tune an undamped branch to. */
function reachableOrders({ job: { plant, settings }, branches }: Findings): number[] {
  const [down, up] = resonanceSpread(settings.tolerance);
  const tunings = branches.flatMap((branch) =>
    branch.dampingResistance ? [] : resonanceOf(branch) / omegaOf(plant),
  );
  return liveOrders(plant).filter((order) =>
    tunings.some((tuning) => order >= down * tuning && order <= up * tuning),
  );
}

/** The tolerances can take half of what the design gains. */
export function toleranceSensitive(findings: Findings): Phrase[] {
  const { job, before, after, tolerance } = findings;
  const { settings, plant } = job;
  const [worst, start, end] = [tolerance?.worstPowerFactor ?? 1, before.powerFactor, after.powerFactor].map(
    size,
  );
  const orders = reachableOrders(findings);
  // With a goal the verdict speaks for the envelope, and gives the worst power factor.
  if (settings.goal && (orders.length === 0 || !isStiff(plant))) return [];
  if (end <= start || end - worst < Math.max((end - start) / 2, 0.005)) return [];
  const cause = `Within the parts' tolerances the power factor can fall to ${factor(worst)}`;
  if (orders.length === 0) {
    const robust =
      settings.method === "best" && !settings.robust
        ? say`Try ${option("robust", "true")}, or order`
        : "Order";
    return [say`${cause}. ${robust} closer parts (${option("tolerance")}).`];
  }
  const [down, up] = resonanceSpread(settings.tolerance);
  const drift = Math.max(1 / down - 1, 1 - 1 / up);
  const remedy =
    settings.method === "best" && isStiff(plant)
      ? say`Without ${option("margin")}, the design keeps clear of that`
      : say`${option("margin", `${Math.ceil(100 * (drift + 0.03))}%`)} keeps it clear where the gap between harmonics allows`;
  const advice = ["best", "full"].includes(settings.method) ? say`${remedy}. Or order` : "Order";
  return [
    say`${cause}, since they move a resonance by up to ${formatPercent(drift, 2)}, and a branch can come into tune with order ${listed(orders.map(String))}. ${advice} closer parts (${option("tolerance")}).`,
  ];
}

/** What `robust` gives, where that raises the worst power factor of the default design on a stiff supply notably. */
export function robustGain(given: Job, worst: number, ceiling: number): RobustGain | undefined {
  const { plant, settings } = given;
  const isDefault =
    settings.method === "best" && !settings.robust && !settings.goal && !settings.isMarginGiven;
  if (!isDefault || !isStiff(plant) || settings.maxElements > MOST_ELEMENTS_IN_A_RACE) return undefined;
  if (ceiling - worst < NOTABLE_GAIN) return undefined;
  const job = { ...given, settings: { ...settings, robust: true } };
  const trial = trialOf(job, roundBest(job, designBest(job)).branches);
  const worstPowerFactor = trial.worstPowerFactor();
  if (worstPowerFactor - worst < NOTABLE_GAIN) return undefined;
  return { powerFactor: trial.nominal.powerFactor, worstPowerFactor };
}
