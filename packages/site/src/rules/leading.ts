import { formatApart, formatQuantity, sum } from "@cpckit/core";
import type { Case } from "../model/case.js";
import { loadingIn } from "../model/cases.js";
import { outputOf } from "../model/loading.js";
import { nominalOf } from "../model/nominal.js";
import type { Failure } from "../model/result.js";
import { busOf, type Site } from "../model/site.js";
import { NO_ROOM, nominalRoom, type Estimate, type Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** The sine of the angle by which the plant leads in a case. */
const leadIn = (trial: Trial, at: Case): number =>
  (at === trial.stated ? trial.nominal : nominalOf(trial.site, at)).lead;

/** By how much the plant leads beyond what is allowed, as the sine of an angle. Negative if it does not. */
export function overLead(trial: Trial, at = trial.stated): number {
  return leadIn(trial, at) - Math.max(Math.sqrt(1 - trial.aims.leadingPowerFactor ** 2), 1e-4);
}

const knownAllowances = new WeakMap<Site, Float64Array>();

/** Rising: the var that each interval of a profile can take. */
function allowancesOf(trial: Trial): Float64Array {
  const allowed =
    knownAllowances.get(trial.site) ?? loadingIn({ ...trial, bank: { branches: [] } }).allowed.toSorted();
  knownAllowances.set(trial.site, allowed);
  return allowed;
}

/** A bank that is not switched stays in when the load falls, and a profile says how far that is. */
function outputAtLightLoad({ site, bank, scenario }: Trial): number {
  if (!site.plant.profile || bank.stages || scenario) return 0;
  return sum(bank.branches, (branch) => outputOf(site, { branch, bus: busOf(site, branch) }));
}

function overuse(trial: Trial, estimate: Estimate): number {
  const output = outputAtLightLoad(trial);
  let over = output > 0 ? Math.max(0, output - allowancesOf(trial)[0]) / trial.job.before.power.apparent : 0;
  for (const at of trial.cases.uncontrolled) over += Math.max(0, overLead(trial, at) + nominalRoom(estimate));
  return over;
}

function describe(trial: Trial): string {
  const { leadingPowerFactor } = trial.aims;
  const at = trial.cases.uncontrolled.find((each) => overLead(trial, each) > 0);
  if (at) {
    const displacement = Math.sqrt(1 - leadIn(trial, at) ** 2);
    const [shown] = formatApart(displacement, leadingPowerFactor, (each, more) => each.toFixed(3 + more));
    const stages = at.output
      ? `With all ${formatQuantity(at.output, "var")} in, the`
      : "With no stage in, the";
    return `${at.output === undefined ? "The" : stages} plant is left leading, at a displacement power factor of ${shown}, beyond ${leadingPowerFactor}.`;
  }
  const [allowances, output] = [allowancesOf(trial), outputAtLightLoad(trial)];
  const count = allowances.filter((most) => output > most).length;
  return `Left in all the time, the bank makes the plant lead beyond ${leadingPowerFactor} in ${count} of ${allowances.length} intervals.`;
}

export const leading: Rule = {
  rank: "safety",
  overuse,
  failures: (trial): Failure[] =>
    overuse(trial, NO_ROOM) > 0 ? [{ code: "leading", message: describe(trial) }] : [],
};
