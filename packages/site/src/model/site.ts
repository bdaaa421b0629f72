// What a site is made of. Values are those of one phase of a star, unless they say otherwise.
import { add, magnitude, scale, type Complex, type Warning } from "@cpckit/core";
import type { Residual } from "@cpckit/cpc";
import type { LinePair } from "../plant/lines.js";
import {
  impedanceAt,
  type Connection,
  type ExistingBank,
  type LinesHarmonic,
  type Link,
  type LoadMonth,
  type Plant,
  type PlantLines,
  type Scenario,
  type SourceImpedance,
  type TransformerRating,
} from "../plant/plant.js";
import type { Effort } from "./effort.js";

/** The bus of a plant's load, or a network's supply. The meter is there. */
export const METER_BUS = 0;

/** Where branches can stand: a busbar, with a branch in each of its phases, or two single lines of one. */
export interface Bus {
  /** Where the site has several. */
  readonly name?: string;
  /** Nominal; line to line for three phases. */
  readonly voltage: number;
  readonly phases: 1 | 3;
  readonly between?: LinePair;
}

/** What a load draws at one order, whatever its voltage. */
export interface DrawnCurrent {
  readonly stated: Complex;
  /** The most that it can be. */
  readonly worst: Complex;
  /** Its angle to the source's voltage can be relied on. */
  readonly isAngleKnown: boolean;
}

export interface Load {
  readonly name?: string;
  readonly bus: number;
  /** How much of its `currents`, `residual` and `lines` there is. */
  readonly share: number;
  /** At any order, whole or not. */
  admittanceAt(order: number): Complex;
  readonly currents: ReadonlyMap<number, DrawnCurrent>;
  /** At the fundamental it takes the power that it has at its bus's nominal voltage, whatever voltage it gets. */
  readonly holdsPower: boolean;
  readonly residual?: Residual;
  /** For an unbalanced load, of which the rest is the balanced part. */
  readonly lines?: {
    readonly harmonics: ReadonlyMap<number, Omit<LinesHarmonic, "voltages">>;
    readonly residuals?: PlantLines["residuals"];
  };
}

export interface SourceVoltage {
  readonly value: Complex;
  /** A measured source was worked back as U + ZJ, so this part of it turns with the load's current. */
  readonly fromLoad?: Complex;
  /** For an unbalanced load: each line's. */
  readonly lines?: readonly Complex[];
}

/** The supply, or a generator in its place. */
export interface Source {
  readonly bus: number;
  /** By order, behind its impedance. */
  readonly voltages: ReadonlyMap<number, SourceVoltage>;
  /** The first is nominal. */
  readonly grids: readonly SourceImpedance[];
  /** The same, from the weakest to the strongest. */
  readonly gridRange: readonly SourceImpedance[];
  /** Its highest voltage over its stated one, for the capacitors' duty. */
  readonly highFactor: number;
  /** It is a generator, whose regulator holds its bus's fundamental. */
  readonly isRegulated: boolean;
}

export interface Transformer extends Required<TransformerRating> {
  readonly name: string;
  /** Its secondary. */
  readonly bus: number;
  /** Without one, it is a part of the supply's impedance, and carries the meter's current. */
  readonly link?: Link;
}

export interface Site extends Pick<Plant, "frequency" | "profile" | "rippleControl"> {
  /** The fundamental, in rad/s. */
  readonly omega: number;
  readonly phases: 1 | 3;
  /** The busbars come first, and then the pairs of an unbalanced load's lines. */
  readonly buses: readonly Bus[];
  readonly links: readonly Link[];
  readonly transformers: readonly Transformer[];
  readonly loads: readonly Load[];
  readonly supply: Source;
  readonly existing: readonly ExistingBank[];
  readonly scenarios: readonly Scenario[];
  readonly months: readonly LoadMonth[];
  readonly omissions: readonly Warning[];

  /** It was given as a network, whose results name their buses. */
  readonly isNetwork: boolean;
  /** Its supply's impedance is stated, if only as zero. */
  readonly hasImpedance: boolean;
  /** No current moves its voltage. */
  readonly isStiff: boolean;
  /** Its harmonics were measured at the meter, and have passed all that lies upstream of it. */
  readonly isMeasured: boolean;
  /** For an unbalanced load. */
  readonly wires?: 3 | 4;
  /** Of its capacitors, at a bus of this voltage. */
  connectionAt(voltage: number): Connection | undefined;
  /** Its capacitors take the multiples of three. */
  readonly hasNeutral: boolean;

  /** The orders that the study lists. */
  readonly orders: readonly number[];
  /** Those that count in the decomposition. */
  readonly countedOrders: readonly number[];

  readonly effort: Effort;
}

/** A multiple of three is the same in all phases, and needs a neutral. What three wires carry of one is not. */
export const reachesBank = ({ wires, hasNeutral }: Site, order: number): boolean =>
  order % 3 !== 0 || wires === 3 || hasNeutral;

export const busNamed = ({ buses }: Site, name: string | undefined): number =>
  name === undefined ? METER_BUS : buses.findIndex((bus) => bus.name === name);

/** A bus's nominal voltage over the meter's. */
export const ratioAt = ({ buses }: Pick<Site, "buses">, bus: number): number =>
  bus === METER_BUS ? 1 : buses[bus].voltage / buses[METER_BUS].voltage;

/** At the meter, in VA, with the supply behind this impedance. */
export function shortCircuitPower(site: Site, grid: SourceImpedance): number {
  const { buses, supply, links } = site;
  const upstream = scale(impedanceAt(grid, 1), ratioAt(site, supply.bus) ** -2);
  const impedance = supply.bus === METER_BUS ? upstream : add(upstream, impedanceAt(links[0], 1));
  return buses[METER_BUS].voltage ** 2 / magnitude(impedance);
}
