// A case at nominal values and the stated angles.
import { complex, magnitude, norm, toPhasor, type Complex } from "@cpckit/core";
import { decompose, type Decomposition, type Residual } from "@cpckit/cpc";
import { cannotCarry, solveOrder, type Solution, type State } from "../model/flow.js";
import type { OperatingPoint } from "../model/operating-point.js";
import { reachesBank, type Site } from "../model/site.js";
import { admittanceOf } from "../plant/branch-impedance.js";
import { across } from "../plant/lines.js";
import { isNew, nominalValues, type Case } from "./case.js";

/** Line to line, in V. */
export interface BusVoltage {
  readonly name: string;
  readonly voltage: { readonly rms: number; readonly thd: number };
}

export interface SiteDecomposition extends Decomposition {
  /** For a network. */
  readonly buses?: readonly BusVoltage[];
}

export const lineCountOf = ({ wires }: Site): 1 | 3 => (wires ? 3 : 1);

/** By listed order. A branch that shorts one has no state, and `admittanceOf` says why. */
export function solutionsOf({ point, shunts }: Case, lineCount = lineCountOf(point.site)): Solution[] {
  const { site, orders } = point;
  const [values, branches] = [nominalValues(site, shunts), shunts.map(({ branch }) => branch)];
  return orders.map((order) => {
    if (reachesBank(site, order)) admittanceOf(branches, order * site.omega);
    const solution = solveOrder(point, order, values, lineCount);
    if (!solution) throw cannotCarry(point, shunts.some(isNew));
    return solution;
  });
}

/** At the meter, for one phase, or the balanced part of three. */
export const statesOf = (at: Case): State[] => solutionsOf(at, 1).map((solution) => solution.stateIn());

const byLine = (solutions: readonly Solution[], lineCount: number): State[][] =>
  Array.from({ length: lineCount }, (_, line) => solutions.map((solution) => solution.stateIn(line)));

/** By line: three of an unbalanced load, and else the one that stands for all. */
export const lineStatesOf = (at: Case): State[][] => byLine(solutionsOf(at), lineCountOf(at.point.site));

/** What the harmonics leave of a measured load: of its balanced part, or of each of its three lines. */
export function residualsOf({ loads: [load] }: OperatingPoint, lineCount: 1 | 3): (Residual | undefined)[] {
  const { share = 1, lines, residual } = load ?? {};
  return (lineCount === 3 ? (lines?.residuals ?? []) : [residual]).map((each) =>
    each && share !== 1
      ? { ...each, current: share * each.current, activePower: share * each.activePower }
      : each,
  );
}

export function decomposeStates(point: OperatingPoint, states: readonly (readonly State[])[]): Decomposition {
  const { frequency, phases, wires, countedOrders } = point.site;
  const residuals = residualsOf(point, lineCountOf(point.site));
  const spectra = states.map((line, at) => ({
    harmonics: line.map(({ order, voltage, current }) => ({
      order,
      voltage: toPhasor(voltage),
      current: toPhasor(current),
    })),
    residual: residuals[at],
  }));
  const spectrum = wires ? { frequency, wires, lines: spectra } : { frequency, ...spectra[0] };
  return decompose(spectrum, { orders: countedOrders, phases });
}

/** A bus's voltage in one line, as line to line. */
export function busVoltageOf(solutions: readonly Solution[], bus: number, line = 0): BusVoltage["voltage"] {
  const rmsOf = (isCounted: (order: number) => boolean): number =>
    norm(solutions, (each) => (isCounted(each.circuit.order) ? magnitude(each.voltageAt(bus, line)) : 0));
  return {
    rms: Math.sqrt(solutions[0].circuit.wiring.site.phases) * rmsOf(() => true),
    thd: rmsOf((order) => order !== 1) / rmsOf((order) => order === 1),
  };
}

/** What the meter sees, and in a network each bus's voltage. */
export function connected(at: Case): SiteDecomposition {
  const { site } = at.point;
  const solutions = solutionsOf(at);
  const decomposition = decomposeStates(at.point, byLine(solutions, lineCountOf(site)));
  if (!site.isNetwork) return decomposition;
  return {
    ...decomposition,
    buses: site.buses.map(({ name = "" }, bus) => ({ name, voltage: busVoltageOf(solutions, bus) })),
  };
}

/** By order that reaches it: the voltage that a branch at a bus gets. */
export function voltagesAt(at: Case, bus: number): { order: number; value: Complex }[] {
  const { site, source } = at.point;
  const { between } = site.buses[bus];
  return solutionsOf(at, 1).flatMap((solution) => {
    const { order } = solution.circuit;
    const lines = source.voltages.get(order)?.lines;
    if (!reachesBank(site, order)) return [];
    return {
      order,
      value: between ? (lines ? across(between, lines) : complex(0)) : solution.voltageAt(bus),
    };
  });
}
