import { CpckitError } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import { elementCount, inOrder, resonanceOf, withLosses } from "@cpckit/site/internal";
import type { Job } from "../job/job.js";
import { neighbours } from "../parts/preferred.js";
import { compareMerits, WORST } from "../search/merit.js";
import { gapsOf } from "../synthesis/margin.js";
import type { Search } from "../synthesis/search-result.js";
import { slotsOf } from "./slots.js";
import { meritOf, provedMerit } from "./weighing.js";

const MOST_COMBINATIONS = 20_000;

/**
 * The combination of preferred values near a design that does best. Rounding each part on its own would move
 * a resonance by up to a fifth; here L and C can err in opposite directions.
 */
export function roundToSeries(job: Job, branches: readonly Branch[]): readonly Branch[] {
  const { site, settings } = job;
  const { series, margin, reactorQ } = settings;
  if (!series) return branches;
  const omega = site.omega;
  const gaps =
    settings.method === "best"
      ? slotsOf(site, settings).filter(({ isHighPass }) => !isHighPass)
      : gapsOf(site, margin);
  const keepsMargin = (branch: Branch): boolean =>
    branch.dampingResistance !== undefined ||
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
  const choices = branches.map(({ inductance, capacitance, dampingResistance }) => {
    const each = inductance && capacitance ? 2 : 1;
    const all: Branch[] = (inductance ? neighbours(inductance, series, isDetuned ? 4 : each) : [0]).flatMap(
      (l) =>
        (capacitance ? neighbours(capacitance, series, each) : [0]).map((c) =>
          withLosses(
            { inductance: l || undefined, capacitance: c || undefined, dampingResistance },
            omega,
            reactorQ,
          ),
        ),
    );
    const allowed = all.filter(isDetuned ? keepsDetuning : keepsMargin);
    if (isDetuned && allowed.length === 0)
      throw new CpckitError(`No values of ${series} come near this detuning. Use a finer series, or none.`);
    return allowed.length > 0 ? allowed : all;
  });

  let best = { branches: choices.map(([first]) => first) as readonly Branch[], merit: WORST };
  function consider(candidate: readonly Branch[]): boolean {
    const merit = meritOf(job, candidate, { rival: best.merit });
    const isBetter = merit !== undefined && compareMerits(merit, best.merit) < 0;
    if (isBetter) best = { branches: candidate, merit };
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
      if (round === 0) best = { branches: best.branches.with(at, options[0]), merit: WORST };
      for (const option of options) improved = consider(best.branches.with(at, option)) || improved;
    });
  }
  return best.branches;
}

/**
 * Rounding can break a rule of `best` or miss its goal. Then one of the other designs, rounded, may do better. With a
 * goal the steps are rounded too, so that their verdicts are those of what can be ordered.
 */
export function roundBest(job: Job, search: Search): Search {
  const { series, goal, minGain } = job.settings;
  if (!series) return search;
  const ranked = [...new Set([search.branches, ...search.steps])].map((design) => {
    const rounded = inOrder(roundToSeries(job, design));
    const [merit, count] = [provedMerit(job, rounded), elementCount(rounded)];
    const cost = goal ? merit.cost * (1 + 0.005 * count) : merit.cost + minGain * count;
    return { rounded, merit: { ...merit, cost } };
  });
  const bestOf = (most: number): readonly Branch[] =>
    ranked
      .filter(({ rounded }) => elementCount(rounded) <= most)
      .reduce((a, b) => (compareMerits(b.merit, a.merit) < 0 ? b : a)).rounded;
  return {
    branches: bestOf(Infinity),
    steps: goal ? search.steps.map((_, most) => bestOf(most)) : search.steps,
  };
}
