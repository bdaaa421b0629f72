import { check, complex, divide, fromPhasor, type Complex, type Phasor, type Warning } from "@cpckit/core";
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
  /** For an automatic bank: its stages' outputs, in var. Its parts are those of all of them, and it may be at any of their totals. */
  readonly stages?: readonly number[];
  /** In a network: its bus. */
  readonly at?: string;
}

/** A clean source in the supply's place, whose regulator holds its bus's fundamental at the nominal voltage. */
export interface StandbyGenerator {
  /** Subtransient. */
  readonly impedance: SourceImpedance;
  /** In VA. Without it, neither its load nor the capacitors on it are compared with its size. */
  readonly rating?: number;
  /** In a network: its bus. By default that of the supply. */
  readonly at?: string;
}

/** A further way in which the site runs. */
export interface Scenario {
  readonly name: string;
  /** The share of the load that is on; in a network, also that of single loads by name. */
  readonly load?: number | Readonly<Record<string, number>>;
  /** The load's own P + jQ there, for all phases. `load` then scales only its harmonic currents. Not in a network. */
  readonly power?: Complex;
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

/** What a transformer may carry. */
export interface TransformerRating {
  /** In VA. */
  readonly rating: number;
  /** Its windings' eddy loss over their I²R loss, at rated current. 0.1 by default. */
  readonly eddyLoss?: number;
}

/** A month of a profile or of bills. Its powers are P + jQ for all phases, of the load without the old banks. */
export interface LoadMonth {
  /** As "2026-01". */
  readonly name: string;
  readonly highest: Complex;
  /** For bills, which show no lighter load than this. */
  readonly mean?: Complex;
}

/** @internal */
export interface NetworkLoad {
  readonly name: string;
  readonly bus: number;
  /** Of one phase, at the fundamental. */
  readonly admittance: Complex;
  readonly currents: readonly Pick<PlantHarmonic, "order" | "current" | "worstCurrent">[];
}

/** A cable or a transformer, between two buses by their numbers. Its impedance is that on the side of `to`. */
export interface Link extends SourceImpedance {
  readonly name: string;
  readonly kind: "cable" | "transformer";
  readonly from: number;
  readonly to: number;
  /** Of a cable's whole length, in F. */
  readonly capacitance: number;
  readonly transformer?: TransformerRating;
}

/**
 * The first bus is the supply's.
 * @internal
 */
export interface Network {
  readonly buses: readonly { readonly name: string; readonly voltage: number }[];
  readonly links: readonly Link[];
  readonly loads: readonly NetworkLoad[];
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
  /** With two or more, IEEE 519's demand current is the mean of their highest currents. */
  readonly months?: readonly LoadMonth[];
  /** The one that feeds the load. Its impedance is part of `impedances`. */
  readonly transformer?: TransformerRating;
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

export const impedanceAt = ({ resistance, reactance }: SourceImpedance, order: number): Complex =>
  complex(resistance, order * reactance);
export const drawnAt = ({ current }: Pick<PlantHarmonic, "current">): Complex =>
  current ? fromPhasor(current) : complex(0);

/** Per phase. */
export const fundamentalVoltage = ({ harmonics }: Plant): number =>
  harmonics.find(({ order }) => order === 1)?.voltage.rms ?? 0;

/** The admittance at `order` of the series R-L or R-C that has the admittance `fundamental` at order 1. */
export function seriesAdmittance(fundamental: Complex, order: number): Complex {
  if (fundamental.im === 0) return fundamental;
  const { re, im } = divide(complex(1), fundamental);
  if (order === 0) return complex(im > 0 ? 1 / re : 0);
  return divide(complex(1), complex(re, im > 0 ? im * order : im / order));
}

export function loadAdmittance(plant: Plant, order: number): Complex {
  if (!plant.admittanceAt)
    return seriesAdmittance(plant.harmonics.find((row) => row.order === 1)?.admittance ?? complex(0), order);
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

/** The line voltage comes from a phase voltage times √3, so a class's own edge must not be lost to rounding. */
export const isUpTo = (voltage: number, edge: number): boolean => voltage <= edge * (1 + 1e-12);

/**
 * A supply with a network behind it. Its harmonics then list the orders of the network's loads too.
 * @internal
 */
export function withNetwork(supply: Plant, network: Network): Plant {
  const rows = [...supply.harmonics, ...network.loads.flatMap(({ currents }) => currents)];
  const harmonics = [...new Set(rows.map(({ order }) => order))]
    .sort((a, b) => a - b)
    .map((order) => ({
      order,
      voltage: supply.harmonics.find((row) => row.order === order)?.voltage ?? { rms: 0, phase: 0 },
      admittance: complex(0),
    }));
  return { ...supply, harmonics, network };
}

/**
 * By bus: whether it has a path to `source`, with the links that `without` names out.
 */
export function reachedFrom(
  { buses, links }: { readonly buses: readonly unknown[]; readonly links: readonly Link[] },
  source: number,
  without: readonly string[] = [],
): boolean[] {
  const reached = new Set([source]);
  for (const bus of reached)
    for (const { name, from, to } of links)
      if ((from === bus || to === bus) && !without.includes(name)) reached.add(from).add(to);
  return buses.map((_, bus) => reached.has(bus));
}
