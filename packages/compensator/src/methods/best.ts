import { CpckitError, option, say } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  caseWith,
  driftOf,
  elementCount,
  hasDc,
  isStiff,
  needsNothing,
  nonActivePowerOf,
  omegaOf,
  statesOf,
  trialOf,
  type Job,
} from "@cpckit/site/internal";
import { LeastSquares } from "../search/least-squares.js";
import { linearOf, toBranch } from "./columns.js";
import { designForGoal } from "./lowest-price.js";
import { race } from "./race.js";
import type { Search } from "./search-result.js";
import { slotsOf } from "./slots.js";
import { StiffSearch, type Tuning } from "./stiff.js";
import { isPromising } from "./weighing.js";

const MOST_HARMONICS = 100;
export const MOST_ELEMENTS_IN_A_RACE = 8;
/** Power factors this close are equal. */
const EQUAL = 1e-9;

export function designBest(job: Job): Search {
  const { plant, settings } = job;
  const count = plant.harmonics.filter(({ order }) => order > 0).length;
  if (count > MOST_HARMONICS) {
    throw new CpckitError(
      say`The search takes up to ${MOST_HARMONICS} harmonics, not ${count}. Leave the smallest out, or lower ${option("maxHarmonic")}.`,
    );
  }
  if (needsNothing(job)) return { branches: [], steps: [[]] };
  const isLinear = isStiff(plant) && !settings.goal && !settings.robust && settings.reactorQ === undefined;
  if (isLinear) return highestScore(job, onStiffSupply(job));
  if (settings.maxElements > MOST_ELEMENTS_IN_A_RACE) {
    throw new CpckitError(
      say`With a source impedance, losses, a goal or ${option("robust", "true")}, the search takes up to ${MOST_ELEMENTS_IN_A_RACE} elements. Lower ${option("maxElements")}.`,
    );
  }
  if (settings.goal) return designForGoal(job);
  const allowed = race(job, { isPooled: true }).filter((branches) => isPromising(job, branches, 0));
  return highestScore(
    job,
    [[], ...allowed].map((branches) => scoredBy(job, branches)),
  );
}

interface Scored {
  readonly branches: readonly Branch[];
  readonly powerFactor: number;
  readonly rating: number;
}

function scoredBy(job: Job, branches: readonly Branch[]): Scored {
  const trial = trialOf(job, branches);
  return {
    branches,
    powerFactor: trial.nominal.ownPowerFactor - driftOf(trial),
    rating: trial.nominal.rating,
  };
}

function onStiffSupply(job: Job): Scored[] {
  const { plant, settings } = job;
  const { maxRating, minGain, maxElements, onProgress } = settings;
  const problem = new LeastSquares(
    linearOf(plant, statesOf(job.site, caseWith(job.site, []))),
    nonActivePowerOf(job),
    maxRating * nonActivePowerOf(job) * (1 - 1e-9),
  );
  if (!(problem.ceiling > EQUAL)) return [{ branches: [], powerFactor: 0, rating: 0 }];
  const search = new StiffSearch(problem, slotsOf(plant, settings), !hasDc(plant));
  function scored({ structure, positions }: Tuning): Scored {
    const resonances = search.resonancesOf(structure, positions);
    problem.solve(resonances);
    const branches = resonances.flatMap((resonance, at) =>
      problem.sizes[at] > 0 ? toBranch(resonance, problem.sizes[at], omegaOf(plant)) : [],
    );
    return { branches, powerFactor: problem.ceiling - problem.shortfall, rating: problem.rating };
  }
  // Even at no price, a trace of one sends ties to the smaller rating.
  const price = (problem.price = Math.max(minGain, 1e-11));
  const designs = search.run(maxElements, onProgress).flat().map(scored);
  if (price > 1e-6 || designs.every(({ powerFactor }) => powerFactor < problem.ceiling - 1e-6))
    return designs;

  // Designs that reach the ceiling form a valley too narrow to follow. Start where it is wide, and let it close.
  problem.price = 1e-4;
  let tunings = search.run(maxElements).flat();
  while (problem.price > price) {
    problem.price = Math.max(price, problem.price / 10);
    tunings = tunings.map((tuning) => search.refine(tuning));
  }
  return [...designs, ...tunings.map(scored)];
}

/** Maximises power factor − g · (elements + rating/Q_F). Among equals: the fewest elements, then the least rating. */
function highestScore(job: Job, designs: readonly Scored[]): Search {
  const { minGain, maxElements } = job.settings;
  function choose(most: number, elementPrice: number): readonly Branch[] {
    const score = ({ branches, powerFactor, rating }: Scored): number =>
      powerFactor - elementPrice * elementCount(branches) - (minGain * rating) / nonActivePowerOf(job);
    const within = designs.filter(({ branches }) => elementCount(branches) <= most);
    const highest = Math.max(...within.map(score));
    const equals = within.filter((design) => score(design) >= highest - EQUAL);
    return equals.sort(
      (a, b) => elementCount(a.branches) - elementCount(b.branches) || a.rating - b.rating,
    )[0].branches;
  }
  // The search leaves out what a branch gains by chance on a measured harmonic, so a step might not rise.
  const steps: (readonly Branch[])[] = [[]];
  for (let most = 1; most <= maxElements; most++) {
    const [last, next] = [steps[most - 1], choose(most, 0)];
    const [was, is] = [last, next].map((branches) => scoredBy(job, branches));
    steps.push(is.powerFactor > was.powerFactor || is.rating < was.rating ? next : last);
  }
  return { branches: choose(maxElements, minGain), steps };
}
