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

/** Ranks are compared entry by entry, and lower is better. */
export type Rank = readonly number[];

export function compareRanks(a: Rank, b: Rank): number {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return a[at] < b[at] ? -1 : 1;
  return 0;
}

export interface Member {
  readonly point: readonly number[];
  readonly rank: Rank;
}

/** Ranks a point. It may return `undefined` as soon as it sees that the point is worse than `rival`. */
export type Ranker = (point: readonly number[], rival?: Rank) => Rank | undefined;

/** Differential evolution in the unit cube. It needs no slopes, so the kinks of a worst case do it no harm. */
export class Population {
  best: Member;
  private readonly members: Member[];

  constructor(
    dimension: number,
    seeds: readonly (readonly number[])[],
    private readonly ranker: Ranker,
    private readonly random: () => number,
  ) {
    const size = 16 + 4 * dimension;
    const points = Array.from({ length: dimension < 3 ? 12 * size : 3 * size }, () =>
      Array.from({ length: dimension }, random),
    );
    const ranked = [...seeds, ...points].map((point) => ({ point, rank: ranker(point) ?? [Infinity] }));
    this.members = ranked.sort((a, b) => compareRanks(a.rank, b.rank)).slice(0, size);
    this.best = this.members[0];
  }

  evolve(generations: number): void {
    const { members, random } = this;
    const anyone = (): readonly number[] => members[Math.floor(random() * members.length)].point;
    const spread = ({ point }: Member): boolean =>
      point.some((entry, at) => Math.abs(entry - this.best.point[at]) > 1e-8);
    for (let generation = 0; generation < generations && members.some(spread); generation++) {
      members.forEach((member, index) => {
        const weight = 0.4 + 0.5 * random();
        const [base, plus, minus] = [random() < 0.25 ? this.best.point : anyone(), anyone(), anyone()];
        const point = member.point.map((own, at) =>
          random() < 0.9 ? Math.min(1, Math.max(0, base[at] + weight * (plus[at] - minus[at]))) : own,
        );
        const rank = plus === minus ? undefined : this.ranker(point, member.rank);
        if (!rank || compareRanks(rank, member.rank) > 0) return;
        members[index] = { point, rank };
        if (compareRanks(rank, this.best.rank) < 0) this.best = members[index];
      });
    }
  }
}
