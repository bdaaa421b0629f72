import { caseOf, type Case, type Shunt } from "../model/case.js";
import type { CouplingSolver } from "../model/coupling.js";
import { solversFor } from "../model/flow.js";
import type { Tolerance } from "../model/options.js";
import { isStiff, notableHarmonics, omegaOf, type Plant } from "../model/plant.js";
import { SLOWEST_ORDER } from "../model/reactances.js";
import type { Duty } from "../model/result.js";
import type { Site } from "../model/site.js";
import { HarmonicSum, type Measure, type Probe } from "./measure.js";
import { Position } from "./position.js";

export type Stress = keyof Duty;
export const STRESSES = ["voltage", "peakVoltage", "current", "reactivePower"] as const;

/**
 * From a branch's currents Iₙ, each times its nominal X_C: so each stress is the voltage, or for the reactive power
 * its square, at which a sine would give the same. It then doesn't depend on how many stages are in. Peaks are added
 * up, since the harmonics' phases may change.
 */
const FORMS = {
  voltage: { weight: (order) => 1 / order, power: 2, isRoot: true, capacitivePower: 2 },
  peakVoltage: {
    weight: (order) => (order < 1 ? Math.SQRT1_2 : 1) / order,
    power: 1,
    isRoot: false,
    capacitivePower: 1,
  },
  current: { weight: () => 1, power: 2, isRoot: true, capacitivePower: 0 },
  reactivePower: { weight: (order) => order ** -0.5, power: 2, isRoot: false, capacitivePower: 1 },
} as const satisfies Record<Stress, { weight(order: number): number } & Record<string, unknown>>;

const solversOf = solversFor("duty", ({ buses }) => buses);

/** A branch in one case, with a solver for each order that it bears. */
export interface Seat {
  readonly position: Position;
  readonly branch: number;
  readonly solvers: readonly CouplingSolver[];
}

export function seatIn(position: Position, unit: Shunt["unit"]): Seat {
  const solvers = solversOf(position.of).filter(({ sourceCount }) => sourceCount > 0);
  return { position, solvers, branch: position.of.members.findIndex((member) => member.unit === unit) };
}

/** On a stiff supply a lossless branch in tune would draw any current from a measurement's noise, which is no harmonic. */
function withoutNoiseInTune(plant: Plant, { position, solvers }: Seat): readonly CouplingSolver[] {
  const [own] = position.branches;
  if (own.resistance > 0 || own.damping > 0) return solvers;
  const notable = notableHarmonics(plant).map(({ order }) => order);
  const [lowest, highest] = [1, 0].map((share) => {
    position.moveTo(new Float64Array(position.size).fill(share));
    return Math.sqrt(own.capacitive / own.inductive);
  });
  return solvers.filter(({ order }) => notable.includes(order) || !(order >= lowest && order <= highest));
}

/** The cases that have a unit switched in. On a stiff supply nothing else changes what it bears, and one serves. */
export function seatsOf(
  { plant }: Site,
  cases: readonly Case[],
  unit: Shunt["unit"],
  tolerance: Tolerance,
): Seat[] {
  const isOwn = (member: Shunt): boolean => member.unit === unit;
  const seatAt = (at: Case): Seat => seatIn(new Position(at, tolerance, omegaOf(plant)), unit);
  const all = cases.filter(({ members }) => members.some(isOwn));
  if (!all.every(({ point }) => isStiff(point.plant))) return all.map(seatAt);
  const alone = all.slice(-1).map(({ point, members }) => seatAt(caseOf(point, members.filter(isOwn))));
  return alone.map((seat) => ({ ...seat, solvers: withoutNoiseInTune(plant, seat) }));
}

/** One stress of a capacitor, per phase. */
export function stressAt({ position, branch, solvers }: Seat, stress: Stress): Probe<HarmonicSum> {
  const { weight, ...form } = FORMS[stress];
  const { bus, nominalCapacitive } = position.branches[branch];
  const terms = solvers.map((solver) => ({
    solver,
    watched: position.of.buses.indexOf(bus),
    weight: nominalCapacitive * weight(solver.order || SLOWEST_ORDER),
  }));
  return { position, measure: new HarmonicSum({ ...form, terms, branch }) };
}

/** A reactor's rms current, or the watts of its damping resistor, per phase, and times the branch's X_L + X_C. */
export function reactorStressAt({ position, branch, solvers }: Seat, stress: "current" | "damping"): Probe {
  const own = position.branches[branch];
  const watched = position.of.buses.indexOf(own.bus);
  const size = own.nominalCapacitive + own.nominalInductive;
  const read: Measure["read"] = () => {
    let total = 0;
    for (const { order, sizes } of solvers) {
      own.respond(order);
      const square = (own.reactorSquare * sizes[watched] ** 2) / (own.re ** 2 + own.im ** 2);
      total +=
        stress === "current"
          ? square
          : square * (own.resistance ** 2 + (order * own.inductive) ** 2) * own.damping;
    }
    return size * (stress === "current" ? Math.sqrt(total) : total);
  };
  return { position, measure: { solvers, read } };
}
