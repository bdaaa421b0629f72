import { formatApart, magnitude } from "@cpckit/core";
import { rmsOf, type Term } from "../envelope/measure.js";
import { amplificationScreen } from "../envelope/screen.js";
import { remembered, type Case } from "../model/case.js";
import { CouplingSolver } from "../model/coupling.js";
import { fundamentalVoltage, liveOrders, notableHarmonics, reachesBank, type Plant } from "../model/plant.js";
import type { Failure, LimitCheck } from "../model/result.js";
import { fedAt, type OperatingPoint } from "../model/site.js";
import {
  atBus,
  CheckGroup,
  estimatedOveruse,
  isBroken,
  provedChecks,
  unproved,
  violationsOf,
  type RuleCheck,
} from "./checks.js";
import type { Job } from "./job.js";
import type { Rule } from "./rule.js";
import { once, Trial } from "./trial.js";

/** The odd orders may be doubled. Plants carry far less of the even ones. */
const ORDERS = [3, ...Array.from({ length: 45 }, (_, at) => at + 5)];
const limitAt = (order: number): number => (order % 2 === 1 ? 2 : 5);

/** Three phases carry next to no third harmonic, unless the load draws one or the supply has 0.5 % of it. */
function lacksThird(plant: Plant): boolean {
  const third = notableHarmonics(plant, Infinity).find(({ order }) => order === 3);
  const supplied = plant.harmonics.find(({ order }) => order === 3)?.voltage.rms ?? 0;
  return (
    plant.phases === 3 && !third?.current?.rms && supplied < 0.005 * (1 - 1e-9) * fundamentalVoltage(plant)
  );
}

/** Those at which no limit on a listed harmonic takes the rule's place. A limit doesn't see what the bank isn't given. */
function boundedOrders({ plant, standard: { voltage, current } }: Job, point: OperatingPoint): number[] {
  if (point.isRegulated) return ORDERS;
  const covered = liveOrders(plant).filter(
    (order) => reachesBank(plant, order) && (voltage?.at(order) ?? current?.at(order)),
  );
  return ORDERS.filter((order) => !covered.includes(order) && !(order === 3 && lacksThird(plant)));
}

/** At each bus that has a capacitor and is not stiff: its impedance over what it is with no capacitors at all. */
function checksAt({ site }: Job, { point, buses }: Case, orders: readonly number[]): RuleCheck[] {
  const isSoft = (bus: number): boolean => magnitude(point.couplingAt(5, "duty").transfer(bus, bus)) > 0;
  return (buses.length > 0 ? buses : [site.bankBus]).filter(isSoft).flatMap((bus) =>
    orders.map((order): RuleCheck => {
      const coupling = fedAt(point, order, bus);
      const termOf = (ports: readonly number[]): Term => ({
        solver: new CouplingSolver(coupling, ports, [bus]),
        watched: 0,
        weight: 1,
      });
      const name = site.plant.network && site.buses[bus].name;
      return {
        quantity: "amplification",
        order,
        bus: name,
        limit: limitAt(order),
        measure: rmsOf([termOf(buses)], termOf([])),
      };
    }),
  );
}

const checksOf = remembered((job: Job, at) => checksAt(job, at, boundedOrders(job, at.point)));

function groupOf({ point: { grids }, buses }: Case, check: RuleCheck): CheckGroup {
  const { order = 0, limit, measure } = check;
  if (buses.length > 1) return new CheckGroup([check]);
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

const groupsOf = remembered((job: Job, at) => {
  // Without a goal, the power factor itself weighs what happens at the orders that the study lists.
  const weighed = job.settings.goal
    ? []
    : liveOrders(job.plant).filter((order) => reachesBank(job.plant, order));
  return checksOf(job, at)
    .filter(({ order = 0 }) => !weighed.includes(order))
    .map((check) => groupOf(at, check));
});

/** Each order whose amplification is bounded, at its worst over all the cases that can occur. */
export const amplificationChecksOf = once((trial) =>
  provedChecks(trial, trial.cases.possible, (at) => checksOf(trial.job, at), 0),
);

const thirdOf = remembered((job: Job, at) => checksAt(job, at, [3]));

/** Order 3 is exempt where a plant has none, but the user should know what that rests on. */
export function exemptThirdOf({ job, bank, cases }: Trial): LimitCheck | undefined {
  if (!lacksThird(job.plant)) return undefined;
  // Its proof must not count toward the verdict's.
  const checks = provedChecks(new Trial(job, bank), cases.possible, (at) => thirdOf(job, at), 0);
  return checks.sort((a, b) => b.value - a.value)[0];
}

const show = (value: number, more: number): string => String(Number(value.toPrecision(3 + more)));

function failureOf(check: LimitCheck): Failure {
  const { order, value, limit, corner } = check;
  if (!isBroken(check))
    return { ...unproved(`The amplification of order ${order}${atBus(check)}`, check, show), corner, check };
  const times = value > 1e4 ? "without bound" : `by a factor of ${formatApart(value, limit, show)[0]}`;
  const cause = corner.existing ? "The capacitors resonate" : "The bank resonates";
  const message = `${cause} with the source, so that order ${order}${atBus(check)} is amplified ${times}, against at most ${limit} (${corner.description}).`;
  return { code: "amplification", message, corner, check };
}

export const amplification: Rule = {
  rank: "safety",
  overuse: (trial, estimate, enough) =>
    estimatedOveruse(trial, trial.cases.possible, (at) => groupsOf(trial.job, at), estimate, enough),
  failures: (trial) => violationsOf(amplificationChecksOf(trial)).map(failureOf),
};
