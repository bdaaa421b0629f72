import { CpckitError, magnitude, option, say } from "@cpckit/core";
import { METER_BUS, type Site } from "../model/site.js";
import { impedanceAt, isUpTo } from "../plant/plant.js";
import { demandCurrentOf } from "./demand-current.js";
import type { Limits } from "./findings.js";
import type { Goal } from "./goal.js";

/** Limits as fractions: of the fundamental for voltages, and of the demand current for currents. */
export interface LimitTable {
  readonly total: number;
  /** The last order that counts toward the total. */
  readonly lastOrder: number;
  readonly at: (order: number) => number | undefined;
}

const HIGHEST_ORDER = 50;

/** By the highest line voltage of each class: one harmonic and the THD, in percent. */
const IEEE_519_VOLTAGE = [
  [1e3, 5, 8],
  [69e3, 3, 5],
  [161e3, 1.5, 2.5],
  [Infinity, 1, 1.5],
];

/** By the I_sc/I_L that each row stays below: the five bands of orders and the TDD, in percent. */
const IEEE_519_CURRENT = [
  [20, 4, 2, 1.5, 0.6, 0.3, 5],
  [50, 7, 3.5, 2.5, 1, 0.5, 8],
  [100, 10, 4.5, 4, 1.5, 0.7, 12],
  [1000, 12, 5.5, 5, 2, 1, 15],
  [Infinity, 15, 7, 6, 2.5, 1.4, 20],
];
const BAND_ENDS = [11, 17, 23, 35, HIGHEST_ORDER + 1];

const EN_50160_PERCENT: Record<number, number | undefined> = {
  2: 2,
  3: 5,
  4: 1,
  5: 6,
  7: 5,
  9: 1.5,
  11: 3.5,
  13: 3,
  15: 0.5,
  17: 2,
  19: 1.5,
  21: 0.5,
  23: 1.5,
  25: 1.5,
};

export function ieee519Voltage(lineVoltage: number): LimitTable {
  const [, single, total] = IEEE_519_VOLTAGE.find(([edge]) => isUpTo(lineVoltage, edge)) ?? [];
  return {
    total: total / 100,
    lastOrder: HIGHEST_ORDER,
    at: (order) => (order <= HIGHEST_ORDER ? single / 100 : undefined),
  };
}

/** `undefined` above 161 kV, where the standard has another table. */
export function ieee519Current(lineVoltage: number, shortCircuitRatio: number): LimitTable | undefined {
  if (!isUpTo(lineVoltage, 161e3)) return undefined;
  const [, ...percents] =
    IEEE_519_CURRENT.find(([edge]) => shortCircuitRatio < edge || edge === Infinity) ?? [];
  const divisor = isUpTo(lineVoltage, 69e3) ? 100 : 200;
  return {
    total: percents[BAND_ENDS.length] / divisor,
    lastOrder: HIGHEST_ORDER,
    at(order) {
      const band = BAND_ENDS.findIndex((end) => order < end);
      return band < 0 ? undefined : percents[band] / divisor / (order <= 6 && order % 2 === 0 ? 2 : 1);
    },
  };
}

/** `undefined` above 36 kV, where the standard has another table. */
export function en50160Voltage(lineVoltage: number): LimitTable | undefined {
  if (!isUpTo(lineVoltage, 36e3)) return undefined;
  return {
    total: 0.08,
    lastOrder: 40,
    at(order) {
      const percent = EN_50160_PERCENT[order] ?? (order <= 24 ? 0.5 : undefined);
      return percent && percent / 100;
    },
  };
}

/** The editions that these tables are from. */
export const EDITIONS = { ieee519: "IEEE 519-2022", en50160: "EN 50160:2010" } as const;

/** Where the limits are upstream, each other bus is held to this THD. */
export const THD_ELSEWHERE = 0.08;

/** The tables that a goal's standard has for this site, and where they apply. */
export interface Standard {
  readonly voltage?: LimitTable;
  readonly current?: LimitTable;
  readonly bus: number;
  /** The buses that are downstream of it. */
  readonly others: readonly number[];
  /** Currents are shares of this one, in amperes at that bus. */
  readonly demandCurrent: number;
  readonly demandBasis?: Limits["demandBasis"];
  /** A multiple of three that was measured behind a transformer is not at its primary. */
  sees(order: number): boolean;
  readonly shortCircuitRatio?: number;
}

/** The range of I_sc/I_L that the table's row is for. */
export function rowFor(shortCircuitRatio: number): [from: number, below: number | null] {
  const edges = IEEE_519_CURRENT.slice(0, -1).map(([edge]) => edge);
  return [
    edges.findLast((edge) => edge <= shortCircuitRatio) ?? 0,
    edges.find((edge) => edge > shortCircuitRatio) ?? null,
  ];
}

/** The weakest grid has the strictest current limits, and they hold on all. */
export function standardOf(site: Site, goal: Goal | undefined): Standard {
  const { supply, buses, isMeasured } = site;
  const { voltage, phases } = buses[supply.bus];
  const demand = goal?.limits ? demandCurrentOf(site, goal) : { current: 0 };
  const place = {
    bus: supply.bus,
    others: buses.flatMap(({ between }, bus) => (between || bus === supply.bus ? [] : bus)),
    demandCurrent: demand.current,
    demandBasis: demand.basis,
    sees: (order: number) => !isMeasured || supply.bus === METER_BUS || order % 3 !== 0,
  };
  if (goal?.limits === "en50160") return { ...place, voltage: en50160Voltage(voltage) };
  if (goal?.limits !== "ieee519") return place;
  const origin = { option: "goal.limits" };
  if (!site.hasImpedance)
    throw new CpckitError(
      say`IEEE 519's current limits depend on the short-circuit current. Give ${option("impedances")}.`,
      origin,
    );
  if (place.demandCurrent === 0)
    throw new CpckitError(
      say`The load draws no fundamental current to take the limits from. Give ${option("goal.demandCurrent")}.`,
      origin,
    );
  const shortCircuitCurrent = voltage / Math.sqrt(phases) / magnitude(impedanceAt(supply.gridRange[0], 1));
  const shortCircuitRatio = shortCircuitCurrent / place.demandCurrent;
  return {
    ...place,
    shortCircuitRatio,
    voltage: ieee519Voltage(voltage),
    current: ieee519Current(voltage, shortCircuitRatio),
  };
}
