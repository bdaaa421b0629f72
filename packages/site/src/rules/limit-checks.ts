// The standard's limits as measures of one case.
import type { Case } from "../cases/case.js";
import { solversFor } from "../cases/solvers.js";
import { rmsOf, type Term } from "../envelope/measure.js";
import type { CouplingSolver } from "../model/coupling-solver.js";
import { GRID } from "../model/transfers.js";
import type { RuleCheck } from "./checks.js";
import type { Criteria } from "./criteria.js";
import type { LimitCheck } from "./findings.js";
import { THD_ELSEWHERE, type LimitTable, type Standard } from "./standards.js";

/** What the solvers of a bus watch. */
export const [SOURCE_CURRENT, BUS_VOLTAGE] = [0, 1];

const knownSolvers = new WeakMap<Standard, ReturnType<typeof solversFor>[]>();

/** By order that the limits see: the source's current and a bus's voltage. */
export function limitSolversOf(standard: Standard, at: Case, bus: number): CouplingSolver[] {
  const known = knownSolvers.get(standard) ?? [];
  const solversOf = (known[bus] ??= solversFor("worst", () => [GRID, bus]));
  knownSolvers.set(standard, known);
  return solversOf(at).filter(({ order }) => order > 0 && (bus !== standard.bus || standard.sees(order)));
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
function termsOf(
  solvers: readonly CouplingSolver[],
  watched: number,
  weight = 1,
): [Term[], Term | undefined] {
  const terms = solvers.map((solver) => ({ solver, watched, weight }));
  return [terms.filter(({ solver }) => solver.order > 1), terms.find(({ solver }) => solver.order === 1)];
}

/** The standard's own at its bus, and at any other the bound on the voltage's THD. */
export function limitChecksAt({ standard, site }: Criteria, at: Case, bus: number): RuleCheck[] {
  const { current, voltage, demandCurrent } = standard;
  if (!voltage || !at.point.wiring.isLive[bus]) return [];
  const solvers = limitSolversOf(standard, at, bus);
  const table =
    bus === standard.bus
      ? voltage
      : { total: THD_ELSEWHERE, lastOrder: voltage.lastOrder, at: () => undefined };
  const checks = [
    ...(current && bus === standard.bus
      ? tableChecks(current, ["current", "tdd"], termsOf(solvers, SOURCE_CURRENT, 1 / demandCurrent)[0])
      : []),
    ...tableChecks(table, ["voltage", "voltageThd"], ...termsOf(solvers, BUS_VOLTAGE)),
  ];
  const { name } = site.buses[bus];
  return name === undefined ? checks : checks.map((check) => ({ ...check, bus: name }));
}
