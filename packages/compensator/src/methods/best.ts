import { CpckitError } from "@cpckit/core";
import type { Judge } from "../assess/judge.js";
import { elementCount, type Branch } from "../branch.js";
import { gapsOf } from "../margin.js";
import type { Settings } from "../options.js";
import { hasDc, isStiff, omegaOf, type Plant } from "../plant.js";
import { toBranch } from "../search/columns.js";
import { compareRanks, type Rank } from "../search/evolution.js";
import { searchGrid } from "../search/grid.js";
import { LeastSquares } from "../search/least-squares.js";
import { isFeasible, rankOf } from "../search/merit.js";
import { StiffSearch, type Tuning } from "../search/stiff.js";
import { bestUpTo } from "../search/structure.js";

const MOST_HARMONICS = 100;
const MOST_ELEMENTS_ON_A_GRID = 8;
/** Power factors this close are equal. */
const EQUAL = 1e-9;

/** The chosen design, and the best of at most 0, 1, 2 … elements. */
export interface Search {
  readonly branches: readonly Branch[];
  readonly steps: readonly (readonly Branch[])[];
}

export function designBest(plant: Plant, settings: Settings, judge: Judge): Search {
  const count = plant.harmonics.filter(({ order }) => order > 0).length;
  if (count > MOST_HARMONICS) {
    throw new CpckitError(
      `The search takes up to ${MOST_HARMONICS} harmonics, not ${count}. Leave the smallest out, or lower --max-harmonic.`,
    );
  }
  if (judge.needsNothing) return { branches: [], steps: [[]] };
  if (isStiff(plant) && !settings.goal && settings.reactorQ === undefined)
    return highestScore(onStiffSupply(plant, settings, judge), settings, judge);
  if (settings.maxElements > MOST_ELEMENTS_ON_A_GRID) {
    throw new CpckitError(
      `With a source impedance, losses or a goal, the search takes up to ${MOST_ELEMENTS_ON_A_GRID} elements. Lower --max-elements.`,
    );
  }
  const ranked = (designs: Branch[][]): { branches: Branch[]; rank: Rank }[] =>
    designs.map((branches) => ({ branches, rank: rankOf(branches, judge, settings, false) ?? [Infinity] }));
  const designs = ranked(searchGrid(plant, settings, judge, true));
  if (settings.goal)
    return forGoal(
      designs.some(({ rank }) => isFeasible(rank))
        ? designs
        : [...designs, ...ranked(searchGrid(plant, settings, judge, false))],
      settings,
    );
  const allowed = designs.filter(({ rank }) => isFeasible(rank));
  return highestScore(
    allowed
      .map(({ branches }) => ({ branches, ...judge.nominal(branches) }))
      .map((each) => ({ ...each, powerFactor: each.ownPowerFactor })),
    settings,
    judge,
  );
}

interface Scored {
  readonly branches: readonly Branch[];
  readonly powerFactor: number;
  readonly rating: number;
}

function onStiffSupply(
  plant: Plant,
  { margin, maxRating, minGain, maxElements, onProgress }: Settings,
  judge: Judge,
): Scored[] {
  const problem = new LeastSquares(
    plant,
    judge.nonActivePower,
    maxRating * judge.nonActivePower * (1 - 1e-9),
  );
  if (!(problem.ceiling > EQUAL)) return [{ branches: [], powerFactor: 0, rating: 0 }];
  const search = new StiffSearch(problem, gapsOf(plant, margin), !hasDc(plant));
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
function highestScore(designs: readonly Scored[], { minGain, maxElements }: Settings, judge: Judge): Search {
  function choose(most: number, elementPrice: number): readonly Branch[] {
    const score = ({ branches, powerFactor, rating }: Scored): number =>
      powerFactor - elementPrice * elementCount(branches) - (minGain * rating) / judge.nonActivePower;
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
    const [was, is] = [last, next].map((branches) => judge.nominal(branches));
    steps.push(is.ownPowerFactor > was.ownPowerFactor || is.rating < was.rating ? next : last);
  }
  return { branches: choose(maxElements, minGain), steps };
}

/** The fewest elements that come within 1 % of the smallest rating; out of reach, the closest design. */
function forGoal(designs: readonly { branches: Branch[]; rank: Rank }[], { maxElements }: Settings): Search {
  // A further element must bring a design that misses the goal noticeably closer.
  const coarse = (rank: Rank): Rank =>
    isFeasible(rank) ? rank : [rank[0], Math.ceil(rank[1] * 1e6), Math.ceil(rank[2] * 1e4), 0];
  const steps = bestUpTo(designs, maxElements, (a, b) => compareRanks(coarse(a.rank), coarse(b.rank)) < 0);
  const simplest = steps.map(
    (step) =>
      (
        steps.find(
          ({ rank }) => isFeasible(rank) && isFeasible(step.rank) && rank[3] <= 1.01 * step.rank[3],
        ) ?? step
      ).branches,
  );
  return { branches: simplest[maxElements], steps: simplest };
}
