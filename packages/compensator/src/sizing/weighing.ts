import { sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  amplification,
  driftOf,
  duty,
  failuresIn,
  firstBroken,
  limits,
  NO_ROOM,
  rippleControl,
  ROOM,
  RULES,
  transformerLoad,
  type Estimate,
  type Rule,
  type Trial,
} from "@cpckit/site/internal";
import { BankTrial, trialOf } from "../job/bank.js";
import { nonActivePowerOf, type Job } from "../job/job.js";
import { priceFactor } from "../parts/prices.js";
import { compareMerits, isFeasible, WORST, type Merit } from "../search/merit.js";
import { departuresOf } from "./practice.js";

export const CLOSE: Estimate = { climbs: true, room: ROOM };
const FIELDS = { safety: "broken", "power-factor": "shortfall", limits: "excess" } as const;
/** Pooled, a hundredth of the power factor weighs as much as a tenth over a limit. */
const WEIGHTS: Record<Rule["rank"], number> = { safety: 1, "power-factor": 10, limits: 1 };

export interface Weighing {
  readonly estimate?: Estimate;
  /** Adds the shortfall and the excess to `broken`, which guides a search better. */
  readonly isPooled?: boolean;
  /** The work ends, with no result, once the candidate is seen to be worse than this. */
  readonly rival?: Merit;
}

/** How far a candidate goes beyond what `best` allows itself. The verdict asks this of no bank. */
function beyondPractice({ job: { site, settings }, bank }: BankTrial, size: number): number {
  if (settings.method !== "best") return 0;
  const departures = site.isStiff ? [] : departuresOf(site, bank.branches, settings.tolerance).values();
  return sum(departures, (each) => each) + Math.max(0, size / settings.maxRating - 1 + 1e-9);
}

/** The total rating over the load's non-active power; on a grid, times the price table's factor. */
export function priceOf({ job, bank, nominal: { rating } }: BankTrial): number {
  const { site } = job;
  return (
    rating && (rating / nonActivePowerOf(job)) * (site.isStiff ? 1 : priceFactor(bank.branches, site.omega))
  );
}

/** Adds to a merit what the rules find. Each costs more than the one before, and can only make the merit worse. */
function weighed(
  trial: Trial,
  { broken, cost }: Pick<Merit, "broken" | "cost">,
  { estimate = CLOSE, isPooled = false, rival = WORST }: Weighing,
): Merit | undefined {
  const merit = { broken, shortfall: 0, excess: 0, cost };
  for (const { rank, overuse } of RULES) {
    const field = isPooled ? "broken" : FIELDS[rank];
    const weight = isPooled ? WEIGHTS[rank] : 1;
    for (const each of trial.inEachScenario) {
      if (compareMerits(merit, rival) > 0) return undefined;
      const isLevel =
        field === "broken" ||
        (merit.broken === rival.broken && (field === "shortfall" || merit.shortfall === rival.shortfall));
      merit[field] +=
        weight * overuse(each, estimate, isLevel ? (rival[field] - merit[field]) / weight : Infinity);
    }
  }
  return compareMerits(merit, rival) <= 0 && merit.broken + merit.shortfall + merit.excess >= 0
    ? merit
    : undefined;
}

/** With a goal the cost is the price. Without one it is the price of the rating, less the power factor. */
export function meritOf(job: Job, branches: readonly Branch[], weighing: Weighing = {}): Merit | undefined {
  const { goal, minGain } = job.settings;
  const { estimate = CLOSE, rival = WORST } = weighing;
  const trial = new BankTrial(job, { branches });
  const size = trial.nominal.rating && trial.nominal.rating / nonActivePowerOf(job);
  if (Number.isNaN(trial.nominal.rating) || !Number.isFinite(size)) return undefined;
  const cost = goal ? priceOf(trial) : Math.max(minGain, 1e-10) * size - trial.nominal.ownPowerFactor;
  const merit = { broken: beyondPractice(trial, size), shortfall: 0, excess: 0, cost };
  if (compareMerits(merit, rival) > 0) return undefined;
  if (!goal) merit.cost += driftOf(trial, estimate.climbs);
  if (goal || !job.site.isStiff) return weighed(trial, merit, weighing);
  return compareMerits(merit, rival) > 0 ? undefined : merit;
}

const ANY_FEASIBLE: Merit = { broken: 0, shortfall: 0, excess: 0, cost: Infinity };

/** By the estimate, the rules hold with room for their proof. That only picks what to put before the verdict. */
export const isPromising = (job: Job, branches: readonly Branch[], room = ROOM): boolean =>
  meritOf(job, branches, { estimate: { climbs: true, room }, rival: ANY_FEASIBLE }) !== undefined;

/** A finalist's merit, which with a goal is feasible only if the verdict agrees. */
export function provedMerit(job: Job, branches: readonly Branch[]): Merit {
  const merit = meritOf(job, branches, { estimate: NO_ROOM }) ?? WORST;
  const broken = job.settings.goal && isFeasible(merit) && firstBroken(trialOf(job, branches));
  return broken ? { ...merit, [FIELDS[broken.rank]]: ROOM } : merit;
}

/** An estimate takes a load of constant power at its nominal admittance, and may be this much too strict. */
const LENIENT: Estimate = { climbs: false, room: -0.02 };

/** No estimate shows that the bank breaks a rule, and so it is worth a proof. */
export function mayPass({ inEachScenario }: Trial, rules = RULES): boolean {
  return rules.every(({ overuse }) => inEachScenario.every((each) => overuse(each, LENIENT, 0) === 0));
}

/** Of banks that all fail, the first that is safest, and then nearest to the goal. */
export function nearestOf(trials: readonly BankTrial[]): BankTrial {
  if (trials.length === 1) return trials[0];
  // Shortfalls that differ only by the reactors' losses are equal.
  const merits = trials
    .map((trial) => weighed(trial, { broken: 0, cost: 0 }, { estimate: NO_ROOM }) ?? WORST)
    .map((merit) => ({ ...merit, shortfall: Math.ceil(100 * merit.shortfall) }));
  return trials[merits.reduce((best, merit, at) => (compareMerits(merit, merits[best]) < 0 ? at : best), 0)];
}

/** What is unsafe comes before what is only short. */
const BY_GRAVITY = [...new Set([amplification, duty, transformerLoad, rippleControl, limits, ...RULES])];

/** The failure that speaks most against a bank. The rules after it are not asked. */
export function chiefFailureOf({ inEachScenario }: Trial): string {
  let unproved: string | undefined;
  for (const rule of BY_GRAVITY) {
    const failures = inEachScenario.flatMap((each) => failuresIn(each, [rule]));
    const broken = failures.find(({ code }) => code !== "unproved");
    if (broken) return broken.message;
    unproved ??= failures[0]?.message;
  }
  return unproved ?? "";
}
