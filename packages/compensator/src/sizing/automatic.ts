import {
  detunedBranch,
  drawnSize,
  excessOf,
  firstBroken,
  isBilled,
  powerFactor,
  robustNeedOf,
  RULES,
  shareThatMayBeLeft,
} from "@cpckit/site/internal";
import { BankTrial, stagesAt, stageSizesOf, stockBranch } from "../job/bank.js";
import { STOCK } from "../job/catalogue.js";
import type { Job } from "../job/job.js";
import type { GivenStages } from "../job/options.js";
import { departuresOf } from "./practice.js";
import { chooseStages } from "./stages.js";
import { mayPass } from "./weighing.js";

/** Where the load's third harmonic is over a fifth of its fifth, vendors tune a bank without a neutral below both. */
function detuningsFor({ site, settings }: Job): number[] {
  if (settings.isDetuningGiven) return [settings.detuning];
  const isUsual = (detuning: number): boolean =>
    site.isStiff ||
    departuresOf(site, [detunedBranch(1, detuning, site.omega)], settings.tolerance).size === 0;
  const all = STOCK.map(({ detuning }) => detuning);
  if (!site.hasNeutral && drawnSize(site, 3) > drawnSize(site, 5) / 5) all.unshift(...all.splice(-1));
  return all.some(isUsual) ? all.filter(isUsual) : all;
}

export function stagedTrial(job: Job, { outputs, detuning = 0, ratedVoltage }: GivenStages): BankTrial {
  const stages = outputs.toSorted((a, b) => a - b);
  const branches = stages.map((stage) => stockBranch(job, stage, detuning));
  return new BankTrial(job, {
    stages,
    detuning,
    branches: ratedVoltage ? branches.map((branch) => ({ ...branch, ratedVoltage })) : branches,
  });
}

/** The cheapest catalogue stages of one detuning that reach the goal in every scenario. */
export function stagesOf(job: Job, detuning: number): BankTrial {
  const { site, settings, placement, kept } = job;
  const stages = stagesAt(job, detuning);
  const demands = [undefined, ...site.scenarios]
    .filter((scenario) => isBilled(scenario, placement.blockedIn))
    .map((scenario) => stages.demandIn(kept.shunts, scenario));
  const [demand, ...further] = demands;
  const needs = {
    demand,
    allowed: shareThatMayBeLeft(demand.isMetered) * excessOf(demand),
    further,
    leastOutput: settings.robust ? Math.max(...demands.map(robustNeedOf)) : 0,
  };
  site.effort.spend(5000 + 2 * demand.needed.length);
  return stagedTrial(job, {
    outputs: chooseStages(needs, [...new Set(stageSizesOf(job))], settings.maxStages).stages,
    detuning,
  });
}

/** No detuning mends a power factor. */
const OF_DETUNING = RULES.filter((rule) => rule !== powerFactor);

/** Stages of the first detuning that holds, or else those of each. */
export function stagesByDetuning(job: Job): BankTrial[] {
  const tried: BankTrial[] = [];
  for (const detuning of detuningsFor(job)) {
    const trial = stagesOf(job, detuning);
    if (mayPass(trial, OF_DETUNING) && !firstBroken(trial, OF_DETUNING)) return [trial];
    tried.push(trial);
  }
  return tried;
}
