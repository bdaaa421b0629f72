import { METER } from "../model/transfers.js";
import type { BranchImpedance } from "../plant/branch-impedance.js";
import { isNew, nominalValues, type Case } from "./case.js";
import { needsLines, PowerSums, sumsOverLines } from "./power-sums.js";
import { solversFor } from "./solvers.js";
import { residualsOf } from "./states.js";

/** At nominal values and the stated angles, per phase. The rating and the losses are those of the new branches. */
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

/** What one phase of a branch burns, and U·I of its inductor and of its capacitor, without DC. */
export interface BranchPowers {
  readonly losses: number;
  readonly inductor: number;
  readonly capacitor: number;
}

/** `voltageAt` gives the branch's rms voltage at each of the `orders`, by its place among them. */
export function branchPowers(
  branch: BranchImpedance,
  orders: readonly number[],
  voltageAt: (row: number) => number,
): BranchPowers {
  let losses = 0;
  let capacitorCurrent = 0;
  let capacitorVoltage = 0;
  let reactorCurrent = 0;
  let reactorVoltage = 0;
  for (let row = 0; row < orders.length; row++) {
    const order = orders[row];
    branch.respond(order);
    const current = (branch.size * voltageAt(row) ** 2) / (branch.re * branch.re + branch.im * branch.im);
    losses += current * branch.re;
    if (order === 0) continue;
    capacitorCurrent += current;
    capacitorVoltage += current / (order * order);
    reactorCurrent += current * branch.reactorSquare;
    reactorVoltage += current * branch.reactorSquare * order * order;
  }
  return {
    losses,
    inductor: Math.sqrt(reactorCurrent * reactorVoltage) * branch.inductive,
    capacitor: Math.sqrt(capacitorCurrent * capacitorVoltage) * branch.capacitive,
  };
}

/** They watch the meter's current and voltage, and then the voltage of each bus. */
const [METER_CURRENT, METER_VOLTAGE, FIRST_BUS] = [0, 1, 2];
const solversOf = solversFor("stated", ({ point, buses }) => [METER, point.wiring.meterBus, ...buses]);

/** A search may try a bank with which the voltage finds no steady state. */
const NO_STATE: Nominal = {
  powerFactor: 0,
  ownPowerFactor: 0,
  lossFreePowerFactor: 0,
  lead: 0,
  rating: NaN,
  losses: NaN,
};

/** In siemens. */
const LEAST_SUSCEPTANCE = 1e-11;

function nominalFrom(sums: PowerSums, lineCount: number, losses: number, rating: number): Nominal {
  const apparent = sums.apparent / lineCount || Infinity;
  const power = sums.active / lineCount;
  const { re, im } = sums.fundamental;
  const delivered = Math.min(Math.abs(power), Math.abs(power - losses));
  return {
    powerFactor: Math.abs(power) / apparent || 0,
    ownPowerFactor: delivered / apparent || 0,
    lossFreePowerFactor: delivered / Math.sqrt(delivered ** 2 + Math.max(0, apparent ** 2 - power ** 2)) || 0,
    // What rounding leaves of a current that is cancelled, or of a load that is off, has no angle.
    lead:
      Math.abs(im) < LEAST_SUSCEPTANCE * sums.voltageSquare
        ? 0
        : -im / Math.sqrt(re * re + im * im + (1e-6 * lineCount * rating) ** 2) || 0,
    rating,
    losses,
  };
}

export function nominalOf(at: Case): Nominal {
  const { point, shunts, buses } = at;
  const { site, orders } = point;
  if (point.needsFlow && !at.fundamental) return NO_STATE;
  const [solvers, values] = [solversOf(at.settled), nominalValues(site, shunts)];
  const balanced = new PowerSums(residualsOf(point, 1));
  for (const solver of solvers) {
    solver.solve(values);
    balanced.add({
      order: solver.order,
      voltage: solver.valueOf(METER_VOLTAGE),
      current: solver.valueOf(METER_CURRENT),
    });
  }
  site.effort.spend(20 + solvers.length * (2 + 2 * shunts.length));
  let losses = 0;
  let rating = 0;
  for (let index = 0; index < shunts.length; index++) {
    if (!isNew(shunts[index])) continue;
    const branch = values.branches[index];
    const watched = FIRST_BUS + buses.indexOf(branch.bus);
    const own = branchPowers(branch, orders, (row) =>
      solvers[row].ports.length > 1 ? solvers[row].sizes[watched] : 0,
    );
    const share = site.buses[branch.bus].phases / site.phases;
    losses += share * own.losses;
    rating += share * (own.inductor + own.capacitor);
  }
  if (!needsLines(at)) return nominalFrom(balanced, 1, losses, rating);
  const sums = sumsOverLines(point, values);
  return sums ? nominalFrom(sums, 3, losses, rating) : NO_STATE;
}
