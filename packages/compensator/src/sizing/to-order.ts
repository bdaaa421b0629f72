import type { Branch } from "@cpckit/site";
import { inOrder, ROOM, type Estimate } from "@cpckit/site/internal";
import type { Job } from "../job/job.js";
import { Population, seededRandom, type Ranker } from "../search/evolution.js";
import { compareMerits, isFeasible, WORST, type Merit } from "../search/merit.js";
import { EMPTY, keyOf, withResonance, withSingles, type Structure } from "../synthesis/structure.js";
import { Space, widthOf } from "./space.js";
import { meritOf, provedMerit } from "./weighing.js";

interface Entry {
  readonly structure: Structure;
  readonly point: readonly number[];
  readonly merit: Merit;
  readonly branches: readonly Branch[];
}

interface Seeded {
  readonly structure: Structure;
  readonly seeds: readonly (readonly number[])[];
}

/** Maps the unit cube onto the part of it that a population may use. */
type Placing = (point: readonly number[]) => readonly number[];

interface Entrant {
  readonly structure: Structure;
  readonly place: Placing;
  readonly population: Population;
}

export interface SearchRules {
  readonly isPooled: boolean;
  /** A cost that a design of this structure can't go below. */
  readonly leastCost?: (structure: Structure) => number;
  /** That of a design which is known to meet the goal. */
  readonly costToBeat?: number;
}

const MOST_STRUCTURES = 90;
/** Each round keeps a share of the entrants, or a least number, and gives them so many generations for each of their dimensions. */
const ROUNDS: readonly { share: number; least: number; generations: number; climbs: boolean }[] = [
  { share: 1, least: 0, generations: 3, climbs: false },
  { share: 0.25, least: 4, generations: 7, climbs: false },
  { share: 0, least: 3, generations: 14, climbs: false },
  { share: 0, least: 2, generations: 10, climbs: true },
];
const FINALISTS = 2;
const MOST_ROOM = 0.1;
const SMALL = 0.25;
/**
 * A branch that shrinks to nothing is always safe, and draws a population away from the narrow range in which
 * it works as a filter. So a second population keeps every tuned branch of some size, just below a harmonic.
 */
const [FILTER_POSITION, FILTER_SIZE] = [0.75, 0.17];

/**
 * The search where the inner problem is not linear: on a grid, with losses, for a goal, or for the worst power
 * factor. Each structure gets a population; they compete in rounds, and the leaders seed the structures with one branch more.
 * Returns the best few designs of each element count.
 */
export function searchToOrder(
  job: Job,
  { isPooled, leastCost, costToBeat = Infinity }: SearchRules,
): (readonly Branch[])[] {
  const { maxElements } = job.settings;
  const { effort } = job.site;
  const isSpent = effort.budget(job.searchBudget);
  const space = new Space(job);
  const random = seededRandom();

  const rankerOf =
    (structure: Structure, place: Placing, estimate: Estimate): Ranker =>
    (point, rival) =>
      meritOf(job, space.branchesOf(structure, place(point)), { estimate, isPooled, rival });

  function entrantsOf({ structure, seeds }: Seeded): Entrant[] {
    const entrant = (place: Placing, start: Seeded["seeds"]): Entrant => ({
      structure,
      place,
      population: new Population(
        space.dimensionOf(structure),
        start,
        rankerOf(structure, place, { climbs: false, room: ROOM }),
        random,
      ),
    });
    const floors = structure.gaps.flatMap((gap) =>
      space.slots[gap].isHighPass ? [0, 0, 0] : [FILTER_POSITION, FILTER_SIZE],
    );
    const asFilters: Placing = (point) =>
      point.map((each, at) => (floors[at] ? floors[at] + (1 - floors[at]) * each : each));
    return [entrant((point) => point, seeds), ...(floors.some(Boolean) ? [entrant(asFilters, [])] : [])];
  }

  function run(field: Entrant[]): Entry[] {
    for (const { share, least, generations, climbs } of ROUNDS) {
      const running = field.splice(0, Math.max(least, share * field.length));
      for (const { structure, place, population } of running) {
        if (isSpent() && !climbs) break;
        if (climbs) population.rankBy(rankerOf(structure, place, { climbs, room: ROOM }));
        if (!isSpent()) population.evolve(generations * space.dimensionOf(structure));
      }
      field.unshift(
        ...running.sort((a, b) => compareMerits(a.population.best.merit, b.population.best.merit)),
      );
    }
    return field.map((entrant, at) => (at === 0 ? proved(entrant) : entryOf(entrant)));
  }

  function entryOf({ structure, place, population: { best } }: Entrant): Entry {
    const point = place(best.point);
    return { structure, point, merit: best.merit, branches: inOrder(space.branchesOf(structure, point)) };
  }

  /** Where the proof fails a leader that the estimate passed, its population goes on with more room. */
  function proved(entrant: Entrant, room = ROOM): Entry {
    const { structure, place, population } = entrant;
    const entry = entryOf(entrant);
    if (!isFeasible(entry.merit) || entry.merit.cost >= costToBeat) return entry;
    const merit = provedMerit(job, entry.branches);
    if (isFeasible(merit) || room > MOST_ROOM) return { ...entry, merit };
    population.rankBy(rankerOf(structure, place, { climbs: true, room: 3 * room }));
    population.evolve(10 * space.dimensionOf(structure));
    return proved(entrant, 3 * room);
  }

  const levels: Entry[][] = [[{ structure: EMPTY, point: [], merit: WORST, branches: [] }]];
  for (let count = 1; count <= maxElements && !isSpent(); count++) {
    const hopeful = grown(space, levels[count - 1], levels[count - 2] ?? []).filter(
      ({ structure }) => (leastCost?.(structure) ?? -Infinity) < costToBeat,
    );
    const level = run(hopeful.flatMap((each) => (isSpent() ? [] : entrantsOf(each))));
    if (level.length > 0 && isFeasible(level[0].merit))
      costToBeat = Math.min(costToBeat, level[0].merit.cost);
    levels.push(level);
    effort.reach((count / maxElements) ** 3);
  }
  if (isSpent()) job.cutShort.add("branches");
  return levels.slice(1).flatMap((level) => level.slice(0, FINALISTS).map(({ branches }) => branches));
}

/** The structures that have a single element more than one of `lastLevel`, or a tuned branch more than one before. */
function grown(space: Space, lastLevel: readonly Entry[], levelBefore: readonly Entry[]): Seeded[] {
  const seeded = new Map<string, Seeded>();
  function offer(structure: Structure, point: readonly number[], at: number, additions: number[][]): void {
    const earlier = seeded.get(keyOf(structure))?.seeds ?? [];
    const seeds = [...earlier, ...additions.map((addition) => point.toSpliced(at, 0, ...addition))];
    seeded.set(keyOf(structure), { structure, seeds });
  }
  for (const { structure, point } of lastLevel.slice(0, MOST_STRUCTURES / 3)) {
    for (const larger of withSingles(structure, space.allowsInductor)) {
      const at = larger.capacitor === structure.capacitor ? point.length : space.offsetOf(structure);
      offer(larger, point, at, [[0], [SMALL]]);
    }
  }
  for (const [place, { structure, point }] of levelBefore.entries()) {
    if (seeded.size > MOST_STRUCTURES && place > 1) break;
    space.slots.forEach((slot, gap) => {
      if (structure.gaps.length === 0 && !slot.mayBeLowest) return;
      const [larger, index] = withResonance(structure, gap);
      const additions = [
        [0.5, 0, 0.5],
        [0.5, SMALL, 0.5],
        [0.9, SMALL, 0.5],
      ];
      offer(
        larger,
        point,
        space.offsetOf(larger, index),
        additions.map((each) => each.slice(0, widthOf(slot))),
      );
    });
  }
  return [...seeded.values()];
}
