import { formatApart, magnitude } from "@cpckit/core";
import { remembered, type Case } from "../cases/case.js";
import { rmsOf, type Term } from "../envelope/measure.js";
import { amplificationScreen } from "../envelope/screen.js";
import { CouplingSolver } from "../model/coupling-solver.js";
import { fedAt } from "../model/coupling.js";
import { oncePer } from "../model/lazy.js";
import type { OperatingPoint } from "../model/operating-point.js";
import { reachesBank, type Site } from "../model/site.js";
import { drawnSize, liveOrders, notableOrders, supplyShare } from "../model/spectra.js";
import {
  areProved,
  atBus,
  gatheredChecks,
  isBroken,
  provedChecks,
  unproved,
  violationsOf,
  type GatheredCheck,
  type RuleCheck,
} from "./checks.js";
import type { Criteria } from "./criteria.js";
import type { Failure, LimitCheck } from "./findings.js";
import { CheckGroup, CheckQueue, estimatedOveruse } from "./overuse.js";
import type { Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** The odd orders may be doubled. Plants carry far less of the even ones. */
const ORDERS = [3, ...Array.from({ length: 45 }, (_, at) => at + 5)];
const limitAt = (order: number): number => (order % 2 === 1 ? 2 : 5);
/** A supply with less of the third harmonic than this has next to none, and it may be amplified until it would reach the second. */
const [LITTLE_THIRD, MOST_THIRD] = [0.005, 0.01];
const MOST_OF_THIRD = 10;

/** Three phases carry next to no third harmonic, unless a load draws one or the supply has 0.5 % of it. */
export function lacksThird(site: Site): boolean {
  const isDrawn = notableOrders(site, Infinity).includes(3) && drawnSize(site, 3) > 0;
  return site.phases === 3 && !isDrawn && supplyShare(site, 3) < LITTLE_THIRD * (1 - 1e-9);
}

/** The bound on each order at which no limit on a listed harmonic takes the rule's place. A limit doesn't see what the bank isn't given. */
function boundsOf(
  { site, standard: { voltage, current } }: Criteria,
  { source }: OperatingPoint,
): [order: number, limit: number][] {
  if (source.isRegulated) return ORDERS.map((order) => [order, limitAt(order)]);
  const covered = liveOrders(site).filter(
    (order) => reachesBank(site, order) && (voltage?.at(order) ?? current?.at(order)),
  );
  const third = lacksThird(site) ? Math.min(MOST_OF_THIRD, MOST_THIRD / supplyShare(site, 3)) : limitAt(3);
  return ORDERS.filter((order) => !covered.includes(order)).map((order) => [
    order,
    order === 3 ? third : limitAt(order),
  ]);
}

/** At each bus that has a capacitor and is not stiff: its impedance over what it is with no capacitors at all. */
const checksOf = remembered((criteria: Criteria, { point, buses }): RuleCheck[] => {
  const { site } = criteria;
  const isSoft = (bus: number): boolean => magnitude(point.transfersAt(5, "duty").at(bus, bus)) > 0;
  return buses.filter(isSoft).flatMap((bus) =>
    boundsOf(criteria, point).map(([order, limit]) => {
      const coupling = fedAt(point, order, bus);
      const termOf = (ports: readonly number[]): Term => ({
        solver: new CouplingSolver(coupling, ports, [bus]),
        watched: 0,
        weight: 1,
      });
      const name = site.isNetwork ? site.buses[bus].name : undefined;
      return {
        quantity: "amplification",
        order,
        bus: name,
        limit,
        measure: rmsOf([termOf(buses)], termOf([])),
      };
    }),
  );
});

function groupOf({ point, buses }: Case, check: RuleCheck): CheckGroup {
  const { order = 0, limit, measure } = check;
  if (buses.length > 1) return new CheckGroup([check]);
  const { grids } = point.source;
  const bare = (measure.form.base as Term).solver;
  const impedances = grids.map(({ resistance, reactance }) => {
    bare.solve({
      branches: [],
      extraResistance: resistance - grids[0].resistance,
      extraReactance: reactance - grids[0].reactance,
    });
    return bare.valueOf(0);
  });
  const screen = amplificationScreen(order, impedances);
  return new CheckGroup([check], (position) => screen(position) / limit);
}

const queueOf = remembered((criteria: Criteria, at) => {
  const { site, goal } = criteria;
  // Without a goal, the power factor itself weighs what happens at the orders that the study lists.
  const weighed = goal ? [] : liveOrders(site).filter((order) => reachesBank(site, order));
  return new CheckQueue(
    checksOf(criteria, at)
      .filter(({ order = 0 }) => !weighed.includes(order))
      .map((check) => groupOf(at, check)),
  );
});

const gatheredFor = (trial: Trial): GatheredCheck[] =>
  gatheredChecks(trial, trial.possible, (at) => checksOf(trial.criteria, at));

/** Each order whose amplification is bounded, at its worst over all the cases that can occur. */
export const amplificationChecksOf = oncePer((trial: Trial) => provedChecks(trial, gatheredFor(trial), 0));

const show = (value: number, more: number): string => String(Number(value.toPrecision(3 + more)));

function failureOf(check: LimitCheck): Failure {
  const { order, value, limit, corner } = check;
  if (!isBroken(check))
    return { ...unproved(`The amplification of order ${order}${atBus(check)}`, check, show), corner, check };
  const times = value > 1e4 ? "without bound" : `by a factor of ${formatApart(value, limit, show)[0]}`;
  const cause = corner.existing ? "The capacitors resonate" : "The bank resonates";
  const message = `${cause} with the source, so that order ${order}${atBus(check)} is amplified ${times}, against at most ${show(limit, 0)} (${corner.description}).`;
  return { code: "amplification", message, corner, check };
}

export const amplification: Rule = {
  rank: "safety",
  overuse: (trial, estimate, enough) =>
    estimatedOveruse(trial, trial.possible, (at) => queueOf(trial.criteria, at), estimate, enough),
  failures: (trial) => violationsOf(amplificationChecksOf(trial)).map(failureOf),
  holds: (trial) => areProved(trial, gatheredFor(trial)),
};
