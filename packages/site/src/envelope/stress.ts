import { atSize, Case, largestOf, type Shunt } from "../cases/case.js";
import type { Tolerance } from "../cases/equipment.js";
import { solversFor } from "../cases/solvers.js";
import type { CouplingSolver } from "../model/coupling-solver.js";
import { notableOrders } from "../model/spectra.js";
import { SLOWEST_ORDER } from "../plant/branch-impedance.js";
import { HarmonicSum, type Measure, type Probe } from "./measure.js";
import { Position } from "./position.js";

/** The largest shares of a capacitor's nameplate in the envelope. IEEE 18 allows 1.1, 1.2, 1.35 and 1.35. */
export type Duty = {
  readonly voltage: number;
  readonly peakVoltage: number;
  readonly current: number;
  readonly reactivePower: number;
};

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
export interface Exposure {
  readonly position: Position;
  readonly branch: number;
  readonly solvers: readonly CouplingSolver[];
}

export function exposureIn(position: Position, id: Shunt["id"]): Exposure {
  const solvers = solversOf(position.of).filter(({ sourceCount }) => sourceCount > 0);
  return { position, solvers, branch: position.of.shunts.findIndex((shunt) => shunt.id === id) };
}

/** The cases that have a shunt, each without the size at which it is out. */
export function casesWith(cases: readonly Case[], id: Shunt["id"]): Case[] {
  return cases.flatMap((at) => {
    const index = at.shunts.findIndex((shunt) => shunt.id === id);
    if (index < 0 || at.shunts[index].sizes[0] > 0) return index < 0 ? [] : at;
    const own = at.shunts[index];
    return at.alike(at.point, at.shunts.with(index, { ...own, sizes: own.sizes.slice(1) }));
  });
}

/** On a stiff supply a lossless branch in tune would draw any current from a measurement's noise, which is no harmonic. */
function withoutNoiseInTune({ position, solvers }: Exposure): readonly CouplingSolver[] {
  const [own] = position.branches;
  if (own.resistance > 0 || own.damping > 0) return solvers;
  const notable = notableOrders(position.of.point.site);
  const [lowest, highest] = [1, 0].map((share) => {
    position.moveTo(new Float64Array(position.dimension).fill(share));
    return Math.sqrt(own.capacitive / own.inductive);
  });
  return solvers.filter(({ order }) => notable.includes(order) || !(order >= lowest && order <= highest));
}

/** Wherever a shunt is in. On a stiff supply nothing else changes what it bears, and one case serves. */
export function exposuresOf(cases: readonly Case[], id: Shunt["id"], tolerance: Tolerance): Exposure[] {
  const exposureAt = (at: Case): Exposure => exposureIn(new Position(at, tolerance), id);
  const all = casesWith(cases, id);
  if (!all.every(({ point }) => point.isStiff)) return all.map(exposureAt);
  return all
    .slice(-1)
    .map(({ point, shunts }) =>
      exposureAt(
        new Case(
          point,
          shunts.flatMap((shunt) => (shunt.id === id ? atSize(shunt, largestOf(shunt)) : [])),
        ),
      ),
    )
    .map((exposure) => ({ ...exposure, solvers: withoutNoiseInTune(exposure) }));
}

/** One stress of a capacitor, per phase. */
export function stressAt({ position, branch, solvers }: Exposure, stress: Stress): Probe<HarmonicSum> {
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
export function reactorStressAt(
  { position, branch, solvers }: Exposure,
  stress: "current" | "damping",
): Probe {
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
