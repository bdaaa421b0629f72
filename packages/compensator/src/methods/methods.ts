import { complex, CpckitError, multiply, option, say, subtract } from "@cpckit/core";
import type { Branch, Method } from "@cpckit/site";
import {
  admittanceOf,
  caseWith,
  checkPlaces,
  inOrder,
  isStiff,
  MOST_STEPS,
  omegaOf,
  ON,
  reachesBank,
  statesOf,
  sumsOf,
  Trial,
  trialOf,
  withLosses,
  type Job,
  type State,
} from "@cpckit/site/internal";
import { componentsFor } from "./active.js";
import { designAutomatic, stagedTrial } from "./automatic.js";
import { designBalancing } from "./balancing.js";
import { designBest } from "./best.js";
import { designDetuned } from "./detuned.js";
import { designFull } from "./full.js";
import { designBudeanu, designIliovici, designSeriesLc } from "./paper.js";
import { roundBest, roundToSeries } from "./rounding.js";

/** What a method puts forward. */
export interface Proposal {
  readonly trial: Trial;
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
  const { site, plant } = job;
  let branches = recipe(statesOf(site, caseWith(site, [])));
  for (let round = 0; round < 8 && site.pointAt(ON).needsFlow; round++) {
    const own = lossy(job, branches);
    const states = statesOf(site, caseWith(site, own)).map(({ order, voltage, current }) => {
      const drawn = reachesBank(plant, order)
        ? multiply(admittanceOf(own, order * omegaOf(plant)), voltage)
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
  full: (job) => cancelling(job, (states) => designFull(job.plant, job.settings, states)),
  detuned: designDetuned,
} satisfies Partial<Record<Method, (job: Job) => readonly Branch[]>>;

/** Gives each reactor that has no resistance of its own that of `reactorQ`. */
export function lossy({ plant, settings }: Job, branches: readonly Branch[]): Branch[] {
  return branches.map((branch) =>
    branch.resistance === undefined
      ? { ...branch, ...withLosses(branch, omegaOf(plant), settings.reactorQ) }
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

function requireStiff({ plant }: Job): void {
  if (!plant.lines || (isStiff(plant) && !plant.scenarios?.some(({ generator }) => generator))) return;
  throw new CpckitError(
    say`Branches between single lines are designed and judged only on a stiff supply: behind an impedance each sequence resonates on its own, and that is not checked. Leave the source's impedance and any generator out, or use ${option("method", "best")}.`,
  );
}

function asGiven(job: Job): Proposal {
  const { branches, stages } = job.settings;
  if (stages && branches)
    throw new CpckitError(say`Give this or ${option("branches")}, not both.`, { option: "stages" });
  if (stages && sumsOf(stages.outputs).length > MOST_STEPS + 1)
    throw new CpckitError(
      `These stages give over ${MOST_STEPS} different totals, which no controller switches. Check their sizes.`,
      { option: "stages" },
    );
  if (stages) return { trial: stagedTrial(job, stages) };
  if (!branches)
    throw new CpckitError(say`To judge a bank, give ${option("branches")}.`, { option: "method" });
  checkPlaces(job.plant, branches);
  if (branches.some(({ between }) => between)) {
    requireStiff(job);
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
  automatic: (job) => ({ trial: designAutomatic(job) }),
  balancing(job) {
    requireStiff(job);
    return { trial: trialOf(job, designBalancing(job)) };
  },
  active(job) {
    const { plant, settings } = job;
    if (plant.existing?.length || plant.scenarios?.length)
      throw new CpckitError(
        say`An active filter is sized for one load on its own. Leave ${option("existing")} and ${option("scenarios")} out, or take another method.`,
        { option: "method" },
      );
    return { trial: new Trial(job, { branches: [], cancels: componentsFor(plant, settings) }) };
  },
  given: asGiven,
};

const IN_A_NETWORK: readonly Method[] = ["automatic", "best", "detuned", "given"];

/** What the job's method puts forward, at the job's placement. */
export function propose(job: Job): Proposal {
  const { method } = job.settings;
  if (job.plant.network && !IN_A_NETWORK.includes(method))
    throw new CpckitError(
      "This cancels the current of one load, and a network has several buses. Take automatic, best or detuned.",
      { option: "method" },
    );
  return METHODS[method](job);
}
