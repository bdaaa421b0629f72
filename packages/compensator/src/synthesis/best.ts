import type { Branch } from "@cpckit/site";
import { driftOf, elementCount, hasDc, statesOf } from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import { caseWith, nonActivePowerOf, type Job } from "../job/job.js";
import { LeastSquares } from "../search/least-squares.js";
import { linearOf, toBranch } from "./columns.js";
import { stiffGapsOf } from "./margin.js";
import type { Search } from "./search-result.js";
import { StiffSearch, type Tuning } from "./stiff.js";

/** Power factors this close are equal. */
const EQUAL = 1e-9;

export interface Scored {
  readonly branches: readonly Branch[];
  readonly powerFactor: number;
  readonly rating: number;
}

export function scoredBy(job: Job, branches: readonly Branch[]): Scored {
  const trial = trialOf(job, branches);
  return {
    branches,
    powerFactor: trial.nominal.ownPowerFactor - driftOf(trial),
    rating: trial.nominal.rating,
  };
}

/** Lossless branches on a stiff supply, where the sizes for given resonances are a linear problem. */
export function designsOnStiffSupply(job: Job): Scored[] {
  const { site, settings } = job;
  const { maxRating, minGain, maxElements } = settings;
  const problem = new LeastSquares(
    linearOf(site, statesOf(caseWith(job))),
    nonActivePowerOf(job),
    maxRating * nonActivePowerOf(job) * (1 - 1e-9),
  );
  if (!(problem.ceiling > EQUAL)) return [{ branches: [], powerFactor: 0, rating: 0 }];
  const search = new StiffSearch(problem, stiffGapsOf(site, settings), !hasDc(site));
  function scored({ structure, positions }: Tuning): Scored {
    const resonances = search.resonancesOf(structure, positions);
    problem.solve(resonances);
    const branches = resonances.flatMap((resonance, at) =>
      problem.sizes[at] > 0 ? toBranch(resonance, problem.sizes[at], site.omega) : [],
    );
    return { branches, powerFactor: problem.ceiling - problem.shortfall, rating: problem.rating };
  }
  // Even at no price, a trace of one sends ties to the smaller rating.
  const price = (problem.price = Math.max(minGain, 1e-11));
  const designs = search
    .run(maxElements, (done) => site.effort.reach(done))
    .flat()
    .map(scored);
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
export function highestScore(job: Job, designs: readonly Scored[]): Search {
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
