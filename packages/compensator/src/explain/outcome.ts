import { defined, sum } from "@cpckit/core";
import {
  demandOf,
  excessOf,
  isMetIn,
  isNew,
  NORMAL,
  outputOf,
  scenarioStateOf,
  type Regulation,
  type Trial,
} from "@cpckit/site/internal";
import type { Job } from "../job/job.js";
import type { Controller, ProfileOutcome, ScenarioOutcome } from "../job/result.js";
import { yearlySaving } from "../money/saving.js";

export function controllerOf({ settings }: Job, { totals, demand }: Regulation): Controller {
  return { step: totals[1] ?? 0, steps: totals.length - 1, ...settings.aims, ...demand.settings };
}

/** What a bank of stages does over the profile. */
export function outcomeOf(
  { site: { profile }, settings: { tariff, aims } }: Job,
  { demand, outputs, totals }: Regulation,
): ProfileOutcome {
  let [intervalsBelowGoal, lowestPowerFactor] = [0, 1];
  for (let row = 0; row < outputs.length; row++) {
    const { re, im } = demand.powerAt(row, outputs[row]);
    if (demand.needed[row] - outputs[row] > 1e-9 * Math.abs(demand.allowed[row])) intervalsBelowGoal++;
    if (im > 0) lowestPowerFactor = Math.min(lowestPowerFactor, Math.abs(re) / Math.sqrt(re * re + im * im));
  }
  const excess = profile && {
    before: excessOf(demandOf(profile, aims)) * profile.interval,
    after: excessOf(demand, outputs) * (demand.settings.outputFactor ?? 1) * profile.interval,
  };
  return defined({
    intervals: outputs.length,
    intervalsBelowGoal,
    lowestPowerFactor,
    holdsFrom: demand.holdsFrom?.(totals),
    excessReactiveEnergy: excess,
    yearlySaving:
      profile &&
      excess &&
      tariff &&
      yearlySaving(
        excess,
        (demand.weights?.reduce((a, b) => a + b) ?? outputs.length) * profile.interval,
        tariff,
      ),
  });
}

export function scenarioOutcomeOf(trial: Trial): ScenarioOutcome {
  const { site, stated, nominal, scenario } = trial;
  return {
    name: scenario?.name ?? NORMAL,
    met: isMetIn(trial),
    displacementPowerFactor: Math.sqrt(1 - nominal.lead ** 2),
    isLeading: nominal.lead > 0,
    output: sum(stated.shunts.filter(isNew), (shunt) => outputOf(site, shunt)),
    ...scenarioStateOf(trial),
  };
}
