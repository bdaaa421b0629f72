import { complex, magnitude, sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  activeFilterCurrent,
  drawsHarmonics,
  elementCount,
  idealSusceptance,
  isInductive,
  leading,
  MOST_GAIN_FROM_LOSSES,
  oncePer,
  scaled,
  tangentOf,
  transformerLoad,
  wantedPowerFactor,
} from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import { STOCK } from "../job/catalogue.js";
import { caseWith, nonActivePowerOf, type Job } from "../job/job.js";
import { priceToOrder } from "../parts/prices.js";
import { compareMerits, isFeasible, type Merit } from "../search/merit.js";
import { firstCrossing } from "../search/scalar.js";
import type { Search } from "../synthesis/search-result.js";
import { branchCount, type Structure } from "../synthesis/structure.js";
import { Sizing, susceptanceFor } from "./fixed-size.js";
import { firstHarmonic } from "./practice.js";
import { slotsOf } from "./slots.js";
import { searchToOrder } from "./to-order.js";
import { mayPass, priceOf, provedMerit } from "./weighing.js";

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
const takesBank = ({ site }: Job): boolean => !site.isStiff && isInductive(site);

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

/** On a grid the components shift a little with the voltage, and so the ceiling is not exact. */
const PAST_CEILING = 0.02;

/** A bank that is as large as a rule allows stays this far within it, for the tolerances of its parts. */
const SHORT_OF_RULE = 0.97;

/** No symmetrical bank reaches the goal's power factor, however it is tuned. A tuned one does take up generated current. */
function isOverCeiling({ site, settings, bare }: Job): boolean {
  const { powerFactorCeiling, power } = bare();
  const ceiling = drawsHarmonics(site)
    ? Math.abs(power.active) / Math.hypot(power.active, power.unbalanced ?? 0)
    : powerFactorCeiling;
  return wantedPowerFactor(settings) > (ceiling ?? 0) + PAST_CEILING;
}

/** The rules that a bank breaks by its size alone, however it is tuned. */
const OF_SIZE = [leading, transformerLoad];

/** The best attempt at a goal that is out of reach is worth no search: it is a stock bank, as large as it may be. */
function highestFromStock(job: Job): Branch[][] {
  return readyDetunings(job).map((detuning) => {
    const sizing = new Sizing(job, detuning);
    const highest = sizing.forHighest();
    const isOver = (size: number): boolean => !mayPass(trialOf(job, sizing.bankOf(size)), OF_SIZE);
    const over = firstCrossing(isOver, highest, { steps: 8, halvings: 16 });
    return sizing.bankOf(over ? SHORT_OF_RULE * over : highest);
  });
}

/** The least capacitor that any bank must be equal to, to reach the goal's power factor. */
function leastBankFor(job: Job): Branch[] {
  const { active, unbalanced = 0 } = job.bare().power;
  const wanted = wantedPowerFactor(job.settings) - MOST_GAIN_FROM_LOSSES;
  // The unbalanced current stays, and takes its part of what the goal allows.
  const slope = Math.sqrt(
    Math.max(0, tangentOf(wanted) ** 2 - (((1 - PAST_CEILING) * unbalanced) / active) ** 2),
  );
  const susceptance = wanted > 0 ? susceptanceFor(job, 1 / Math.hypot(1, slope), "lagging") : 0;
  return susceptance > 0 ? new Sizing(job, 0).bankOf(susceptance) : [];
}

/** Every fixed bank that reaches the goal makes the plant lead at a lighter load, or overloads a transformer. */
export const isTooLarge = oncePer((job: Job): boolean => {
  const least = takesBank(job) ? leastBankFor(job) : [];
  if (least.length === 0) return false;
  // Where the bank lifts its voltage, a smaller one gives the same output.
  const lift = Math.max(1, voltageWith(job, least) / (job.bus.voltage / Math.sqrt(job.bus.phases)));
  return !mayPass(trialOf(job, [scaled(least[0], lift ** -2)]), OF_SIZE);
});

const voltageWith = (job: Job, bank: readonly Branch[]): number =>
  magnitude(caseWith(job, bank).fundamental?.voltageAt(job.placement.bus) ?? complex(0));

/** The search for a best attempt gets this share of the budget that the search for a design has had. */
const FOR_AN_ATTEMPT = 1 / 3;

/** `best` with a goal: the design of lowest price that meets it, or else the best attempt. */
export function designForGoal(job: Job): Search {
  const { settings } = job;
  const weighed = (branches: readonly Branch[]): Candidate => candidateOf(job, branches);
  const { candidates, unfit } = stockCandidatesOf(job);
  const cheapest = (): number => cheapestOf(candidates);
  const isBank = takesBank(job);
  const leastCost = isBank ? leastCostOn(job) : () => 0;
  const isOutOfReach = isBank && (isOverCeiling(job) || isTooLarge(job));
  if (!isOutOfReach && leastCost({ capacitor: false, inductor: false, gaps: [0] }) < cheapest())
    candidates.push(
      ...searchToOrder(job, { isPooled: true, leastCost, costToBeat: isBank ? cheapest() : Infinity }).map(
        weighed,
      ),
    );
  if (cheapest() === Infinity) candidates.push(...unfit.map(weighed));
  if (isOutOfReach) candidates.push(...highestFromStock(job).map(weighed));
  else if (!candidates.some(({ merit }) => merit.broken + merit.shortfall === 0))
    candidates.push(
      ...searchToOrder({ ...job, searchBudget: FOR_AN_ATTEMPT * job.searchBudget }, { isPooled: false }).map(
        weighed,
      ),
    );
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
function readyDetunings({ site, settings }: Job): number[] {
  const slots = slotsOf(site, settings).filter(({ mayBeLowest, isHighPass }) => mayBeLowest && !isHighPass);
  const fits = (detuning: number): boolean =>
    slots.some(({ low, high }) => detuning <= low ** -2 && detuning >= high ** -2);
  return [...(settings.maxElements > 1 ? STOCK.map(({ detuning }) => detuning).filter(fits) : []), 0];
}

/** A design gives at least the reactive power that the goal's power factor takes, and a reactor lifts its capacitor. */
function leastCostOn(job: Job): (structure: Structure) => number {
  const { site } = job;
  const plain = leastBankFor(job);
  const least =
    (sum(plain, (branch) => idealSusceptance(branch, site.omega)) * voltageWith(job, plain) ** 2) /
    nonActivePowerOf(job);
  const lift = 1 / (1 - firstHarmonic(job.site) ** -2);
  return (structure) => least * priceToOrder(branchCount(structure)) * (structure.capacitor ? 1 : lift);
}

/**
 * Where limits break on a grid, the best attempt is the one that leaves an active filter the least to do. A sharply
 * tuned branch may come nearer to the limits, but it would swallow what the filter injects.
 */
function byFilterCurrent(job: Job, candidates: readonly Candidate[]): readonly Candidate[] {
  if (job.site.isStiff) return candidates;
  return candidates.map(({ branches, merit }) => {
    const current =
      merit.excess > 0 && merit.broken === 0
        ? activeFilterCurrent(trialOf(job, branches), job.placement.bus)
        : 0;
    // It counts by its ratio to other currents, down to a hundredth of the load's.
    return {
      branches,
      merit: {
        ...merit,
        excess: Math.log1p((100 * current) / job.criteria.before.current.rms) || merit.excess,
      },
    };
  });
}

/** Among the designs that are as good as the best, or nearly as close to a goal that all miss: the cheapest. */
function choose({ site }: Job, candidates: readonly Candidate[]): readonly Branch[] {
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
    (site.isStiff ? elementCount(branches) : 0) +
    branches.filter(({ dampingResistance }) => dampingResistance).length;
  return near
    .filter(({ merit }) => merit.cost <= 1.01 * lowest)
    .reduce((a, b) => ((partsOf(b) - partsOf(a) || b.merit.cost - a.merit.cost) < 0 ? b : a)).branches;
}
