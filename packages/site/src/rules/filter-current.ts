import type { Case } from "../cases/case.js";
import { highestPeaks } from "../envelope/estimate.js";
import type { Probe } from "../envelope/measure.js";
import { CouplingSolver } from "../model/coupling-solver.js";
import { fedAt } from "../model/coupling.js";
import { GRID } from "../model/transfers.js";
import { BUS_VOLTAGE, limitSolversOf, SOURCE_CURRENT } from "./limit-checks.js";
import type { LimitTable } from "./standards.js";
import type { Trial } from "./trial.js";

/** One order's voltage or current, as a share of its base, and by how much an ampere of the filter lowers it. */
interface Sensitivity {
  readonly order: number;
  readonly value: number;
  readonly perAmpere: number;
}

/**
 * The injections Fₙ ≥ `least` of smallest ΣFₙ² that keep a table. Each is at least what its own limit asks. For the
 * total, Lagrange's condition leaves vₙ/(1 + λkₙ²) of each value vₙ, k being `perAmpere`, and λ is found by bisection.
 */
function injections(
  sensitivities: readonly Sensitivity[],
  table: LimitTable,
  least: readonly number[],
): number[] {
  const at = (multiplier: number): number[] =>
    sensitivities.map(({ order, value, perAmpere }, row) => {
      const left = order <= table.lastOrder ? value / (1 + multiplier * perAmpere ** 2) : value;
      const cut = value - Math.min(left, table.at(order) ?? Infinity);
      return Math.max(least[row], cut > 0 && perAmpere > 0 ? cut / perAmpere : 0);
    });
  const keepsTotal = (currents: readonly number[]): boolean =>
    Math.hypot(
      ...sensitivities.map(({ order, value, perAmpere }, row) =>
        order <= table.lastOrder ? Math.max(0, value - perAmpere * currents[row]) : 0,
      ),
    ) <= table.total;
  if (keepsTotal(at(0))) return at(0);
  let [low, high] = [-60, 60];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (keepsTotal(at(Math.exp(middle)))) high = middle;
    else low = middle;
  }
  return at(Math.exp(high));
}

function probeIn(trial: Trial, at: Case, filterBus: number): Probe {
  const { standard } = trial.criteria;
  const { current, voltage, demandCurrent, bus } = standard;
  const all = limitSolversOf(standard, at).filter(({ sourceCount }) => sourceCount > 0);
  const harmonics = all.filter(({ order }) => order > 1);
  const fundamental = all.find(({ order }) => order === 1);
  const fed = harmonics.map(
    ({ order }) => new CouplingSolver(fedAt(at.point, order, filterBus, "worst"), at.buses, [GRID, bus]),
  );
  const sensitivitiesOf = (watched: number, base: number): Sensitivity[] =>
    harmonics.map(({ order, sizes }, row) => ({
      order,
      value: sizes[watched] / base,
      perAmpere: fed[row].sizes[watched] / base,
    }));
  function read(): number {
    let needed = harmonics.map(() => 0);
    if (current) needed = injections(sensitivitiesOf(SOURCE_CURRENT, demandCurrent), current, needed);
    if (voltage)
      needed = injections(
        sensitivitiesOf(BUS_VOLTAGE, fundamental?.sizes[BUS_VOLTAGE] ?? 0),
        voltage,
        needed,
      );
    return Math.hypot(...needed);
  }
  return { measure: { solvers: [...all, ...fed], read }, position: trial.positionIn(at) };
}

/**
 * The least rms current in a line with which an active filter at a bus keeps the limits, at the worst place
 * that the estimate finds. A current Fₙ lowers the supply's by Fₙ/|1 + ZₙY|, and the voltage by |Zₙ| times that.
 */
export function activeFilterCurrent(trial: Trial, bus: number): number {
  const probes = trial.inEachScenario.flatMap((each) => each.steady.map((at) => probeIn(each, at, bus)));
  return highestPeaks([probes])[0].value;
}
