import { defined, sum } from "@cpckit/core";
import type { Controller, ProfileOutcome, ScenarioOutcome } from "@cpckit/site";
import {
  demandOf,
  excessOf,
  failuresIn,
  loadingIn,
  NORMAL,
  outputOf,
  outputsFor,
  sumsOf,
  uncheckedOf,
  type Trial,
} from "@cpckit/site/internal";
import { yearlySaving } from "../money/saving.js";

export function controllerOf(trial: Trial, stages: readonly number[]): Controller {
  const [step = 0] = stages;
  return { step, steps: sumsOf(stages).length - 1, ...trial.aims, ...loadingIn(trial).settings };
}

/** What a bank of stages does over the profile. */
export function outcomeOf(trial: Trial, stages: readonly number[]): ProfileOutcome {
  const {
    plant: { profile },
    settings: { tariff },
  } = trial.job;
  const loading = loadingIn(trial);
  const outputs = outputsFor(loading, sumsOf(stages));
  let [intervalsBelowGoal, lowestPowerFactor] = [0, 1];
  for (let row = 0; row < outputs.length; row++) {
    const { re, im } = loading.powerAt(row, outputs[row]);
    if (loading.needed[row] - outputs[row] > 1e-9 * Math.abs(loading.allowed[row])) intervalsBelowGoal++;
    if (im > 0) lowestPowerFactor = Math.min(lowestPowerFactor, Math.abs(re) / Math.sqrt(re * re + im * im));
  }
  const excess = profile && {
    before: excessOf(demandOf(profile, trial.aims)) * profile.interval,
    after: excessOf(loading, outputs) * (loading.settings.outputFactor ?? 1) * profile.interval,
  };
  return defined({
    intervals: outputs.length,
    intervalsBelowGoal,
    lowestPowerFactor,
    excessReactiveEnergy: excess,
    yearlySaving:
      profile &&
      excess &&
      tariff &&
      yearlySaving(
        excess,
        (loading.weights?.reduce((a, b) => a + b) ?? outputs.length) * profile.interval,
        tariff,
      ),
  });
}

export function scenarioOutcomeOf(trial: Trial): ScenarioOutcome {
  const { site, stated, nominal, scenario } = trial;
  return {
    name: scenario?.name ?? NORMAL,
    met: failuresIn(trial).length + uncheckedOf(trial.job).length === 0,
    displacementPowerFactor: Math.sqrt(1 - nominal.lead ** 2),
    isLeading: nominal.lead > 0,
    output:
      stated.output ??
      sum(stated.members, (member) => (typeof member.unit === "number" ? outputOf(site, member) : 0)),
  };
}
