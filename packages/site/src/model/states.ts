import { norm, toPhasor } from "@cpckit/core";
import { decompose, type Decomposition } from "@cpckit/cpc";
import { admittanceOf, type Branch } from "./branch.js";
import { caseOf, oldMembersOf, type Case } from "./case.js";
import { GRID, type CouplingSolver } from "./coupling.js";
import { cannotCarry, nominalValues, settled, solversFor } from "./flow.js";
import { lineStatesOf } from "./lines/states.js";
import { countedOrders, omegaOf, reachesBank, type Plant, type State } from "./plant.js";
import type { BusVoltage, SiteDecomposition } from "./result.js";
import { busOf, ON, type Site } from "./site.js";

/** They watch the meter's current, and then each bus's voltage. */
const solversOf = solversFor("meter", ({ point: { plant } }) => [
  GRID,
  ...(plant.network?.buses.keys() ?? [0]),
]);

function solvedAt(site: Site, given: Case): readonly CouplingSolver[] {
  const at = settled(site, given);
  const [solvers, values] = [solversOf(at), nominalValues(site, at)];
  for (const solver of solvers) solver.solve(values);
  return solvers;
}

/** The load as it is stated, with the old banks that stay and these branches. */
export function caseWith(site: Site, branches: readonly Branch[]): Case {
  const own = branches.map((branch, unit) => ({
    branch,
    bus: busOf(site, branch),
    unit,
    label: `${unit + 1}`,
  }));
  return caseOf(site.pointAt(ON), [...own, ...oldMembersOf(site)[0]]);
}

/** A branch that shorts an order has no state, and `admittanceOf` says why. */
function refuseShorts({ plant }: Site, { members }: Case): void {
  const branches = members.map(({ branch }) => branch);
  for (const { order } of plant.harmonics)
    if (reachesBank(plant, order)) admittanceOf(branches, order * omegaOf(plant));
}

/** At the meter, for one phase, or the balanced part of three. */
export function statesOf(site: Site, at: Case): State[] {
  refuseShorts(site, at);
  return solvedAt(site, at).map((solver) => ({
    order: solver.order,
    voltage: solver.valueOf(1 + at.point.source),
    current: solver.valueOf(0),
  }));
}

/** By line: three of an unbalanced plant, and else the one that stands for all. */
export function allStatesOf(site: Site, at: Case): State[][] {
  const { lines } = at.point.plant;
  if (!lines) return [statesOf(site, at)];
  refuseShorts(site, at);
  const states = lineStatesOf(at.point, lines, nominalValues(site, at), (bus) => site.buses[bus].between);
  if (!states) throw cannotCarry("power");
  return states;
}

export function decomposeStates(plant: Plant, states: readonly (readonly State[])[]): Decomposition {
  const { frequency, phases, lines, residual } = plant;
  const spectra = states.map((line, at) => ({
    harmonics: line.map(({ order, voltage, current }) => ({
      order,
      voltage: toPhasor(voltage),
      current: toPhasor(current),
    })),
    residual: lines ? lines.residuals?.[at] : residual,
  }));
  const spectrum = lines ? { frequency, wires: lines.wires, lines: spectra } : { frequency, ...spectra[0] };
  return decompose(spectrum, { orders: countedOrders(plant), phases });
}

function busVoltagesOf(site: Site, at: Case): BusVoltage[] {
  const solvers = solvedAt(site, at);
  return site.buses.map(({ name = "", phases }, bus) => {
    const rmsOf = (isCounted: (order: number) => boolean): number =>
      Math.sqrt(phases) * norm(solvers, ({ order, sizes }) => (isCounted(order) ? sizes[1 + bus] : 0));
    return {
      name,
      voltage: { rms: rmsOf(() => true), thd: rmsOf((order) => order !== 1) / rmsOf((order) => order === 1) },
    };
  });
}

/** What the meter sees, and in a network each bus's voltage. */
export function connected(site: Site, at: Case): SiteDecomposition {
  const decomposition = decomposeStates(site.plant, allStatesOf(site, at));
  return site.plant.network ? { ...decomposition, buses: busVoltagesOf(site, at) } : decomposition;
}
