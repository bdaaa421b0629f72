import { defined, formatPercent, formatQuantity, listed, magnitude } from "@cpckit/core";
import { isNew } from "../cases/case.js";
import { shortCircuitPower } from "../model/site.js";
import { nominalPower } from "../model/spectra.js";
import type { Peak } from "./estimate.js";

/** How far a branch's parts are from their nominal values, as fractions. */
export type Deviation = {
  readonly inductance?: number;
  readonly capacitance?: number;
};

/** A place in the envelope: the parts' values, the grid and the load. It may lie between the extremes. */
export interface Corner {
  /** By branch. */
  readonly deviations: readonly Deviation[];
  /** By name, for the old banks that are in. */
  readonly existing?: Readonly<Record<string, Deviation>>;
  /** The supply's, in VA; `null` if it is stiff, or a generator runs. */
  readonly shortCircuitPower: number | null;
  readonly load: "on" | "off";
  /** For a part of the load: the share of its harmonic currents that it draws. */
  readonly loadShare?: number;
  /** For an automatic bank: what is switched in, in var. Its stages count as one branch. */
  readonly output?: number;
  /** All this in words. */
  readonly description: string;
}

const deviation = (ratio: number): number => Number((ratio - 1).toFixed(12)) + 0;

function signed(name: string, value: number | undefined): string[] {
  return value && Math.abs(value) >= 5e-4
    ? [`${name} ${value > 0 ? "+" : ""}${formatPercent(Number(value.toFixed(3)))}`]
    : [];
}

/** Where a peak is, in figures and in words. */
export function cornerOf({ probe: { position }, point }: Peak, isSupplyHigh = false): Corner {
  const { shunts, point: operating } = position.of;
  const { site, source } = operating;
  position.moveTo(point);
  const own = position.branches.map(
    ({ inductive, capacitive, nominalInductive, nominalCapacitive }): Deviation => ({
      ...(nominalInductive > 0 && { inductance: deviation(inductive / nominalInductive) }),
      ...(nominalCapacitive > 0 && { capacitance: deviation(nominalCapacitive / capacitive) }),
    }),
  );
  const inUse = shunts
    .map((shunt, at) => ({ ...shunt, size: position.branches[at].size, own: own[at] }))
    .filter(({ size }) => size > 0);
  const old = inUse.flatMap(({ id, own }) => (typeof id === "string" ? [[id, own] as const] : []));
  const parts = inUse.flatMap(({ label, own }) => [
    ...signed(`L${label}`, own.inductance),
    ...signed(`C${label}`, own.capacitance),
  ]);
  const output = position.of.output === undefined ? undefined : (inUse.find(isNew)?.size ?? 0);
  const power = source.isRegulated
    ? Infinity
    : shortCircuitPower(site, {
        resistance: source.grids[0].resistance + position.extraResistance,
        reactance: source.grids[0].reactance + position.extraReactance,
      });
  const circumstances = [
    ...(output === undefined ? [] : [output > 0 ? `${formatQuantity(output, "var")} in` : "no stage in"]),
    ...inUse.flatMap(({ id, isStaged, size }) =>
      isStaged && typeof id === "string" ? `${formatQuantity(size, "var")} of ${id} in` : [],
    ),
    ...(parts.length > 8 ? [listed(parts, 6)] : parts),
    ...(power < Infinity ? [`grid ${formatQuantity(power, "VA", 3)}`] : []),
    ...signed("supply", isSupplyHigh ? source.highFactor - 1 : 0),
    operating.description,
  ];
  return defined<Corner>({
    deviations: Array.from(
      { length: Math.max(0, ...inUse.map(({ id }) => (typeof id === "number" ? id + 1 : 0))) },
      (_, id) => inUse.find((each) => each.id === id)?.own ?? {},
    ),
    existing: old.length > 0 ? Object.fromEntries(old) : undefined,
    shortCircuitPower: power < Infinity ? power : null,
    load: operating.share > 0 || magnitude(nominalPower(site, operating.loads)) > 0 ? "on" : "off",
    loadShare: operating.share > 0 && operating.share < 1 ? operating.share : undefined,
    output,
    description: circumstances.join(", "),
  });
}
