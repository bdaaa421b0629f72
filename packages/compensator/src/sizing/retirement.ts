// Which old banks a design retires.
import { listed, quote, sum, type Warning } from "@cpckit/core";
import { amplification, duty, outputOf, rippleControl, type Site } from "@cpckit/site/internal";
import { trialOf, type BankTrial } from "../job/bank.js";
import type { Job } from "../job/job.js";
import { chiefFailureOf, mayPass, nearestOf } from "./weighing.js";

/** The ways to retire none, one, two … of the old banks. */
export function retirementsOf({ existing }: Site): (readonly string[])[][] {
  const all = existing.reduce<string[][]>(
    (ways, { name }) => [...ways, ...ways.map((way) => [...way, name])],
    [[]],
  );
  return Array.from({ length: existing.length + 1 }, (_, count) =>
    all.filter(({ length }) => length === count),
  );
}

/** What a new bank must give in their place, in var. */
export function retiredOutputOf({ site, kept }: Job, retire: readonly string[]): number {
  return sum(kept.shunts, (shunt) => (retire.includes(String(shunt.id)) ? outputOf(site, shunt) : 0));
}

/** Stages can all be out, so the old banks that stay beside them must be safe on their own. */
export const maySafelyStay = (job: Job): boolean =>
  mayPass(trialOf(job, []), [rippleControl, amplification, duty]);

/** Why a bank retires others, from what was tried `beside` them all. */
export function retirementReasons(
  { site, placement, settings }: Job,
  beside: readonly BankTrial[],
): Warning[] {
  if (placement.retire.length === 0 || settings.retire || beside.length === 0) return [];
  const names = listed(site.existing.map(({ name }) => quote(name)));
  const message = `No stock bank passes beside ${names}. With the best of them: ${chiefFailureOf(nearestOf(beside))}`;
  return [{ code: "retire", message }];
}
