import { complex, conjugate, multiply, type Complex } from "@cpckit/core";
import { filteredStates, sizeOf, type Components } from "./active.js";
import { caseOf, type Case } from "./case.js";
import { GRID, type CouplingSolver, type PartValues } from "./coupling.js";
import { nominalValues, settled, settledIfCarried, solversFor } from "./flow.js";
import { lineStatesOf, square } from "./lines/states.js";
import { NO_TOTALS, totalsOfLines, type Totals } from "./lines/totals.js";
import { hasNeutral, isStiff, type Plant } from "./plant.js";
import type { BranchImpedance } from "./reactances.js";
import type { Site } from "./site.js";
import { MAIN_BUS } from "./standing.js";
import { decomposeStates } from "./states.js";

/** At nominal values and the stated angles, per phase. The rating and the losses are the new bank's. */
export interface Nominal {
  readonly powerFactor: number;
  /** It leaves out what the compensator itself burns. */
  readonly ownPowerFactor: number;
  /** What the power factor would be with the same non-active power, and no losses in P or in S. */
  readonly lossFreePowerFactor: number;
  /** The sine of the angle by which the fundamental current leads. */
  readonly lead: number;
  readonly rating: number;
  readonly losses: number;
}

/** They watch the meter's current and voltage, and then the voltage of each bus. */
const [CURRENT, VOLTAGE, FIRST_BUS] = [0, 1, 2];
const solversOf = solversFor("meter", ({ point, buses }) => [GRID, point.source, ...buses]);

/** The balanced part stands for three lines, unless their branches differ or the unbalanced current matters to them. */
export function totalsByLine({ buses }: Site, at: Case): ((values: PartValues) => Totals) | undefined {
  const { plant } = at.point;
  const { lines } = plant;
  const isSymmetrical =
    at.buses.every((bus) => bus === MAIN_BUS) && (lines?.wires === 3 || hasNeutral(plant));
  if (!lines || (isStiff(plant) && isSymmetrical)) return undefined;
  return (values) => {
    const states = lineStatesOf(at.point, lines, values, (bus) => buses[bus].between);
    return states ? totalsOfLines(lines, states) : NO_TOTALS;
  };
}

function totalsOf({ residual }: Plant, solvers: readonly CouplingSolver[]): Totals {
  let voltage = (residual?.voltage ?? 0) ** 2;
  let current = (residual?.current ?? 0) ** 2;
  let power = residual?.activePower ?? 0;
  let fundamental = complex(0);
  for (const solver of solvers) {
    const own = multiply(solver.valueOf(VOLTAGE), conjugate(solver.valueOf(CURRENT)));
    voltage += solver.sizes[VOLTAGE] ** 2;
    current += solver.sizes[CURRENT] ** 2;
    power += own.re;
    if (solver.order === 1) fundamental = own;
  }
  return { voltage, current, power, fundamental };
}

/** What a branch burns, and Σ U·I over its inductor and its capacitor, without DC. */
function lossesAndRatingOf(
  branch: BranchImpedance,
  solvers: readonly CouplingSolver[],
  watched: number,
): { losses: number; rating: number } {
  let losses = 0;
  let capacitorCurrent = 0;
  let capacitorVoltage = 0;
  let reactorCurrent = 0;
  let reactorVoltage = 0;
  for (let at = 0; at < solvers.length; at++) {
    const { order, sizes, ports } = solvers[at];
    if (ports.length === 1) continue;
    branch.respond(order);
    const current = (sizes[watched] * sizes[watched]) / (branch.re * branch.re + branch.im * branch.im);
    losses += current * branch.re;
    if (order === 0) continue;
    capacitorCurrent += current;
    capacitorVoltage += current / (order * order);
    reactorCurrent += current * branch.reactorSquare;
    reactorVoltage += current * branch.reactorSquare * order * order;
  }
  const rating =
    Math.sqrt(capacitorCurrent * capacitorVoltage) * branch.capacitive +
    Math.sqrt(reactorCurrent * reactorVoltage) * branch.inductive;
  return { losses, rating };
}

function nominalFrom(
  { voltage, current, power, fundamental }: Totals,
  losses: number,
  rating: number,
): Nominal {
  const apparent = Math.sqrt(voltage * current) || Infinity;
  const delivered = Math.min(Math.abs(power), Math.abs(power - losses));
  return {
    powerFactor: Math.abs(power) / apparent || 0,
    ownPowerFactor: delivered / apparent || 0,
    lossFreePowerFactor: delivered / Math.sqrt(delivered ** 2 + Math.max(0, apparent ** 2 - power ** 2)) || 0,
    // What rounding leaves of a current that is cancelled has no angle.
    lead: -fundamental.im / Math.sqrt(square(fundamental) + (1e-6 * rating) ** 2) || 0,
    rating,
    losses,
  };
}

export function nominalOfFilter(plant: Plant, cancels: Components): Nominal {
  const { references, states } = filteredStates(plant, cancels);
  const { voltage, current, power, ieee1459, phases } = decomposeStates(plant, states);
  const totals = {
    voltage: voltage.rms ** 2 / phases,
    current: current.rms ** 2,
    power: power.active / phases,
    fundamental: complex(ieee1459.P1 / phases, ieee1459.Q1 / phases),
  };
  return nominalFrom(totals, 0, Math.sqrt(totals.voltage) * sizeOf(references));
}

/** A search may try a bank with which the voltage finds no steady state. Its rating is then no number. */
export function nominalOf(site: Site, given: Case): Nominal {
  const at = settledIfCarried(site, given);
  if (!at) return nominalFrom(NO_TOTALS, NaN, NaN);
  const solvers = solversOf(at);
  const values = nominalValues(site, at);
  for (let row = 0; row < solvers.length; row++) solvers[row].solve(values);
  let losses = 0;
  let rating = 0;
  for (let index = 0; index < at.members.length && typeof at.members[index].unit === "number"; index++) {
    const branch = values.branches[index];
    const own = lossesAndRatingOf(branch, solvers, FIRST_BUS + at.buses.indexOf(branch.bus));
    const share = site.buses[branch.bus].phases / site.buses[MAIN_BUS].phases;
    losses += share * own.losses;
    rating += share * own.rating;
  }
  return nominalFrom(totalsByLine(site, at)?.(values) ?? totalsOf(at.point.plant, solvers), losses, rating);
}

/** By order: the voltage that a branch at a bus gets in a case. */
export function voltagesAt(
  site: Site,
  { point, members }: Case,
  bus: number,
): { order: number; value: Complex }[] {
  const own = caseOf(point, members);
  const at = settled(site, { ...own, buses: own.buses.includes(bus) ? own.buses : [...own.buses, bus] });
  const values = nominalValues(site, at);
  return solversOf(at).flatMap((solver) => {
    solver.solve(values);
    return solver.ports.length > 1
      ? { order: solver.order, value: solver.valueOf(FIRST_BUS + at.buses.indexOf(bus)) }
      : [];
  });
}
