import { CpckitError, option, say } from "@cpckit/core";
import { hasNeutral, type GivenStages } from "@cpckit/site";
import {
  detunedBranch,
  excessOf,
  firstBroken,
  isBilled,
  isStiff,
  loadingIn,
  omegaOf,
  powerFactor,
  robustOutputOf,
  RULES,
  shareThatMayBeLeft,
  Trial,
  type Job,
} from "@cpckit/site/internal";
import { stageSizesAt, STOCK } from "../parts/catalogue.js";
import { departuresOf } from "./practice.js";
import { Sizing } from "./sizing.js";
import { chooseStages } from "./stages.js";
import { mayPass, nearestOf } from "./weighing.js";

const noGoal = (): CpckitError =>
  new CpckitError(
    say`An automatic bank is switched for a power factor. Give one, as with ${option("goal.powerFactor", 0.95)}.`,
  );

/** Where the load's third harmonic is over a fifth of its fifth, vendors tune a bank without a neutral below both. */
function detuningsFor({ plant, settings }: Job): number[] {
  if (settings.isDetuningGiven) return [settings.detuning];
  const isUsual = (detuning: number): boolean =>
    isStiff(plant) ||
    departuresOf(plant, [detunedBranch(1, detuning, omegaOf(plant))], settings.tolerance).size === 0;
  const drawnAt = (order: number): number =>
    plant.harmonics.find((row) => row.order === order)?.current?.rms ?? 0;
  const all = STOCK.map(({ detuning }) => detuning);
  if (!hasNeutral(plant) && drawnAt(3) > drawnAt(5) / 5) all.unshift(...all.splice(-1));
  return all.some(isUsual) ? all.filter(isUsual) : all;
}

export function stagedTrial(job: Job, { outputs, detuning = 0, ratedVoltage }: GivenStages): Trial {
  if (job.settings.goal?.powerFactor === undefined) throw noGoal();
  const [sizing, stages] = [new Sizing(job, detuning), outputs.toSorted((a, b) => a - b)];
  const branches = stages.flatMap((stage) => sizing.bankOf(stage / job.bus.voltage ** 2));
  return new Trial(job, {
    stages,
    branches: ratedVoltage ? branches.map((branch) => ({ ...branch, ratedVoltage })) : branches,
  });
}

/** The cheapest catalogue stages of one detuning that reach the goal in every scenario. */
export function stagesOf(job: Job, detuning: number): Trial {
  const { plant, site, settings, bus } = job;
  const { aims, robust, tolerance, maxStages, stageSizes = stageSizesAt(bus.voltage) } = settings;
  const sizing = new Sizing(job, detuning);
  const bank = { branches: sizing.bankOf(1) };
  const [normal, ...others] = [undefined, ...(plant.scenarios ?? [])]
    .map((scenario) => ({ site, bank, aims, scenario }))
    .filter(isBilled);
  const [demand, further] = [loadingIn(normal), others.map((situation) => loadingIn(situation))];
  const needs = {
    demand,
    allowed: shareThatMayBeLeft(plant.profile !== undefined) * excessOf(demand),
    further: {
      needed: Float64Array.from(further, ({ needed }) => needed[0]),
      allowed: Float64Array.from(further, ({ allowed }) => allowed[0]),
    },
    leastOutput: robust
      ? Math.max(...[normal, ...others].map((situation) => robustOutputOf(situation, tolerance)))
      : 0,
  };
  const { stages } = chooseStages(needs, [...new Set(stageSizes)], maxStages);
  return stagedTrial(job, { outputs: stages, detuning });
}

/** No detuning mends a power factor. */
const OF_DETUNING = RULES.filter((rule) => rule !== powerFactor);

function firstThat(job: Job, holds: (trial: Trial) => boolean): Trial {
  if (job.settings.goal?.powerFactor === undefined) throw noGoal();
  const tried: Trial[] = [];
  for (const detuning of detuningsFor(job)) {
    const trial = stagesOf(job, detuning);
    if (holds(trial)) return trial;
    tried.push(trial);
  }
  return nearestOf(tried);
}

/** Stages of the first detuning that holds, or else of the one that comes nearest. */
export const designAutomatic = (job: Job): Trial =>
  firstThat(job, (trial) => mayPass(trial, OF_DETUNING) && !firstBroken(trial, OF_DETUNING));

/** The same by the estimate alone, which is enough to rank the buses of a network by price. */
export const estimateAutomatic = (job: Job): Trial => firstThat(job, (trial) => mayPass(trial, OF_DETUNING));
