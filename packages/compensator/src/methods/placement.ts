// Where a bank goes, which old banks it retires, and the scenarios in which it is blocked.
import { CpckitError, listed, option, quote, say, type Warning } from "@cpckit/core";
import {
  busNamed,
  caseOf,
  failuresIn,
  firstBroken,
  isUpTo,
  nonActivePowerOf,
  oldMembersOf,
  ON,
  OUT_OF_REACH,
  outputForSlope,
  placed,
  tangentOf,
  transformerLoads,
  Trial,
  trialOf,
  type Job,
} from "@cpckit/site/internal";
import { priceOfStages } from "../parts/prices.js";
import { designAutomatic, estimateAutomatic } from "./automatic.js";
import { designDetuned } from "./detuned.js";
import { designFromStock } from "./lowest-price.js";
import { propose, type Proposal } from "./methods.js";
import { Sizing } from "./sizing.js";
import { mayPass, nearestOf, priceOf } from "./weighing.js";

export interface Decision extends Proposal {
  readonly reasons: readonly Warning[];
}

/** Of the buses with a load, this many are tried at each level of voltage: those where a var does most. */
const MOST_BUSES = 8;

/** The buses up to 1 kV, and then the others. */
function busesFor(job: Job): number[][] {
  const { site, plant, settings } = job;
  if (!plant.network || settings.at !== undefined) return [[busNamed(site, settings.at)]];
  if (settings.method === "given")
    throw new CpckitError(say`In a network, say where the bank stands, with ${option("at")}.`, {
      option: "branches",
    });
  const [stage] = new Sizing(job, 0.07).bankOf(1);
  const ranked = [...new Set(plant.network.loads.map(({ bus }) => bus))]
    .map((bankBus) => {
      const staging = { site: { ...site, bankBus }, stage, old: oldMembersOf(site)[0] };
      return {
        bankBus,
        needed: outputForSlope(staging, site.pointAt(ON), tangentOf(settings.aims.powerFactor)),
      };
    })
    .sort((a, b) => a.needed - b.needed)
    .filter(({ needed }, at) => at === 0 || needed < OUT_OF_REACH)
    .map(({ bankBus }) => bankBus);
  const isLow = (bus: number): boolean => isUpTo(site.buses[bus].voltage, 1000);
  return [ranked.filter(isLow), ranked.filter((bus) => !isLow(bus))]
    .map((buses) => buses.slice(0, MOST_BUSES))
    .filter(({ length }) => length > 0);
}

/** The ways to retire none, one, two … of the old banks, if that is the design's to choose. */
function retirementsFor({
  plant: { existing = [] },
  settings: { retire, goal, method },
}: Job): (readonly string[])[][] {
  if (retire || !goal || !(method in STOCK_BANKS)) return [[retire ?? []]];
  const all = existing.reduce<string[][]>(
    (ways, { name }) => [...ways, ...ways.map((way) => [...way, name])],
    [[]],
  );
  return Array.from({ length: existing.length + 1 }, (_, count) =>
    all.filter(({ length }) => length === count),
  );
}

/** The placements in the order of preference. Within each tier the price decides. */
function tiersOf(job: Job): (() => Job[])[] {
  const { blockedIn: stated = [], method } = job.settings;
  const generators = (job.plant.scenarios ?? []).flatMap(({ name, generator }) =>
    generator && method !== "given" ? name : [],
  );
  const [blockedIn, levels] = [[...new Set([...stated, ...generators])], busesFor(job)];
  return retirementsFor(job).flatMap((ways) =>
    levels.map(
      (buses) => () =>
        ways.flatMap((retire) => buses.map((bankBus) => placed(job, { bankBus, retire, blockedIn }))),
    ),
  );
}

const STOCK_BANKS = {
  automatic: estimateAutomatic,
  detuned: (job: Job) => trialOf(job, designDetuned(job)),
  best: (job: Job) => trialOf(job, designFromStock(job)),
};

const passes = (trial: Trial): boolean => mayPass(trial) && !firstBroken(trial);
const costOf = (trial: Trial): number =>
  trial.bank.stages ? priceOfStages(trial.bank.stages) : priceOf(trial) * nonActivePowerOf(trial.job);

/** A bank behind a transformer feeds the rest of the site through it. */
function overloadsTransformer({ inEachScenario }: Trial): boolean {
  return inEachScenario.some(({ site, stated }) => {
    const old = stated.members.filter(({ unit }) => typeof unit === "string");
    return transformerLoads(site, stated).some(
      ({ share }, at) => share > 1 && share > transformerLoads(site, caseOf(stated.point, old))[at].share,
    );
  });
}

/**
 * Tries a method's stock banks tier by tier, and stops at the cheapest of the first tier in which one passes.
 * One that overloads a transformer is the last resort.
 */
function fromStock(job: Job, method: keyof typeof STOCK_BANKS): { passing?: Trial; tried: Trial[] } {
  const tried: Trial[] = [];
  for (const tier of tiersOf(job)) {
    const trials = tier()
      .map(STOCK_BANKS[method])
      .sort((a, b) => costOf(a) - costOf(b));
    for (const estimated of trials) {
      const isDoubtful = method === "automatic" && mayPass(estimated) && !passes(estimated);
      const trial = isDoubtful ? designAutomatic(estimated.job) : estimated;
      tried.push(trial);
      if (passes(trial) && !overloadsTransformer(trial)) return { passing: trial, tried };
    }
  }
  return { passing: job.plant.network && tried.find(passes), tried };
}

/** The failure that speaks most against a bank: what is unsafe before what is only short. */
function chiefFailureOf({ inEachScenario }: Trial): string {
  const failures = inEachScenario.flatMap(failuresIn);
  const chief = ["amplification", "capacitor-overload", "ripple-control", "limit"]
    .map((code) => failures.find((each) => each.code === code))
    .find(Boolean);
  return (chief ?? failures[0])?.message ?? "";
}

/** Why a bank retires others, from the best that was tried beside them all. */
function retirementReasons({ site, job }: Trial, tried: readonly Trial[]): Warning[] {
  const beside = tried.filter((trial) => trial.site.retire.length === 0);
  if (site.retire.length === 0 || job.settings.retire || beside.length === 0) return [];
  const names = listed((job.plant.existing ?? []).map(({ name }) => quote(name)));
  return [
    {
      code: "retire",
      message: `No stock bank passes beside ${names}. With the best of them: ${chiefFailureOf(nearestOf(beside))}`,
    },
  ];
}

/** Where no stock bank passes, one is made to order: beside the old banks if it can be, and else in their place. */
function toOrder(tried: readonly Trial[]): Proposal {
  const counts = tried.map(({ site }) => site.retire.length);
  const proposals: Proposal[] = [];
  for (const count of new Set([Math.min(...counts), Math.max(...counts)])) {
    const proposal = propose(nearestOf(tried.filter((_, at) => counts[at] === count)).job);
    if (passes(proposal.trial)) return proposal;
    proposals.push(proposal);
  }
  const nearest = nearestOf(proposals.map(({ trial }) => trial));
  return proposals.find(({ trial }) => trial === nearest) ?? proposals[0];
}

function decidedWithoutGenerators(job: Job): Decision {
  const { method, goal, fallback } = job.settings;
  const tiers = tiersOf(job);
  const [first, ...others] = tiers[0]();
  const hasChoice =
    goal &&
    method in STOCK_BANKS &&
    (tiers.length > 1 || others.length > 0 || (method === "automatic" && fallback));
  if (!hasChoice) return { ...propose(first), reasons: [] };

  const { passing, tried } = fromStock(job, method as keyof typeof STOCK_BANKS);
  if (!passing && method === "automatic" && fallback) {
    const decision = decidedWithoutGenerators({ ...job, settings: { ...job.settings, method: fallback } });
    const message = `No stages from the catalogue pass, so this is a fixed bank. With the best of them: ${chiefFailureOf(nearestOf(tried))}`;
    return { ...decision, reasons: [{ code: "no-stages", message }, ...decision.reasons] };
  }
  const chosen = (): Trial => passing ?? nearestOf(tried);
  const proposal =
    method === "automatic"
      ? { trial: chosen() }
      : method === "best" && !passing
        ? toOrder(tried)
        : propose(chosen().job);
  return { ...proposal, reasons: retirementReasons(proposal.trial, tried) };
}

/** A design is chosen without the generators, and is then let onto each on which it passes. */
export function decide(job: Job): Decision {
  const decision = decidedWithoutGenerators(job);
  const { site, bank, job: chosen } = decision.trial;
  const stated = job.settings.blockedIn ?? [];
  const open = (job.plant.scenarios ?? []).filter(
    ({ name }) => site.blockedIn.includes(name) && !stated.includes(name),
  );
  if (open.length === 0) return decision;
  const unblocked = placed(chosen, { ...site, blockedIn: stated });
  const failing = open
    .map((scenario) => new Trial(unblocked, bank, scenario))
    .filter((trial) => firstBroken(trial));
  const reasons = [
    ...decision.reasons,
    ...failing.map((trial) => ({ code: "interlock", message: chiefFailureOf(trial) })),
  ];
  if (failing.length === open.length) return { ...decision, reasons };
  const blockedIn = [...stated, ...failing.flatMap(({ scenario }) => scenario?.name ?? [])];
  return { ...decision, reasons, trial: new Trial(placed(chosen, { ...site, blockedIn }), bank) };
}
