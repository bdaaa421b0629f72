import { CpckitError, option, say } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import { firstBroken, leastDetuningFor } from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import { needsNothing, type Job } from "../job/job.js";
import { Sizing } from "./fixed-size.js";

/**
 * A capacitor behind a reactor of X_L/X_C = `detuning`: the smallest that meets the goal, else the smallest
 * that reaches its power factor, else the one with the highest power factor.
 */
export function designDetuned(job: Job): Branch[] {
  const { goal, detuning: usual, isDetuningGiven } = job.settings;
  const detuning = isDetuningGiven ? usual : Math.max(usual, leastDetuningFor(job.site.rippleControl));
  const none = trialOf(job, []);
  if (needsNothing(job) || (goal && !firstBroken(none))) return [];
  const sizing = new Sizing(job, detuning);
  const least = goal && sizing.forPowerFactor();
  const sized = least === undefined ? undefined : (sizing.forGoal(least) ?? (least && sizing.bankOf(least)));
  if (sized) return sized;
  const best = sizing.bankOf(sizing.forHighest());
  if (trialOf(job, best).nominal.ownPowerFactor > none.nominal.ownPowerFactor) return best;
  throw new CpckitError(
    say`No detuned bank raises this load's power factor: it is capacitive or takes no power, or the bank is tuned to a harmonic. Use ${option("method", "best")}.`,
  );
}
