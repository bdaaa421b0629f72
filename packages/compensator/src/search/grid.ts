import type { Judge } from "../assess/judge.js";
import { withLosses, type Branch } from "../branch.js";
import { gapsOf, orderIn } from "../margin.js";
import type { Settings } from "../options.js";
import { fundamentalVoltage, hasDc, omegaOf, type Plant } from "../plant.js";
import { CAPACITOR, INDUCTOR, shape, toBranch } from "./columns.js";
import { compareRanks, Population, seededRandom, type Rank, type Ranker } from "./evolution.js";
import { rankOf } from "./merit.js";
import { branchCount, EMPTY, keyOf, withResonance, withSingles, type Structure } from "./structure.js";

/** A point holds a position and a size for each resonance, then the sizes of the capacitor and the inductor. */
interface Entry {
  readonly structure: Structure;
  readonly point: readonly number[];
  readonly rank: Rank;
}

/** Maps the unit cube onto the part of it that a population may use. */
type Placing = (point: readonly number[]) => readonly number[];

interface Entrant {
  readonly structure: Structure;
  readonly place: Placing;
  readonly population: Population;
}

const MOST_STRUCTURES = 90;
/** Each round of the race keeps this share of the structures, and gives them this many generations a dimension. */
const RACE = [
  [1, 6],
  [0.4, 15],
  [0.1, 70],
];
const SMALL = 0.25;
/**
 * A branch that shrinks to nothing is always safe, and draws a population away from the narrow range in which
 * it works as a filter. So a second population keeps every tuned branch of some size, just below a harmonic.
 */
const [FILTER_POSITION, FILTER_SIZE] = [0.75, 0.17];

/**
 * The search where the inner problem is not linear: on a grid, with losses, or for a goal. Each structure
 * gets a population; they race, and the leaders seed the structures with one branch more.
 * Returns the best few designs of each element count.
 */
export function searchGrid(plant: Plant, settings: Settings, judge: Judge, pooled: boolean): Branch[][] {
  const omega = omegaOf(plant);
  const gaps = gapsOf(plant, settings.margin);
  const random = seededRandom();
  const largest = (Math.min(settings.maxRating, 20) * judge.nonActivePower) / fundamentalVoltage(plant) ** 2;

  function branchesOf({ capacitor, inductor, gaps: places }: Structure, point: readonly number[]): Branch[] {
    // The cube gives small branches their due, and the size is the susceptance at the fundamental.
    const branch = (resonance: number, size: number): Branch =>
      withLosses(
        toBranch(resonance, (largest * (size ** 3 + 1e-7)) / Math.abs(shape(resonance, 1)), omega),
        omega,
        settings.reactorQ,
      );
    const branches = places.map((gap, at) => branch(orderIn(gaps[gap], point[2 * at]), point[2 * at + 1]));
    if (capacitor) branches.push(branch(CAPACITOR, point[2 * places.length]));
    if (inductor) branches.push(branch(INDUCTOR, point[point.length - 1]));
    return branches;
  }

  const levels: Entry[][] = [[{ structure: EMPTY, point: [], rank: [] }]];
  for (let count = 1; count <= settings.maxElements; count++) {
    const seeded = new Map<string, { structure: Structure; seeds: number[][] }>();
    const offer = (structure: Structure, seeds: number[][]): void => {
      const entry = seeded.get(keyOf(structure)) ?? { structure, seeds: [] };
      entry.seeds.push(...seeds);
      seeded.set(keyOf(structure), entry);
    };
    for (const { structure, point } of (levels[count - 1] ?? []).slice(0, MOST_STRUCTURES / 3)) {
      for (const larger of withSingles(structure, !hasDc(plant))) {
        const index = larger.capacitor === structure.capacitor ? point.length : 2 * structure.gaps.length;
        offer(
          larger,
          [0, SMALL].map((size) => point.toSpliced(index, 0, size)),
        );
      }
    }
    for (const [place, { structure, point }] of (levels[count - 2] ?? []).entries()) {
      if (seeded.size > MOST_STRUCTURES && place > 1) break;
      gaps.forEach((_, gap) => {
        const [larger, index] = withResonance(structure, gap);
        offer(
          larger,
          [
            [0.5, 0],
            [0.5, SMALL],
            [0.9, SMALL],
          ].map((pair) => point.toSpliced(2 * index, 0, ...pair)),
        );
      });
    }

    const field = [...seeded.values()].flatMap(({ structure, seeds }) => {
      const entrant = (place: Placing, start: number[][]): Entrant => {
        const ranker: Ranker = (point, rival) =>
          rankOf(branchesOf(structure, place(point)), judge, settings, pooled, rival);
        return {
          structure,
          place,
          population: new Population(branchCount(structure) + structure.gaps.length, start, ranker, random),
        };
      };
      const asFilters: Placing = (point) =>
        point.map((each, at) =>
          at >= 2 * structure.gaps.length
            ? each
            : at % 2 === 0
              ? FILTER_POSITION + (1 - FILTER_POSITION) * each
              : FILTER_SIZE + (1 - FILTER_SIZE) * each,
        );
      return [
        entrant((point) => point, seeds),
        ...(structure.gaps.length > 0 ? [entrant(asFilters, [])] : []),
      ];
    });
    for (const [share, generations] of RACE) {
      for (const { population } of field.slice(0, Math.max(4, share * field.length)))
        population.evolve(generations * count);
      field.sort((a, b) => compareRanks(a.population.best.rank, b.population.best.rank));
    }
    levels.push(
      field.map(({ structure, place, population: { best } }) => ({
        structure,
        point: place(best.point),
        rank: best.rank,
      })),
    );
    settings.onProgress?.((count / settings.maxElements) ** 3);
  }
  return levels.flatMap((level) =>
    level.slice(0, 3).map(({ structure, point }) => branchesOf(structure, point)),
  );
}
