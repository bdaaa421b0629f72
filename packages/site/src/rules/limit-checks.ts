// The standard's limits as measures of one case.
import type { Case } from "../cases/case.js";
import { solversFor } from "../cases/solvers.js";
import { rmsOf, type Term } from "../envelope/measure.js";
import type { CouplingSolver } from "../model/coupling-solver.js";
import { oncePerPair } from "../model/lazy.js";
import { GRID } from "../model/transfers.js";
import type { RuleCheck } from "./checks.js";
import type { Criteria } from "./criteria.js";
import type { LimitCheck } from "./findings.js";
import { THD_ELSEWHERE, type LimitTable, type Standard } from "./standards.js";

/** What the solvers of a bus watch. */
export const [SOURCE_CURRENT, BUS_VOLTAGE] = [0, 1];
/** From here on come the voltages at the equipment's buses, which they have solved anyway. */
const PORT_VOLTAGES = 2;

const solversOf = oncePerPair((_: Standard, bus: number) =>
  solversFor("worst", ({ buses }) => [GRID, bus, ...buses]),
);
const solversAt = (standard: Standard, at: Case, bus: number): readonly CouplingSolver[] =>
  solversOf(standard, bus)(at);

/** By order that the limits see: the source's current and the voltage at their bus. */
export const limitSolversOf = (standard: Standard, at: Case): CouplingSolver[] =>
  solversAt(standard, at, standard.bus).filter(({ order }) => order > 0 && standard.sees(order));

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
  const checks: RuleCheck[] = [];
  if (bus === standard.bus) {
    const solvers = limitSolversOf(standard, at);
    if (current)
      checks.push(
        ...tableChecks(current, ["current", "tdd"], termsOf(solvers, SOURCE_CURRENT, 1 / demandCurrent)[0]),
      );
    checks.push(...tableChecks(voltage, ["voltage", "voltageThd"], ...termsOf(solvers, BUS_VOLTAGE)));
  } else {
    const port = at.buses.indexOf(bus);
    const terms =
      port < 0
        ? termsOf(solversAt(standard, at, bus), BUS_VOLTAGE)
        : termsOf(solversAt(standard, at, standard.bus), PORT_VOLTAGES + port);
    const table = { total: THD_ELSEWHERE, lastOrder: voltage.lastOrder, at: () => undefined };
    checks.push(...tableChecks(table, ["voltage", "voltageThd"], ...terms));
  }
  const { name } = site.buses[bus];
  return name === undefined ? checks : checks.map((check) => ({ ...check, bus: name }));
}
