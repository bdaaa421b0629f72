import { CpckitError, sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  creditedPowerFactor,
  driftOf,
  hasDc,
  inOrder,
  notableOrders,
  pairsOf,
  wantedPowerFactor,
  withLosses,
  type LinePair,
} from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import { needsNothing, nonActivePowerOf, type Job } from "../job/job.js";
import { LeastSquares, type Inner } from "../search/least-squares.js";
import { CAPACITOR, INDUCTOR, toBranch } from "./columns.js";
import { linearOfLines } from "./linear-lines.js";
import { orderIn, stiffGapsOf } from "./margin.js";
import { StiffSearch } from "./stiff.js";

/** By place: the resonances of its branches. */
type Layout = readonly (readonly number[])[];

const MOST_ELEMENTS = 8;
const MOST_CYCLES = 6;
/** Each start costs about this many rows times branches. Larger problems get fewer. */
const EFFORT = 4000;

const elementsOf = (resonance: number): number => (resonance === CAPACITOR || resonance === INDUCTOR ? 1 : 2);

/**
 * Finds each place's resonances in turn, by the search of `best`, while the sizes of all places are solved together.
 * A place that is still to come may do anything meanwhile, so that the first ones do not take on its work.
 */
class Balancer {
  readonly problem: LeastSquares;
  readonly places: readonly LinePair[];
  private readonly singles: readonly number[];
  private readonly gaps: ReturnType<typeof stiffGapsOf>;
  private placeOfBranch: readonly number[] = [];

  constructor(private readonly job: Job) {
    const { site, settings } = job;
    this.places = pairsOf(site.wires ?? 3);
    this.singles = hasDc(site) ? [CAPACITOR] : [CAPACITOR, INDUCTOR];
    this.gaps = stiffGapsOf(site, settings);
    const linear = linearOfLines(
      job,
      this.places,
      (branch) => this.placeOfBranch[branch],
      this.places.length * (MOST_ELEMENTS + 2),
    );
    const nonActivePower = 3 * nonActivePowerOf(job);
    this.problem = new LeastSquares(linear, nonActivePower, settings.maxRating * nonActivePower * (1 - 1e-9));
    // Even at no price, a trace of one sends ties to the smaller rating.
    this.problem.price = Math.max(settings.minGain, 1e-9);
    this.problem.goal = wantedPowerFactor(settings) && wantedPowerFactor(settings) + 1e-10;
  }

  /** The loss with the price of the elements that are used. With a goal, an element must save 1 % of the rating. */
  score(layout: Layout): number {
    const { problem } = this;
    const resonances = layout.flat();
    this.placeOfBranch = layout.flatMap((own, place) => own.map(() => place));
    const loss = problem.solve(resonances);
    const elements = sum(resonances.keys(), (at) => (problem.sizes[at] > 0 ? elementsOf(resonances[at]) : 0));
    return problem.reachesGoal
      ? loss * 1.01 ** elements
      : loss + Math.max(this.job.settings.minGain, 1e-10) * elements;
  }

  branchesOf(layout: Layout): Branch[] {
    const { site, settings } = this.job;
    this.score(layout);
    const sizes = [...this.problem.sizes];
    return layout.flatMap((own, place) => {
      const branches = own.flatMap((resonance) => {
        const size = sizes.shift() ?? 0;
        return size > 0 ? toBranch(resonance, size, site.omega) : [];
      });
      return inOrder(branches).map((branch) =>
        withLosses({ ...branch, between: this.places[place] }, site.omega, settings.reactorQ),
      );
    });
  }

  search(): Layout {
    const { places, gaps, singles } = this;
    const { site, settings } = this.job;
    const orders = notableOrders(site).length;
    const anything = [
      ...singles,
      ...gaps.slice(1, Math.min(orders, settings.maxElements >> 1, 3) + 1).map((gap) => orderIn(gap, 0.5)),
    ];
    const starts = places.flatMap((_, first) => [anything, []].map((rest) => ({ first, rest })));
    const tried = starts.slice(
      0,
      Math.max(2, EFFORT / (this.problem.work * places.length * anything.length)),
    );
    const layouts = tried.map(({ first, rest }, at) => {
      site.effort.reach(at / tried.length);
      return this.cycle(
        places.map(() => rest),
        first,
      );
    });
    return layouts.reduce((a, b) => (this.score(b) < this.score(a) ? b : a));
  }

  private cycle(start: Layout, first: number): Layout {
    let layout = start;
    for (let round = 0, was = Infinity; round < MOST_CYCLES; round++) {
      for (let turn = 0; turn < layout.length; turn++)
        layout = this.improved(layout, (first + turn) % layout.length, round > 0);
      const score = this.score(layout);
      if (!(score < was * (1 - 1e-3))) break;
      was = score;
    }
    return layout;
  }

  /** The layout with the best branches for one place. `mayStay` if those that it has are within its count. */
  private improved(layout: Layout, place: number, mayStay: boolean): Layout {
    const { problem, gaps, singles } = this;
    const { maxElements } = this.job.settings;
    const others = layout.with(place, []);
    const [theirs, placeOfBranch] = [others.flat(), others.flatMap((own, at) => own.map(() => at))];
    const inner: Inner = {
      mostUseful: problem.work / 3,
      work: problem.work * (theirs.length + 1) ** 2 * 50,
      solve: (resonances) => {
        this.placeOfBranch = [...resonances.map(() => place), ...placeOfBranch];
        return problem.solve([...resonances, ...theirs]);
      },
      change: (branch, resonance) => problem.change(branch, resonance),
    };
    const search = new StiffSearch(inner, gaps, singles.includes(INDUCTOR));
    const found = search
      .run(maxElements)
      .flat()
      .map(({ structure, positions }) => layout.with(place, search.resonancesOf(structure, positions)));
    const scored = [...(mayStay ? [layout] : []), ...found].map((each) => ({
      each,
      score: this.score(each),
    }));
    return scored.reduce((a, b) => (b.score < a.score ? b : a)).each;
  }
}

/** Each pair of lines, and each line with the neutral, gets branches of its own. */
export function designBalancing(job: Job): Branch[] {
  const { settings } = job;
  if (settings.maxElements > MOST_ELEMENTS)
    throw new CpckitError(
      `To balance, this is at most ${MOST_ELEMENTS} in each place, not ${settings.maxElements}.`,
      { option: "maxElements" },
    );
  const balancer = new Balancer(job);
  if (needsNothing(job) || !(balancer.problem.ceiling > 1e-9)) return [];
  const layout = balancer.search();
  let branches = balancer.branchesOf(layout);
  // Losses, tolerances, and what a branch draws at a measured harmonic, move the power factor a little.
  for (let round = 0; balancer.problem.reachesGoal && round < 8; round++) {
    const trial = trialOf(job, branches);
    const short = wantedPowerFactor(settings) - creditedPowerFactor(trial.nominal) + driftOf(trial);
    if (short <= 0) break;
    balancer.problem.goal += 1.1 * short + 1e-10;
    branches = balancer.branchesOf(layout);
  }
  return branches;
}
