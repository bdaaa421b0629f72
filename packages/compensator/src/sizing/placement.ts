// Tries a method's stock banks in each place, in the order of preference.
import { sum, type Warning } from "@cpckit/core";
import { firstBroken, isNew, lazy, outputOf, type Equipment, type Trial } from "@cpckit/site/internal";
import { trialOf, type BankTrial } from "../job/bank.js";
import { nonActivePowerOf, placed, type Job } from "../job/job.js";
import type { Method } from "../job/options.js";
import { refusalOf } from "../job/refusals.js";
import { priceOfStages } from "../parts/prices.js";
import { stagesByDetuning } from "./automatic.js";
import { busesFor } from "./buses.js";
import { designDetuned } from "./detuned.js";
import { blockedAtFirst, withInterlocks } from "./interlock.js";
import { designFromStock, isTooLarge } from "./lowest-price.js";
import { propose, type Proposal } from "./methods.js";
import { maySafelyStay, retiredOutputOf, retirementReasons, retirementsOf } from "./retirement.js";
import { chiefFailureOf, mayPass, nearestOf, priceOf } from "./weighing.js";

export interface Decision extends Proposal {
  readonly reasons: readonly Warning[];
}

/** Each gives the bank that passes at a placement, or else those that it tried there. */
const STOCK_BANKS: Partial<Record<Method, (job: Job) => BankTrial[]>> = {
  automatic: stagesByDetuning,
  detuned: (job) => [trialOf(job, designDetuned(job))],
  best: (job) => [trialOf(job, designFromStock(job))],
};

/** The work that trying places may take, which is a few seconds. */
const BUDGET = 4e7;
/** A bank this much over its need was made larger for the limits, and a place that needs more may then still be cheaper. */
const ENLARGED = 1.15;

/** Placements that retire as many banks, at one level of voltage, by rising need. The price decides among them. */
type Tier = readonly { readonly need: number; job(): Job }[];

function tiersOf(job: Job): Tier[] {
  const { retire, goal, method } = job.settings;
  const retirements = retire || !goal || !STOCK_BANKS[method] ? [[retire ?? []]] : retirementsOf(job.site);
  const [levels, blockedIn] = [busesFor(job), blockedAtFirst(job)];
  return retirements.flatMap((ways) => {
    const retired = ways.map((way) => ({
      output: retiredOutputOf(job, way),
      job: lazy(() => placed(job, { retire: way, blockedIn })),
    }));
    return levels.map((buses) =>
      retired
        .flatMap((way) =>
          buses.map(({ bus, need }) => ({ need: need + way.output, job: () => placed(way.job(), { bus }) })),
        )
        .sort((a, b) => a.need - b.need),
    );
  });
}

const passes = (trial: Trial): boolean => mayPass(trial) && !firstBroken(trial);
const costOf = (trial: BankTrial): number =>
  trial.bank.stages ? priceOfStages(trial.bank.stages) : priceOf(trial) * nonActivePowerOf(trial.job);
const newOutputOf = ({ site, shunts }: Trial): number =>
  sum(shunts.filter(isNew), (shunt) => outputOf(site, shunt));

/** The cheapest bank of the first tier in which one passes, and what was tried at the head of each tier up to there. */
function fromStock(
  job: Job,
  tiers: readonly Tier[],
  banksAt: (job: Job) => BankTrial[],
): { passing?: BankTrial; tried: BankTrial[] } {
  const tried: BankTrial[] = [];
  const isSpent = job.site.effort.budget(BUDGET);
  const mayKeep = new Map<Equipment, boolean>();
  function isWorthTrying(each: Job): boolean {
    if (each.settings.method !== "automatic") return true;
    if (!mayKeep.has(each.kept)) mayKeep.set(each.kept, maySafelyStay(each));
    return Boolean(mayKeep.get(each.kept));
  }
  for (const tier of tiers) {
    let passing: BankTrial | undefined;
    let isHead = true;
    for (const [at, { need, job: place }] of tier.entries()) {
      if (passing && job.site.isNetwork && ENLARGED * need >= newOutputOf(passing)) break;
      // Without a budget, the first place of each tier is still tried, and so retiring all is.
      if (at > 0 && isSpent()) {
        job.cutShort.add("placement");
        break;
      }
      const own = place();
      if (tried.length > 0 && !isWorthTrying(own)) continue;
      const trials = banksAt(own);
      if (isHead) tried.push(...trials);
      isHead = false;
      if (trials.length === 1 && (!passing || costOf(trials[0]) < costOf(passing)) && passes(trials[0]))
        [passing] = trials;
    }
    if (passing) return { passing, tried };
  }
  return { tried };
}

/** Where no stock bank passes, one is made to order: beside the old banks if it can be, and else in their place. */
function toOrder(tried: readonly BankTrial[]): Proposal {
  const counts = tried.map(({ job }) => job.placement.retire.length);
  const proposals: Proposal[] = [];
  const ends = new Set([Math.min(...counts), Math.max(...counts)]);
  for (const count of ends) {
    const { job } = nearestOf(tried.filter((_, at) => counts[at] === count));
    const proposal = propose({ ...job, searchBudget: job.searchBudget / ends.size });
    if (passes(proposal.trial)) return proposal;
    proposals.push(proposal);
  }
  const nearest = nearestOf(proposals.map(({ trial }) => trial));
  return proposals.find(({ trial }) => trial === nearest) ?? proposals[0];
}

function decidedWithoutGenerators(job: Job): Decision {
  const tiers = tiersOf(job);
  const { method, goal, fallback } = job.settings;
  const banksAt = STOCK_BANKS[method];
  const mayFallBack = method === "automatic" && fallback !== undefined;
  if (!goal || !banksAt || (tiers.flat().length === 1 && !mayFallBack))
    return { ...propose(tiers[0][0].job()), reasons: [] };

  const { passing, tried } = fromStock(job, tiers, banksAt);
  const chosen = lazy(() => passing ?? nearestOf(tried));
  if (!passing && mayFallBack && !isTooLarge(chosen().job)) {
    const decision = decidedWithoutGenerators({ ...job, settings: { ...job.settings, method: fallback } });
    const message = `No stages from the catalogue pass, so this is a fixed bank. With the best of them: ${chiefFailureOf(chosen())}`;
    return { ...decision, reasons: [{ code: "no-stages", message }, ...decision.reasons] };
  }
  const proposal =
    method === "automatic"
      ? { trial: chosen() }
      : method === "best" && !passing
        ? toOrder(tried)
        : propose(chosen().job);
  const beside = tried.filter((trial) => trial.job.placement.retire.length === 0);
  return { ...proposal, reasons: retirementReasons(proposal.trial.job, beside) };
}

/** A bank with its bus, the old banks that it retires, and its interlocks. */
export function decide(job: Job): Decision {
  const refusal = refusalOf(job, job.settings.method);
  if (refusal) throw refusal;
  const decision = decidedWithoutGenerators(job);
  const { trial, reasons } = withInterlocks(decision.trial);
  return { ...decision, trial, reasons: [...decision.reasons, ...reasons] };
}
