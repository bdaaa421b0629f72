import type { Branch } from "@cpckit/site";
import {
  activeFilterCurrent,
  caseWith,
  elementCount,
  isInductive,
  isStiff,
  meterOf,
  MOST_GAIN_FROM_LOSSES,
  nonActivePowerOf,
  trialOf,
  wantedPowerFactor,
  type Job,
} from "@cpckit/site/internal";
import { STOCK } from "../parts/catalogue.js";
import { priceToOrder } from "../parts/prices.js";
import { compareMerits, isFeasible, type Merit } from "../search/merit.js";
import { firstHarmonic } from "./practice.js";
import { race } from "./race.js";
import type { Search } from "./search-result.js";
import { Sizing, susceptanceFor } from "./sizing.js";
import { slotsOf } from "./slots.js";
import { branchCount, type Structure } from "./structure.js";
import { priceOf, provedMerit } from "./weighing.js";

const MOST_LOADS_IN_A_RACE = 20;

interface Candidate {
  readonly branches: readonly Branch[];
  readonly merit: Merit;
}

const candidateOf = (job: Job, branches: readonly Branch[]): Candidate => ({
  branches,
  merit: provedMerit(job, branches),
});
const cheapestOf = (candidates: readonly Candidate[]): number =>
  Math.min(...candidates.map(({ merit }) => (isFeasible(merit) ? merit.cost : Infinity)));
const takesBank = ({ plant }: Job): boolean => !isStiff(plant) && isInductive(plant);

/** No bank, and the stock banks that pass; they serve most plants. The `unfit` ones reach only the power factor. */
function stockCandidatesOf(job: Job): { candidates: Candidate[]; unfit: Branch[][] } {
  const [candidates, unfit]: [Candidate[], Branch[][]] = [[candidateOf(job, [])], []];
  for (const detuning of takesBank(job) && cheapestOf(candidates) > 0 ? readyDetunings(job) : []) {
    const sizing = new Sizing(job, detuning);
    const least = sizing.forPowerFactor();
    if (least === undefined) continue;
    // The plain capacitor is also the best that one element can do.
    if (detuning > 0 && least > 0 && priceOf(trialOf(job, sizing.bankOf(least))) >= cheapestOf(candidates))
      continue;
    const bank = sizing.forGoal(least);
    if (bank) candidates.push(candidateOf(job, bank));
    else if (least > 0) unfit.push(sizing.bankOf(least));
  }
  return { candidates, unfit };
}

/** The cheapest stock bank that passes, or else the first that reaches the power factor. */
export function designFromStock(job: Job): readonly Branch[] {
  const { candidates, unfit } = stockCandidatesOf(job);
  const cheapest = cheapestOf(candidates);
  return (
    candidates.find(({ merit }) => isFeasible(merit) && merit.cost === cheapest)?.branches ?? unfit[0] ?? []
  );
}

/** `best` with a goal: the design of lowest price that meets it, or else the best attempt. */
export function designForGoal(job: Job): Search {
  const { settings } = job;
  const weighed = (branches: readonly Branch[]): Candidate => candidateOf(job, branches);
  const { candidates, unfit } = stockCandidatesOf(job);
  const cheapest = (): number => cheapestOf(candidates);
  const isBank = takesBank(job);
  const leastCost = isBank ? leastCostOn(job) : () => 0;
  // Each candidate takes a load flow, whose work grows with the square of the loads.
  const mayRace = (job.plant.network?.loads.length ?? 0) <= MOST_LOADS_IN_A_RACE;
  if (mayRace && leastCost({ capacitor: false, inductor: false, gaps: [0] }) < cheapest())
    candidates.push(
      ...race(job, { isPooled: true, leastCost, costToBeat: isBank ? cheapest() : Infinity }).map(weighed),
    );
  if (cheapest() === Infinity) candidates.push(...unfit.map(weighed));
  if (mayRace && !candidates.some(({ merit }) => merit.broken + merit.shortfall === 0))
    candidates.push(...race(job, { isPooled: false }).map(weighed));
  const ranked = cheapest() === Infinity ? byFilterCurrent(job, candidates) : candidates;

  const steps = Array.from({ length: settings.maxElements + 1 }, (_, most) =>
    choose(
      job,
      ranked.filter(({ branches }) => elementCount(branches) <= most),
    ),
  );
  return { branches: steps[settings.maxElements], steps };
}

/** The stock detunings that keep the rules of `best`, and 0 for a plain capacitor. */
function readyDetunings({ plant, settings }: Job): number[] {
  const slots = slotsOf(plant, settings).filter(({ mayBeLowest, isHighPass }) => mayBeLowest && !isHighPass);
  const fits = (detuning: number): boolean =>
    slots.some(({ low, high }) => detuning <= low ** -2 && detuning >= high ** -2);
  return [...(settings.maxElements > 1 ? STOCK.map(({ detuning }) => detuning).filter(fits) : []), 0];
}

/** A design gives at least the reactive power that the goal's power factor takes, and a reactor lifts its capacitor. */
function leastCostOn(job: Job): (structure: Structure) => number {
  const wanted = wantedPowerFactor(job.settings) - MOST_GAIN_FROM_LOSSES;
  const susceptance = wanted > 0 ? susceptanceFor(job, wanted, "lagging") : 0;
  const plain = susceptance > 0 ? new Sizing(job, 0).bankOf(susceptance) : [];
  const { site, bus } = job;
  const sag = meterOf(site, caseWith(site, plain), site.bankBus).voltageSquare;
  const least = (Math.max(susceptance, 0) * sag * bus.voltage ** 2) / bus.phases / nonActivePowerOf(job);
  const lift = 1 / (1 - firstHarmonic(job.plant) ** -2);
  return (structure) => least * priceToOrder(branchCount(structure)) * (structure.capacitor ? 1 : lift);
}

/**
 * Where limits break on a grid, the best attempt is the one that leaves an active filter the least to do. A sharply
 * tuned branch may come nearer to the limits, but it would swallow what the filter injects.
 */
function byFilterCurrent(job: Job, candidates: readonly Candidate[]): readonly Candidate[] {
  if (isStiff(job.plant)) return candidates;
  return candidates.map(({ branches, merit }) => {
    const current = merit.excess > 0 && merit.broken === 0 ? activeFilterCurrent(trialOf(job, branches)) : 0;
    // It counts by its ratio to other currents, down to a hundredth of the demand.
    return {
      branches,
      merit: { ...merit, excess: Math.log1p((100 * current) / job.standard.demandCurrent) || merit.excess },
    };
  });
}

/** Among the designs that are as good as the best, or nearly as close to a goal that all miss: the cheapest. */
function choose({ plant }: Job, candidates: readonly Candidate[]): readonly Branch[] {
  const best = candidates.reduce((a, b) => (compareMerits(b.merit, a.merit) < 0 ? b : a)).merit;
  const near = candidates.filter(
    ({ merit }) =>
      merit.broken <= best.broken &&
      merit.shortfall <= (best.shortfall && best.shortfall + 1e-4) &&
      merit.excess <= (best.excess && best.excess + 0.1),
  );
  const lowest = Math.min(...near.map(({ merit }) => merit.cost));
  // On a grid the price counts the branches. On a stiff supply a further element must save 1 %, and so must a resistor.
  const partsOf = ({ branches }: Candidate): number =>
    (isStiff(plant) ? elementCount(branches) : 0) +
    branches.filter(({ dampingResistance }) => dampingResistance).length;
  return near
    .filter(({ merit }) => merit.cost <= 1.01 * lowest)
    .reduce((a, b) => ((partsOf(b) - partsOf(a) || b.merit.cost - a.merit.cost) < 0 ? b : a)).branches;
}
