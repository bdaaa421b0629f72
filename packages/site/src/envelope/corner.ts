import { defined, formatPercent, formatQuantity, listed } from "@cpckit/core";
import { shortCircuitPower } from "../model/plant.js";
import type { Corner, Deviation } from "../model/result.js";
import type { Peak } from "./estimate.js";

const deviation = (ratio: number): number => Number((ratio - 1).toFixed(12)) + 0;

function signed(name: string, value: number | undefined): string[] {
  return value && Math.abs(value) >= 5e-4
    ? [`${name} ${value > 0 ? "+" : ""}${formatPercent(Number(value.toFixed(3)))}`]
    : [];
}

/** Where a peak is, in figures and in words. */
export function cornerOf({ probe: { position }, point }: Peak, isSupplyHigh = false): Corner {
  const { members, output, point: operating } = position.of;
  position.moveTo(point);
  const own = position.branches.map(
    ({ inductive, capacitive, nominalInductive, nominalCapacitive }): Deviation => ({
      ...(nominalInductive > 0 && { inductance: deviation(inductive / nominalInductive) }),
      ...(nominalCapacitive > 0 && { capacitance: deviation(nominalCapacitive / capacitive) }),
    }),
  );
  const old = members.flatMap(({ unit }, at) => (typeof unit === "string" ? [[unit, own[at]] as const] : []));
  const parts = members.flatMap(({ label }, at) => [
    ...signed(`L${label}`, own[at].inductance),
    ...signed(`C${label}`, own[at].capacitance),
  ]);
  const power = operating.isRegulated
    ? Infinity
    : shortCircuitPower(operating.plant, {
        resistance: operating.grids[0].resistance + position.extraResistance,
        reactance: operating.grids[0].reactance + position.extraReactance,
      });
  const circumstances = [
    ...(output === undefined ? [] : [output > 0 ? `${formatQuantity(output, "var")} in` : "no stage in"]),
    ...(parts.length > 8 ? [listed(parts, 6)] : parts),
    ...(power < Infinity ? [`grid ${formatQuantity(power, "VA", 3)}`] : []),
    ...signed("supply", isSupplyHigh ? operating.highSupply - 1 : 0),
    operating.description,
  ];
  return defined<Corner>({
    deviations: Array.from(
      { length: Math.max(0, ...members.map(({ unit }) => (typeof unit === "number" ? unit + 1 : 0))) },
      (_, unit) => own[members.findIndex((member) => member.unit === unit)] ?? {},
    ),
    existing: old.length > 0 ? Object.fromEntries(old) : undefined,
    shortCircuitPower: power < Infinity ? power : null,
    load: operating.share > 0 ? "on" : "off",
    loadShare: operating.share > 0 && operating.share < 1 ? operating.share : undefined,
    output,
    description: circumstances.join(", "),
  });
}
