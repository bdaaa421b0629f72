import { formatApart, formatPercent } from "@cpckit/core";
import { remembered, type Case } from "../cases/case.js";
import { highestPeaks } from "../envelope/estimate.js";
import { isWithin } from "../envelope/proof.js";
import { oncePer } from "../model/lazy.js";
import { busNamed } from "../model/site.js";
import {
  areProved,
  atBus,
  gatheredChecks,
  isBroken,
  provedChecks,
  unproved,
  violationsOf,
  type GatheredCheck,
} from "./checks.js";
import type { Criteria } from "./criteria.js";
import type { Failure, LimitCheck } from "./findings.js";
import { limitChecksAt } from "./limit-checks.js";
import { areOtherBusesProved, otherBusChecksOf } from "./other-buses.js";
import { CheckGroup, CheckQueue, estimatedOveruse } from "./overuse.js";
import { NO_ROOM, type Rule } from "./rule.js";
import type { Trial } from "./trial.js";

const queuesOf = remembered(() => new Map<number, CheckQueue>());

/** The checks of one bus share their solvers, and so are one group. The equipment's buses share those of the limits. */
function queueOf(criteria: Criteria, at: Case): CheckQueue {
  const { standard, watched } = criteria;
  const groupOf = (buses: readonly number[]): CheckGroup =>
    new CheckGroup(buses.flatMap((bus) => limitChecksAt(criteria, at, bus)));
  const known = queuesOf(undefined, at);
  const queue =
    known.get(watched.size) ??
    new CheckQueue([
      groupOf([standard.bus, ...at.buses.filter((bus) => watched.has(bus))]),
      ...[...watched].filter((bus) => !at.buses.includes(bus)).map((bus) => groupOf([bus])),
    ]);
  known.set(watched.size, queue);
  return queue;
}

function gatheredAtLimits(trial: Trial): GatheredCheck[] {
  const { criteria } = trial;
  const cases = trial.steady.map(({ settled }) => settled);
  return gatheredChecks(trial, cases, (at) => limitChecksAt(criteria, at, criteria.standard.bus));
}

/** The standard's limits, each at its worst over the cases in which the site stays. */
export const limitChecksOf = oncePer((trial: Trial) =>
  trial.criteria.standard.voltage
    ? [...provedChecks(trial, gatheredAtLimits(trial), 32), ...otherBusChecksOf(trial)]
    : [],
);

/** Returns what says whether the estimate finds a check broken, which was made for other equipment in this scenario. */
export function breaksIn(trial: Trial): (check: LimitCheck) => boolean {
  const { site, criteria } = trial;
  const known = new Map<number, GatheredCheck[]>();
  return ({ quantity, order, bus: name, limit }) => {
    const bus = busNamed(site, name);
    const gathered =
      known.get(bus) ??
      gatheredChecks(
        trial,
        trial.steady.map(({ settled }) => settled),
        (at) => limitChecksAt(criteria, at, bus),
      );
    known.set(bus, gathered);
    const own = gathered.find(({ check }) => check.quantity === quantity && check.order === order);
    return own !== undefined && !isWithin(highestPeaks([own.probes])[0].value, limit);
  };
}

/** Whether the limits are proved: all of them, or those that one order has a part in. */
export function areLimitsProved(trial: Trial, order?: number): boolean {
  const concerned = gatheredAtLimits(trial).filter(({ check }) => !order || (check.order ?? order) === order);
  return areProved(trial, concerned) && areOtherBusesProved(trial);
}

const SUBJECTS: Partial<Record<LimitCheck["quantity"], string>> = {
  voltage: "The voltage",
  current: "The current",
  voltageThd: "The voltage's THD",
  tdd: "The current's TDD",
};

const show = (value: number, more: number): string => formatPercent(value, 3 + more);

function failureOf(check: LimitCheck): Failure {
  const { quantity, order, value, limit, corner } = check;
  const subject = `${SUBJECTS[quantity]}${order ? ` at order ${order}` : ""}${atBus(check)}`;
  if (!isBroken(check)) return { ...unproved(subject, check, show), corner, check };
  const [reached, allowed] = formatApart(value, limit, show);
  const what = value > 1e4 ? "has no bound" : `reaches ${reached}`;
  return {
    code: "limit",
    message: `${subject} ${what}, against ${allowed} (${corner.description}).`,
    corner,
    check,
  };
}

export const limits: Rule = {
  rank: "limits",
  overuse(trial, estimate, enough) {
    const { site, criteria } = trial;
    if (!criteria.standard.voltage) return 0;
    // No bank changes a stiff supply's voltage, so none could make room.
    return estimatedOveruse(
      trial,
      trial.steady,
      (at) => queueOf(criteria, at),
      site.isStiff ? NO_ROOM : estimate,
      enough,
    );
  },
  failures: (trial) => violationsOf(limitChecksOf(trial)).map(failureOf),
  holds: (trial) => areLimitsProved(trial),
};
