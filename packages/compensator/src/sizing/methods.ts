import { complex, CpckitError, multiply, option, say, subtract } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  admittanceOf,
  checkPairs,
  inOrder,
  MOST_STEPS,
  ON,
  pointAt,
  reachesBank,
  statesOf,
  totalsOf,
  withLosses,
  type State,
} from "@cpckit/site/internal";
import { BankTrial, trialOf } from "../job/bank.js";
import { caseWith, type Job } from "../job/job.js";
import type { Method } from "../job/options.js";
import { refusalOfPairs, refusalOfStages } from "../job/refusals.js";
import { componentsFor } from "../synthesis/active.js";
import { designBalancing } from "../synthesis/balancing.js";
import { designFull } from "../synthesis/full.js";
import { designBudeanu, designIliovici, designSeriesLc } from "../synthesis/paper.js";
import { stagedTrial, stagesByDetuning } from "./automatic.js";
import { designBest } from "./best.js";
import { designDetuned } from "./detuned.js";
import { roundBest, roundToSeries } from "./rounding.js";
import { nearestOf } from "./weighing.js";

/** What a method puts forward. */
export interface Proposal {
  readonly trial: BankTrial;
  /** With preferred values: the branches before they were rounded. */
  readonly unrounded?: readonly Branch[];
  /** The best of at most 0, 1, 2 … elements, if there was a search. */
  readonly steps?: readonly (readonly Branch[])[];
}

/**
 * Runs a recipe that cancels what the bank's bus draws besides the bank. A load that holds its power has another
 * admittance once the bank lifts its voltage, so the recipe is repeated until that settles.
 */
function cancelling(job: Job, recipe: (states: readonly State[]) => Branch[]): Branch[] {
  const { site } = job;
  let branches = recipe(statesOf(caseWith(job)));
  for (let round = 0; round < 8 && pointAt(site, ON).needsFlow; round++) {
    const own = lossy(job, branches);
    const states = statesOf(caseWith(job, own)).map(({ order, voltage, current }) => {
      const drawn = reachesBank(site, order)
        ? multiply(admittanceOf(own, order * site.omega), voltage)
        : complex(0);
      return { order, voltage, current: subtract(current, drawn) };
    });
    branches = recipe(states);
  }
  return branches;
}

/** The methods that give their branches by a recipe. */
export const RECIPES = {
  budeanu: designBudeanu,
  iliovici: designIliovici,
  "series-lc": (job) => cancelling(job, (states) => designSeriesLc(job, states)),
  full: (job) => cancelling(job, (states) => designFull(job.site, job.settings, states)),
  detuned: designDetuned,
} satisfies Partial<Record<Method, (job: Job) => readonly Branch[]>>;

/** Gives each reactor that has no resistance of its own that of `reactorQ`. */
export function lossy({ site, settings }: Job, branches: readonly Branch[]): Branch[] {
  return branches.map((branch) =>
    branch.resistance === undefined
      ? { ...branch, ...withLosses(branch, site.omega, settings.reactorQ) }
      : branch,
  );
}

function byRecipe(job: Job): Proposal {
  const exact = lossy(job, RECIPES[job.settings.method as keyof typeof RECIPES](job));
  return { trial: trialOf(job, inOrder(roundToSeries(job, exact))), unrounded: job.settings.series && exact };
}

function bySearch(job: Job): Proposal {
  const exact = designBest(job);
  const { branches, steps } = roundBest(job, exact);
  return { trial: trialOf(job, inOrder(branches)), steps, unrounded: job.settings.series && exact.branches };
}

function asGiven(job: Job): Proposal {
  const { branches, stages } = job.settings;
  if (stages && branches)
    throw new CpckitError(say`Give this or ${option("branches")}, not both.`, { option: "stages" });
  if (stages && totalsOf(stages.outputs).length > MOST_STEPS + 1)
    throw new CpckitError(
      `These stages give over ${MOST_STEPS} different totals, which no controller switches. Check their sizes.`,
      { option: "stages" },
    );
  const refusal = stages
    ? refusalOfStages(job.settings)
    : branches?.some(({ between }) => between) && refusalOfPairs(job.site);
  if (stages && !refusal) return { trial: stagedTrial(job, stages) };
  if (branches) checkPairs(job.site.wires, branches);
  if (refusal) throw refusal;
  if (!branches)
    throw new CpckitError(say`To judge a bank, give ${option("branches")}.`, { option: "method" });

  if (branches.some(({ between }) => between)) {
    const bare = branches.findIndex(({ between }) => !between);
    if (bare >= 0)
      throw new CpckitError("Give this for every branch, or for none.", {
        option: `branches.${bare}.between`,
      });
  }
  return { trial: trialOf(job, lossy(job, branches)) };
}

const METHODS: Record<Method, (job: Job) => Proposal> = {
  best: bySearch,
  full: byRecipe,
  budeanu: byRecipe,
  iliovici: byRecipe,
  "series-lc": byRecipe,
  detuned: byRecipe,
  automatic: (job) => ({ trial: nearestOf(stagesByDetuning(job)) }),
  balancing: (job) => ({ trial: trialOf(job, designBalancing(job)) }),
  active: (job) => ({
    trial: new BankTrial(job, { branches: [], cancels: componentsFor(job.site, job.settings) }),
  }),
  given: asGiven,
};

/** What the job's method puts forward, at the job's placement. */
export const propose = (job: Job): Proposal => METHODS[job.settings.method](job);
