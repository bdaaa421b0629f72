import { complex, formatPercent, formatQuantity, magnitude } from "@cpckit/core";
import type { Branch } from "./branch.js";
import type { Circuitry } from "./circuitry.js";
import type { Coupling } from "./coupling.js";
import type { LoadLevel } from "./levels.js";
import { across, pairsOf, type LinePair } from "./lines/places.js";
import { networkCircuitry } from "./network.js";
import { oneBusCircuitry } from "./one-bus.js";
import {
  byStrength,
  gridsOf,
  isStiff,
  lineVoltage,
  reachesBank,
  type NetworkLoad,
  type Plant,
  type Scenario,
  type SourceImpedance,
} from "./plant.js";
import { MAIN_BUS, standingOf, type Standing, type View } from "./standing.js";

/** Where branches can stand: a busbar, with a branch in each of its phases, or two single lines of one. */
export interface Bus {
  /** Where the site has several. */
  readonly name?: string;
  /** Nominal; line to line for three phases. */
  readonly voltage: number;
  readonly phases: 1 | 3;
  readonly between?: LinePair;
}

/** A supply and a load as they can stand, without any capacitors. */
export interface OperatingPoint extends Standing, Pick<Circuitry, "loads" | "isLive"> {
  /** How much of its harmonic currents the load draws; 0 if it is off. */
  readonly share: number;
  readonly description: string;
  readonly scenario?: Scenario;
  /** The orders that the study lists. */
  readonly orders: readonly number[];
  /** The first is nominal. */
  readonly grids: readonly SourceImpedance[];
  /** The same, from the weakest to the strongest. */
  readonly gridRange: readonly SourceImpedance[];
  /** The source's voltage in the view `duty`, over its stated value. */
  readonly highSupply: number;
  /** The loads hold their power, and the voltage that they get is not their nominal one. */
  readonly needsFlow: boolean;
  /** At any order above zero, whole or not. */
  couplingAt(order: number, view: View, isLoaded?: boolean): Coupling;
}

/** Where a new bank goes, and what is done about the old ones. */
export interface Placement {
  readonly bankBus: number;
  readonly retire: readonly string[];
  /** The scenarios in which an interlock takes out all capacitors. */
  readonly blockedIn: readonly string[];
}

export interface Site extends Placement {
  readonly plant: Plant;
  readonly buses: readonly Bus[];
  /** Each is made once, and all placements on a site share them. */
  pointAt(level: LoadLevel, scenario?: Scenario): OperatingPoint;
}

export const ON: LoadLevel = { share: 1 };
export const OFF: LoadLevel = { share: 0 };

function busesOf(plant: Plant): Bus[] {
  const { network, primary, lines, harmonics, phases = 1 } = plant;
  if (network) return network.buses.map((bus) => ({ ...bus, phases }));
  const voltages = lines?.harmonics[harmonics.findIndex(({ order }) => order === 1)]?.voltages;
  return [
    { name: primary && "secondary", voltage: lineVoltage(plant), phases },
    { name: "primary", voltage: primary?.voltage ?? 0, phases },
    ...(lines ? pairsOf(lines.wires) : []).map((between) => ({
      between,
      phases: 1 as const,
      voltage: magnitude(voltages ? across(between, voltages) : complex(0)),
    })),
  ];
}

export function siteOf(plant: Plant): Site {
  const buses = busesOf(plant);
  const known = new Map<Scenario | undefined, Map<LoadLevel | string, OperatingPoint>>();
  function pointAt(level: LoadLevel, scenario?: Scenario): OperatingPoint {
    const key = level.share === 1 && !level.power ? ON : level === OFF ? OFF : JSON.stringify(level);
    let own = known.get(scenario);
    if (!own) known.set(scenario, (own = new Map()));
    let point = own.get(key);
    if (!point) own.set(key, (point = pointOf(plant, buses, level, scenario)));
    return point;
  }
  return { plant, buses, pointAt, bankBus: MAIN_BUS, retire: [], blockedIn: [] };
}

export function busOf({ buses, bankBus }: Site, { between }: Branch): number {
  return between
    ? buses.findIndex((bus) => between.every((terminal) => bus.between?.includes(terminal)))
    : bankBus;
}

export const busNamed = ({ buses }: Site, name: string | undefined): number =>
  name === undefined ? MAIN_BUS : buses.findIndex((bus) => bus.name === name);

function describe({ share, power }: LoadLevel): string {
  if (power) return `load ${formatQuantity(power.re, "W", 3)} and ${formatQuantity(power.im, "var", 3)}`;
  return `load ${share === 1 ? "on" : share === 0 ? "off" : formatPercent(share)}`;
}

function pointOf(
  stated: Plant,
  buses: readonly Bus[],
  given: LoadLevel,
  scenario?: Scenario,
): OperatingPoint {
  const { load = 1 } = scenario ?? {};
  const level = typeof load === "number" && load !== 1 ? { share: load * given.share } : given;
  const standing = standingOf(stated, level, scenario);
  const { plant, isRegulated } = standing;
  const shareOf = ({ name }: NetworkLoad): number =>
    level.share * (typeof load === "object" && Object.hasOwn(load, name) ? load[name] : 1);
  const circuitry = plant.network
    ? networkCircuitry(standing, plant.network, shareOf)
    : oneBusCircuitry(standing, stated, (bus) => buses[bus]?.between);
  const highSupply = isRegulated ? 1 : 1 + (plant.voltageTolerance ?? 0.05);
  return {
    ...standing,
    loads: circuitry.loads,
    isLive: circuitry.isLive,
    share: level.share,
    description: describe(level),
    scenario,
    orders: plant.harmonics.map(({ order }) => order),
    grids: gridsOf(plant),
    gridRange: byStrength(gridsOf(plant)),
    highSupply,
    needsFlow:
      Boolean(plant.constantPower) && !isStiff(plant) && (level.share > 0 || level.power !== undefined),
    couplingAt(order, view, isLoaded = true) {
      const { transfer, sources } = circuitry.couplingAt(
        order,
        view,
        view === "duty" ? highSupply : 1,
        isLoaded,
      );
      return { order, transfer, sources, reachesBank: view === "duty" || reachesBank(plant, order) };
    },
  };
}

/** The coupling for one ampere that is fed in at a bus, whose voltage is then its impedance. */
export function fedAt(point: OperatingPoint, order: number, bus: number, view: View = "duty"): Coupling {
  const coupling = point.couplingAt(order, view);
  return { ...coupling, sources: [(quantity) => coupling.transfer(quantity, bus)] };
}
