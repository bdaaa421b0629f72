import { formatApart, formatPercent } from "@cpckit/core";
import { rmsOf, type Term } from "../envelope/measure.js";
import { remembered, type Case } from "../model/case.js";
import { GRID, type CouplingSolver } from "../model/coupling.js";
import { solversFor } from "../model/flow.js";
import { isStiff } from "../model/plant.js";
import type { Failure, LimitCheck } from "../model/result.js";
import {
  areProved,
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
import { NO_ROOM, type Rule } from "./rule.js";
import { THD_ELSEWHERE, type LimitTable } from "./standards.js";
import { once, type Trial } from "./trial.js";

export const [CURRENT, VOLTAGE] = [0, 1];

const knownSolvers = new Map<number, ReturnType<typeof solversFor>>();

/** By listed order above DC: the source's current and a bus's voltage. */
export function limitSolversOf(at: Case, bus: number): CouplingSolver[] {
  const solversOf = knownSolvers.get(bus) ?? solversFor("limits", () => [GRID, bus]);
  knownSolvers.set(bus, solversOf);
  return solversOf(at).filter(({ order }) => order > 0);
}

/** Each listed order's limit, and the total's. */
function tableChecks(
  table: LimitTable,
  [single, total]: readonly LimitCheck["quantity"][],
  terms: readonly Term[],
  base?: Term,
): RuleCheck[] {
  const singles = terms.flatMap((term) => {
    const limit = table.at(term.solver.order);
    return limit ? { quantity: single, order: term.solver.order, limit, measure: rmsOf([term], base) } : [];
  });
  const counted = terms.filter(({ solver }) => solver.order <= table.lastOrder);
  return [...singles, { quantity: total, limit: table.total, measure: rmsOf(counted, base) }];
}

/** The harmonics' terms, and the fundamental's. */
function termsOf(at: Case, bus: number, watched: number, weight = 1): [Term[], Term | undefined] {
  const terms = limitSolversOf(at, bus).map((solver) => ({ solver, watched, weight }));
  return [terms.filter(({ solver }) => solver.order > 1), terms.find(({ solver }) => solver.order === 1)];
}

/** By bus, since those of one bus share their solvers. */
const checksOf = remembered(({ standard, site: { buses } }: Job, at): RuleCheck[][] => {
  const { current, voltage, bus, others, demandCurrent } = standard;
  if (!voltage) return [];
  const own = [
    ...(current
      ? tableChecks(current, ["current", "tdd"], termsOf(at, bus, CURRENT, 1 / demandCurrent)[0])
      : []),
    ...tableChecks(voltage, ["voltage", "voltageThd"], ...termsOf(at, bus, VOLTAGE)),
  ];
  const table = { total: THD_ELSEWHERE, lastOrder: voltage.lastOrder, at: () => undefined };
  const elsewhere = others
    .filter((other) => at.point.isLive(other))
    .map((other) =>
      tableChecks(table, ["voltage", "voltageThd"], ...termsOf(at, other, VOLTAGE)).map((check) => ({
        ...check,
        bus: buses[other].name,
      })),
    );
  return [own.map((check) => ({ ...check, bus: buses[bus].name })), ...elsewhere];
});

const groupsOf = remembered((job: Job, at) => checksOf(job, at).map((checks) => new CheckGroup(checks)));

/** The standard's limits, each at its worst over the cases in which the site stays. */
export const limitChecksOf = once((trial) =>
  trial.job.standard.voltage
    ? provedChecks(trial, trial.settled(trial.cases.lasting), (at) => checksOf(trial.job, at).flat(), 32)
    : [],
);

/** Whether the limits that one order has a part in are proved. */
export function holdsWith(trial: Trial, order: number): boolean {
  const concerned = (at: Case): RuleCheck[] =>
    checksOf(trial.job, at)
      .flat()
      .filter((check) => (check.order ?? order) === order);
  return areProved(trial, trial.settled(trial.cases.lasting), concerned);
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
    const { job } = trial;
    if (!job.standard.voltage) return 0;
    // No bank changes a stiff supply's voltage, so none could make room.
    const asked = isStiff(job.plant) ? NO_ROOM : estimate;
    return estimatedOveruse(trial, trial.cases.lasting, (at) => groupsOf(job, at), asked, enough);
  },
  failures: (trial) => violationsOf(limitChecksOf(trial)).map(failureOf),
};
