import { formatPercent, listed, option, say, type Phrase } from "@cpckit/core";
import { liveOrders, resonanceOf } from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import type { Job } from "../job/job.js";
import type { RobustGain } from "../job/result.js";
import { designBest, MOST_ELEMENTS_TO_ORDER } from "../sizing/best.js";
import { roundBest } from "../sizing/rounding.js";
import { resonanceSpread } from "../synthesis/margin.js";
import { factor, size, type Findings } from "./findings.js";

/** A gain in the worst power factor that is worth a word. */
const NOTABLE_GAIN = 0.02;
/** The work that finding it may take, which is a second or two. */
const ROBUST_BUDGET = 1.5e7;

/** The harmonics that the tolerances can tune an undamped branch to. */
function reachableOrders({ job: { site, settings }, branches }: Findings): number[] {
  const [down, up] = resonanceSpread(settings.tolerance);
  const tunings = branches.flatMap((branch) =>
    branch.dampingResistance ? [] : resonanceOf(branch) / site.omega,
  );
  return liveOrders(site).filter((order) =>
    tunings.some((tuning) => order >= down * tuning && order <= up * tuning),
  );
}

/** The tolerances can take half of what the design gains. */
export function toleranceSensitive(findings: Findings): Phrase[] {
  const { job, before, after, tolerance } = findings;
  const { settings, site } = job;
  const [worst, start, end] = [tolerance?.worstPowerFactor ?? 1, before.powerFactor, after.powerFactor].map(
    size,
  );
  const orders = reachableOrders(findings);
  // With a goal the verdict speaks for the envelope, and gives the worst power factor.
  if (settings.goal && (orders.length === 0 || !site.isStiff)) return [];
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
    settings.method === "best" && site.isStiff
      ? say`Without ${option("margin")}, the design keeps clear of that`
      : say`${option("margin", `${Math.ceil(100 * (drift + 0.03))}%`)} keeps it clear where the gap between harmonics allows`;
  const advice = ["best", "full"].includes(settings.method) ? say`${remedy}. Or order` : "Order";
  return [
    say`${cause}, since they move a resonance by up to ${formatPercent(drift, 2)}, and a branch can come into tune with order ${listed(orders.map(String))}. ${advice} closer parts (${option("tolerance")}).`,
  ];
}

/** What `robust` gives, where that raises the worst power factor of the default design on a stiff supply notably. */
export function robustGain(given: Job, worst: number, ceiling: number): RobustGain | undefined {
  const { site, settings } = given;
  const isDefault =
    settings.method === "best" && !settings.robust && !settings.goal && !settings.isMarginGiven;
  if (!isDefault || !site.isStiff || settings.maxElements > MOST_ELEMENTS_TO_ORDER) return undefined;
  if (ceiling - worst < NOTABLE_GAIN) return undefined;
  const job: Job = {
    ...given,
    settings: { ...settings, robust: true },
    criteria: { ...given.criteria, robust: true },
    searchBudget: ROBUST_BUDGET,
    cutShort: new Set(),
  };
  const trial = trialOf(job, roundBest(job, designBest(job)).branches);
  const worstPowerFactor = trial.worstPowerFactor();
  if (job.cutShort.size > 0 || worstPowerFactor - worst < NOTABLE_GAIN) return undefined;
  return { powerFactor: trial.nominal.powerFactor, worstPowerFactor };
}
