import {
  check,
  complex,
  divide,
  fromPhasor,
  magnitude,
  type Complex,
  type Phasor,
  type Warning,
} from "@cpckit/core";
import type { Residual } from "@cpckit/cpc";
import type { Branch } from "./branch.js";

/** Z = R + jnX at order n, in ohms per phase. */
export interface SourceImpedance {
  readonly resistance: number;
  readonly reactance: number;
}

/** One order of a plant. The load draws `admittance` times its voltage, and `current` besides. */
export type PlantHarmonic = {
  readonly order: number;
  /** The source's voltage, behind its impedance, in V. */
  readonly voltage: Phasor;
  /** In siemens. */
  readonly admittance: Complex;
  /**
   * What the load draws **on top of** admittance times voltage, in A. A measured current belongs either here or
   * into `admittance` as I/U. Giving it as both doubles the load.
   */
  readonly current?: Phasor;
  /** The most that `current` can be, in A, if it is a sum of parts at unknown angles. */
  readonly worstCurrent?: number;
  /** The angle between `voltage` and `current` can be relied on. Otherwise a design must hold at every angle. */
  readonly isAngleKnown?: boolean;
};

/** One order of three lines. The load draws `admittances` times the three voltages, and `currents` besides. */
export interface LinesHarmonic {
  /** The source's, behind its impedance, as complex rms values in V. */
  readonly voltages: readonly Complex[];
  /** Three rows of three, in siemens. */
  readonly admittances: readonly (readonly Complex[])[];
  /** In A. */
  readonly currents: readonly Complex[];
}

/** An unbalanced plant, line by line. Voltages are to the neutral, or with three wires to their mean. */
export interface PlantLines {
  readonly wires: 3 | 4;
  /** One for each of the plant's `harmonics`. */
  readonly harmonics: readonly LinesHarmonic[];
  /** By line: what the harmonics leave of a measurement. */
  readonly residuals?: readonly (Residual | undefined)[];
}

/** What a load took over a period, interval by interval, for all phases together. */
export interface LoadProfile {
  /** The length of each, in s. */
  readonly interval: number;
  /** Each one's own length, where they differ. `interval` is then the commonest. */
  readonly durations?: ArrayLike<number>;
  /** In W; negative for export. */
  readonly active: ArrayLike<number>;
  /** In var; positive where the load lags. */
  readonly reactive: ArrayLike<number>;
}

export type Connection = "delta" | "star" | "star-neutral";

/** A bank that is there already. */
export interface ExistingBank extends Omit<Branch, "between"> {
  readonly name: string;
  /** It may be out at any time. */
  readonly switched?: boolean;
  /** In a network: its bus. */
  readonly at?: string;
}

/** A clean source in the supply's place, whose regulator holds its bus's fundamental at the nominal voltage. */
export interface StandbyGenerator {
  /** Subtransient. */
  readonly impedance: SourceImpedance;
  /** In a network: its bus. By default that of the supply. */
  readonly at?: string;
}

/** A further way in which the site runs. */
export interface Scenario {
  readonly name: string;
  /** The share of the load that is on; in a network, also that of single loads by name. */
  readonly load?: number | Readonly<Record<string, number>>;
  readonly generator?: StandbyGenerator;
  /** In a network: the cables and transformers that are out. */
  readonly without?: readonly string[];
}

/** The upstream side of a plant's Dyn transformer. */
export interface Primary {
  /** Line to line, in V. */
  readonly voltage: number;
  /** Its own part of the plant's `impedances`, as the secondary sees it. */
  readonly transformer: SourceImpedance;
}

/** @internal */
export interface NetworkLoad {
  readonly name: string;
  readonly bus: number;
  /** Of one phase, at the fundamental. */
  readonly admittance: Complex;
  readonly currents: readonly Pick<PlantHarmonic, "order" | "current" | "worstCurrent">[];
}

/**
 * Cables and transformers, as whoever can solve them describes them. The first bus is the supply's.
 * @internal
 */
export interface Network {
  readonly buses: readonly { readonly name: string; readonly voltage: number }[];
  readonly loads: readonly NetworkLoad[];
  readonly transformers: readonly { name: string; from: number; to: number; impedanceVoltage: number }[];
  /** By bus: whether it has a path to `source`. */
  reachedFrom(source: number, without: readonly string[]): readonly boolean[];
  /**
   * For an ideal source, and the loads as series R-L: at an order, how much a bus's voltage falls for an ampere that
   * is drawn at a bus. With −1 for the first it is the source's current, and for the second a volt less of the source.
   */
  solverFor(state: {
    readonly source: number;
    readonly without: readonly string[];
    /** The transformers pass nothing, and each secondary sees its own impedance. */
    readonly isZeroSequence: boolean;
    readonly loads: readonly Pick<NetworkLoad, "bus" | "admittance">[];
  }): (order: number) => (quantity: number, port: number) => Complex;
}

/** A supply and its load. For three phases, all values are those of one phase of the star. */
export interface Plant {
  /** The fundamental, in Hz. */
  readonly frequency: number;
  readonly phases?: 1 | 3;
  readonly harmonics: readonly PlantHarmonic[];
  /** None is a stiff supply. Of several, the first is nominal, and a design must hold on all and between them. */
  readonly impedances?: readonly SourceImpedance[];
  /** How far the supply may stand above its voltage, for the capacitors' duty. 0.05 by default. */
  readonly voltageTolerance?: number;
  /** The frequency of the utility's ripple-control signal, which no bank may absorb, in Hz. */
  readonly rippleControl?: number;
  /** For an unbalanced load, of which `harmonics` are the balanced part. `withUnbalancedLoad` and `plantOfSpectrum` make both. */
  readonly lines?: PlantLines;
  /** The load over time. `harmonics` are then those of its interval of highest apparent power, among those that draw power. */
  readonly profile?: LoadProfile;
  /** The load's admittance at any order, whole or not. By default that of a series R-L or R-C. */
  readonly admittanceAt?: (order: number) => Complex;
  /** The orders that count in the decomposition; by default all, or the fundamental if the load draws currents. */
  readonly orders?: readonly number[];
  /** The phases of measured harmonic currents are not to be relied on, so no design is built on them. */
  readonly measured?: boolean;
  readonly residual?: Residual;
  /** At the fundamental the load takes the power that it has at the source's voltage, whatever voltage it gets. */
  readonly constantPower?: boolean;
  /** They are part of "before". A `profile` is what the meter sees with them in, but `harmonics` are the load's alone. */
  readonly existing?: readonly ExistingBank[];
  readonly scenarios?: readonly Scenario[];
  /** The harmonic limits apply there, and not at the load's bus. */
  readonly primary?: Primary;
  /**
   * Of all capacitors, old and new. `usual` is delta up to 1 kV, and star above. By default it is `star-neutral` if
   * `harmonics` have a multiple of three, and else `delta`.
   */
  readonly connection?: Connection | "usual";
  /** @internal */
  readonly network?: Network;
  /** What the real load does and this model lacks, each with how to state it. No goal is met while there is any. */
  readonly omissions?: readonly Warning[];
}

/** The voltage at the point of connection, and the supply's current. */
export interface State {
  readonly order: number;
  readonly voltage: Complex;
  readonly current: Complex;
}

const STIFF: SourceImpedance = { resistance: 0, reactance: 0 };
export const omegaOf = (plant: Plant): number => 2 * Math.PI * plant.frequency;
export const gridsOf = ({ impedances }: Plant): readonly SourceImpedance[] =>
  impedances?.length ? impedances : [STIFF];
export const isStiff = (plant: Plant): boolean =>
  !plant.network && gridsOf(plant).every((grid) => grid.resistance === 0 && grid.reactance === 0);
export const impedanceAt = ({ resistance, reactance }: SourceImpedance, order: number): Complex =>
  complex(resistance, order * reactance);
export const drawnAt = ({ current }: Pick<PlantHarmonic, "current">): Complex =>
  current ? fromPhasor(current) : complex(0);
export const fundamentalVoltage = (plant: Plant): number =>
  plant.harmonics.find(({ order }) => order === 1)?.voltage.rms ?? 0;
export const fundamentalAdmittance = (plant: Plant): Complex =>
  plant.harmonics.find(({ order }) => order === 1)?.admittance ?? complex(0);

export const lineVoltage = (plant: Plant): number => fundamentalVoltage(plant) * Math.sqrt(plant.phases ?? 1);
export const isInductive = (plant: Plant): boolean => fundamentalAdmittance(plant).im < 0;

/** The grids from the weakest to the strongest. */
export function byStrength(grids: readonly SourceImpedance[]): SourceImpedance[] {
  return grids.toSorted((a, b) => magnitude(impedanceAt(b, 1)) - magnitude(impedanceAt(a, 1)));
}

export function shortCircuitPower(plant: Plant, grid: SourceImpedance): number {
  return lineVoltage(plant) ** 2 / magnitude(impedanceAt(grid, 1));
}

export function hasDc({ harmonics }: Plant): boolean {
  return harmonics.some(({ order, voltage }) => order === 0 && voltage.rms > 0);
}

/** The rows that matter to a resonance. A measurement has every order, if only as noise. */
export function notableHarmonics(
  plant: Plant,
  voltageShare = 1e-4,
  currentShare = 1e-3,
): readonly PlantHarmonic[] {
  if (!plant.measured) return plant.harmonics;
  const voltage = fundamentalVoltage(plant);
  const current = voltage * magnitude(fundamentalAdmittance(plant));
  return plant.harmonics.filter(
    (row) =>
      row.voltage.rms > voltageShare * voltage ||
      (row.current?.rms ?? 0) > currentShare * current ||
      plant.orders?.includes(row.order),
  );
}

/** The harmonics that the supply has or the load draws. */
export function liveOrders(plant: Plant): number[] {
  return notableHarmonics(plant).flatMap(({ order, voltage, current }) =>
    order > 0 && (voltage.rms > 0 || current?.rms) ? order : [],
  );
}

export function countedOrders({ orders, harmonics }: Plant): readonly number[] {
  return (
    orders ?? (harmonics.some(({ current }) => current?.rms) ? [1] : harmonics.map(({ order }) => order))
  );
}

/** The admittance at `order` of the series R-L or R-C that has the admittance `fundamental` at order 1. */
export function seriesAdmittance(fundamental: Complex, order: number): Complex {
  if (fundamental.im === 0) return fundamental;
  const { re, im } = divide(complex(1), fundamental);
  if (order === 0) return complex(im > 0 ? 1 / re : 0);
  return divide(complex(1), complex(re, im > 0 ? im * order : im / order));
}

export function loadAdmittance(plant: Plant, order: number): Complex {
  if (!plant.admittanceAt) return seriesAdmittance(fundamentalAdmittance(plant), order);
  const admittance = plant.admittanceAt(order);
  if (!Number.isFinite(admittance?.re + admittance?.im))
    check.complex(admittance, `plant.admittanceAt(${order})`);
  return admittance;
}

/** How capacitors on three phases are connected, or `undefined` for one phase. `voltage` is that of their bus. */
export function connectionOf(plant: Plant, voltage: number): Connection | undefined {
  if (plant.phases !== 3) return undefined;
  if (plant.connection === "usual") return isUpTo(voltage, 1000) ? "delta" : "star";
  const listsTriplen = plant.lines?.wires !== 3 && plant.harmonics.some(({ order }) => order % 3 === 0);
  return plant.connection ?? (listsTriplen ? "star-neutral" : "delta");
}

/** @internal */
export const hasNeutral = (plant: Plant): boolean =>
  plant.phases !== 3 || connectionOf(plant, 0) === "star-neutral";

/** A multiple of three is the same in all phases, and needs a neutral. What three wires carry of one is not. */
export const reachesBank = (plant: Plant, order: number): boolean =>
  order % 3 !== 0 || plant.lines?.wires === 3 || hasNeutral(plant);

/** The line voltage comes from a phase voltage times √3, so a class's own edge must not be lost to rounding. */
export const isUpTo = (voltage: number, edge: number): boolean => voltage <= edge * (1 + 1e-12);
