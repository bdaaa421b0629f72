import { compareMerits, WORST, type Merit } from "./merit.js";

/** Numbers in [0, 1) that are the same in every run, so that a search is too. */
export function seededRandom(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export interface Individual {
  readonly point: readonly number[];
  readonly merit: Merit;
}

/** Ranks a point. It may return `undefined` as soon as it sees that the point is worse than `rival`. */
export type Ranker = (point: readonly number[], rival?: Merit) => Merit | undefined;

/** Differential evolution in the unit cube. It needs no slopes, so the kinks of a worst case do it no harm. */
export class Population {
  best: Individual;
  private individuals: Individual[];

  constructor(
    dimension: number,
    seeds: readonly (readonly number[])[],
    private ranker: Ranker,
    private readonly random: () => number,
  ) {
    const size = 16 + 4 * dimension;
    const points = Array.from({ length: dimension < 3 ? 12 * size : 3 * size }, () =>
      Array.from({ length: dimension }, random),
    );
    this.individuals = [];
    for (const point of [...seeds, ...points]) {
      const merit = ranker(point, this.individuals[size - 1]?.merit) ?? WORST;
      const place =
        this.individuals.findLastIndex((individual) => compareMerits(individual.merit, merit) <= 0) + 1;
      this.individuals.splice(place, 0, { point, merit });
      this.individuals.splice(size);
    }
    this.best = this.individuals[0];
  }

  /** Ranks the individuals anew, as all later ones will be. */
  rankBy(ranker: Ranker): void {
    this.ranker = ranker;
    this.individuals = this.individuals.map(({ point }) => ({ point, merit: ranker(point) ?? WORST }));
    this.best = this.individuals.reduce((a, b) => (compareMerits(b.merit, a.merit) < 0 ? b : a));
  }

  evolve(generations: number): void {
    const { individuals, random } = this;
    const anyone = (): readonly number[] => individuals[Math.floor(random() * individuals.length)].point;
    const spread = ({ point }: Individual): boolean =>
      point.some((entry, at) => Math.abs(entry - this.best.point[at]) > 1e-8);
    for (let generation = 0; generation < generations && individuals.some(spread); generation++) {
      individuals.forEach((individual, index) => {
        const weight = 0.4 + 0.5 * random();
        const [base, plus, minus] = [random() < 0.25 ? this.best.point : anyone(), anyone(), anyone()];
        const point = individual.point.map((own, at) =>
          random() < 0.9 ? Math.min(1, Math.max(0, base[at] + weight * (plus[at] - minus[at]))) : own,
        );
        const merit = plus === minus ? undefined : this.ranker(point, individual.merit);
        if (!merit || compareMerits(merit, individual.merit) > 0) return;
        individuals[index] = { point, merit };
        if (compareMerits(merit, this.best.merit) < 0) this.best = individuals[index];
      });
    }
  }
}
