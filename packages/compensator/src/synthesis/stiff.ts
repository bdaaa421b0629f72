import { descend } from "../search/descent.js";
import type { Inner } from "../search/least-squares.js";
import { CAPACITOR, INDUCTOR } from "./columns.js";
import { orderIn, type Gap } from "./margin.js";
import { branchCount, EMPTY, keyOf, withResonance, withSingles, type Structure } from "./structure.js";

/** A structure with a position in its gap for each resonance, and the logarithm of the loss there. */
export interface Tuning {
  readonly structure: Structure;
  readonly positions: readonly number[];
  readonly value: number;
}

const STARTS = [0, 0.2, 0.5, 0.8, 1];
const ROUGH = 1e-4;
const FINE = 1e-11;
/** Solves of the inner problem, times its rows, for each element count. Small studies are searched in full. */
const EFFORT = 1.5e6;

/** The outer search on a stiff supply: which gaps hold resonances, and where in them. */
export class StiffSearch {
  constructor(
    private readonly problem: Inner,
    private readonly gaps: readonly Gap[],
    private readonly allowsInductor: boolean,
  ) {}

  resonancesOf({ capacitor, inductor, gaps }: Structure, positions: readonly number[]): number[] {
    const resonances = gaps.map((gap, at) => orderIn(this.gaps[gap], positions[at]));
    if (capacitor) resonances.push(CAPACITOR);
    if (inductor) resonances.push(INDUCTOR);
    return resonances;
  }

  /** The best few tunings of each element count. Each count grows from the two before it. */
  run(maxElements: number, onProgress?: (done: number) => void): Tuning[][] {
    const width = Math.max(
      8,
      Math.min(400, Math.round(EFFORT / (this.problem.work * this.gaps.length * STARTS.length))),
    );
    const levels: Tuning[][] = [[this.at(EMPTY, [])]];
    for (let count = 1; count <= maxElements; count++) {
      const grown = [
        ...levels[count - 1].flatMap(({ structure, positions }) =>
          withSingles(structure, this.allowsInductor).map((larger) => this.at(larger, positions)),
        ),
        ...(levels[count - 2] ?? []).flatMap((parent) => this.withOneMore(parent)),
      ];
      const starts = leaders(grown, 2 * width, 2);
      const level = leaders(
        starts.map((tuning) => this.refine(tuning, ROUGH)),
        width,
        1,
      );
      levels.push(
        leaders([...level.slice(0, 4).map((tuning) => this.polish(tuning)), ...level.slice(4)], width, 1),
      );
      onProgress?.((count / maxElements) ** 2);
    }
    return levels.map((level) => level.slice(0, 6));
  }

  refine({ structure, positions }: Tuning, tolerance = FINE): Tuning {
    let loss = 0;
    const evaluate = (point: readonly number[]): number =>
      Math.log((loss = this.problem.solve(this.resonancesOf(structure, point)) + 1e-20));
    const gradient = (point: readonly number[]): number[] =>
      point.map((position, at) => {
        const step = position > 0.5 ? -1e-7 : 1e-7;
        return this.problem.change(at, orderIn(this.gaps[structure.gaps[at]], position + step)) / step / loss;
      });
    const { point, value } = descend(positions, evaluate, gradient, tolerance);
    return { structure, positions: point, value };
  }

  private at(structure: Structure, positions: readonly number[]): Tuning {
    // With a rating that is linear in the sizes, no optimum needs more branches than there are harmonics.
    const isNeeded = branchCount(structure) <= this.problem.mostUseful;
    return {
      structure,
      positions,
      value: isNeeded
        ? Math.log(this.problem.solve(this.resonancesOf(structure, positions)) + 1e-20)
        : Infinity,
    };
  }

  /** For each gap, the tuning with one more resonance at the best of a few places in it. */
  private withOneMore({ structure, positions }: Omit<Tuning, "value">): Tuning[] {
    return this.gaps.map((_, gap) => {
      const [larger, index] = withResonance(structure, gap);
      return STARTS.map((start) => this.at(larger, positions.toSpliced(index, 0, start))).reduce((a, b) =>
        b.value < a.value ? b : a,
      );
    });
  }

  /** Takes each resonance out and puts it back anywhere, for as long as that helps. */
  private polish(start: Tuning): Tuning {
    let best = this.refine(start);
    for (let index = 0, rounds = 0; index < best.positions.length && rounds < 30; index++) {
      const rest = {
        structure: { ...best.structure, gaps: best.structure.gaps.toSpliced(index, 1) },
        positions: best.positions.toSpliced(index, 1),
      };
      const [moved] = leaders(
        leaders(this.withOneMore(rest), 4, 1).map((tuning) => this.refine(tuning, ROUGH)),
        1,
        1,
      );
      if (!(moved?.value < best.value - 1e-7)) continue;
      [best, index] = [this.refine(moved), -1];
      rounds++;
    }
    return best;
  }
}

/** The best `most` tunings, with at most `each` of one structure. */
function leaders(tunings: Tuning[], most: number, each: number): Tuning[] {
  const counts = new Map<string, number>();
  const result: Tuning[] = [];
  for (const tuning of tunings.filter(({ value }) => value < Infinity).sort((a, b) => a.value - b.value)) {
    const key = keyOf(tuning.structure);
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    if (count < each && result.push(tuning) === most) break;
  }
  return result;
}
