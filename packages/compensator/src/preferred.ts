import { CpckitError } from "@cpckit/core";
import type { Judge } from "./assess/judge.js";
import { elementCount, resonanceOf, withLosses, type Branch } from "./branch.js";
import { gapsOf } from "./margin.js";
import type { Search } from "./methods/best.js";
import type { Settings } from "./options.js";
import { omegaOf, type Plant } from "./plant.js";
import { compareRanks, type Rank } from "./search/evolution.js";
import { rankOf } from "./search/merit.js";

const E24 = [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91];
const MOST_COMBINATIONS = 20_000;

/** The `each` preferred values below a value, and as many above it. */
function neighbours(value: number, series: NonNullable<Settings["series"]>, each: number): number[] {
  const decade = Math.floor(Math.log10(value)) - 1;
  const steps = E24.filter((_, index) => index % (24 / Number(series.slice(1))) === 0);
  const values = [-1, 0, 1].flatMap((shift) => steps.map((step) => Number(`${step}e${decade + shift}`)));
  const above = values.findIndex((preferred) => preferred > value);
  return values.slice(above - each, above + each);
}

/**
 * The combination of preferred values near a design that does best. Rounding each part on its own would move
 * a resonance by up to a fifth; here L and C can err in opposite directions.
 */
export function roundToSeries(
  plant: Plant,
  branches: readonly Branch[],
  settings: Settings,
  judge: Judge,
): readonly Branch[] {
  const { series, margin, reactorQ } = settings;
  if (!series) return branches;
  const omega = omegaOf(plant);
  const gaps = gapsOf(plant, margin);
  const keepsMargin = (branch: Branch): boolean =>
    gaps.some(
      ({ low, high, above }) =>
        resonanceOf(branch) >= low * omega && (resonanceOf(branch) <= high * omega || above === Infinity),
    );
  // A detuning is chosen for the side of each harmonic that it puts the resonance on.
  const keepsDetuning = (branch: Branch): boolean => {
    const [order, wanted] = [resonanceOf(branch) / omega, 1 / Math.sqrt(settings.detuning)];
    return Math.floor(order) === Math.floor(wanted) && Math.abs(order / wanted - 1) < 0.12;
  };
  const isDetuned = settings.method === "detuned";
  const choices = branches.map(({ inductance, capacitance }) => {
    const each = inductance && capacitance ? 2 : 1;
    const all: Branch[] = (inductance ? neighbours(inductance, series, isDetuned ? 4 : each) : [0]).flatMap(
      (l) =>
        (capacitance ? neighbours(capacitance, series, each) : [0]).map((c) =>
          withLosses({ ...(l && { inductance: l }), ...(c && { capacitance: c }) }, omega, reactorQ),
        ),
    );
    const allowed = all.filter(isDetuned ? keepsDetuning : keepsMargin);
    if (isDetuned && allowed.length === 0)
      throw new CpckitError(`No values of ${series} come near this detuning. Use a finer series, or none.`);
    return allowed.length > 0 ? allowed : all;
  });

  let best: { branches: readonly Branch[]; rank: Rank } = {
    branches: choices.map(([first]) => first),
    rank: [Infinity, 0, 0, 0],
  };
  // The cap on the rating is a rule of `best` alone.
  const rules = {
    ...settings,
    maxRating: (settings.method ?? "best") === "best" ? settings.maxRating : Infinity,
  };
  function consider(candidate: readonly Branch[]): boolean {
    const rank = rankOf(candidate, judge, rules, false, best.rank);
    const isBetter = rank !== undefined && compareRanks(rank, best.rank) < 0;
    if (isBetter) best = { branches: candidate, rank };
    return isBetter;
  }

  if (choices.reduce((count, { length }) => count * length, 1) <= MOST_COMBINATIONS) {
    choices
      .reduce<Branch[][]>(
        (partial, options) => partial.flatMap((chosen) => options.map((option) => [...chosen, option])),
        [[]],
      )
      .forEach(consider);
    return best.branches;
  }
  // Too many to try: round one branch at a time with the rest as they are, and go round until nothing improves.
  best = { ...best, branches };
  for (let round = 0, improved = true; improved && round < 20; round++) {
    improved = false;
    choices.forEach((options, at) => {
      if (round === 0) best = { branches: best.branches.with(at, options[0]), rank: [Infinity, 0, 0, 0] };
      for (const option of options) improved = consider(best.branches.with(at, option)) || improved;
    });
  }
  return best.branches;
}

/** Rounding can break a rule of `best` or miss its goal. Then one of the other designs, rounded, may do better. */
export function roundBest(
  plant: Plant,
  { branches, steps }: Search,
  settings: Settings,
  judge: Judge,
): readonly Branch[] {
  if (!settings.series) return branches;
  const ranked = [...new Set([branches, ...steps])].map((design) => {
    const rounded = roundToSeries(plant, design, settings, judge);
    const [broken = Infinity, shortfall = 0, excess = 0, cost = 0] =
      rankOf(rounded, judge, settings, false) ?? [];
    const price = settings.goal
      ? cost * (1 + 0.005 * elementCount(rounded))
      : cost + settings.minGain * elementCount(rounded);
    return { rounded, rank: [broken, shortfall, excess, price] };
  });
  return ranked.reduce((a, b) => (compareRanks(b.rank, a.rank) < 0 ? b : a)).rounded;
}
