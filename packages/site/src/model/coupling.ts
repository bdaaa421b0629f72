import { complex, multiply, scale, subtract, type Complex } from "@cpckit/core";
import type { Drive, View } from "./drives.js";
import { squareOf } from "./flat.js";
import type { OperatingPoint } from "./operating-point.js";
import { reachesBank } from "./site.js";
import type { Transfers } from "./transfers.js";

/**
 * What the site is to a bank at one order: a Thévenin source with several ports. At a bus's port the bank draws δU,
 * δ being its admittance. At the port `GRID` the source loses δI, δ being what its impedance has over the nominal
 * one. Any quantity is then q = q₀ − Σₚ transfer(q, p)·δₚ·qₚ.
 */
export interface Coupling {
  readonly order: number;
  /** If not, the bank counts as absent at this order. */
  readonly reachesBank: boolean;
  readonly transfers: Transfers;
  /** Each gives a q₀ of its own. */
  readonly drives: readonly Drive[];
}

export function couplingAt(
  point: OperatingPoint,
  order: number,
  view: View,
  drives = point.drivesAt(order, view),
  isUnloaded = false,
): Coupling {
  const transfers = point.transfersAt(order, view, isUnloaded);
  return { order, transfers, drives, reachesBank: view === "duty" || reachesBank(point.site, order) };
}

/** The coupling for one ampere that is fed in at a bus, whose voltage is then its impedance. */
export const fedAt = (point: OperatingPoint, order: number, bus: number, view: View = "duty"): Coupling =>
  couplingAt(point, order, view, [{ voltage: complex(0), drawn: [[bus, complex(-1)]] }]);

/** Sizes that agree to this share are the same, and what merging them loses is within the proof's allowance for rounding. */
const ALIKE = 1e-11;

/** |λ|, if `column` is λ times `other`. */
function multipleOf(column: readonly Complex[], other: readonly Complex[]): number | undefined {
  const lead = other.findIndex((entry) => squareOf(entry) > 0);
  if (lead < 0) return undefined;
  for (let at = column.length - 1; at >= 0; at--) {
    const product = multiply(column[at], other[lead]);
    if (squareOf(subtract(product, multiply(column[lead], other[at]))) > ALIKE ** 2 * squareOf(product))
      return undefined;
  }
  return Math.sqrt(squareOf(column[lead]) / squareOf(other[lead]));
}

/**
 * By drive and quantity: q₀. Drives that reach the quantities by one path, as all the loads of a feeder do, act as
 * one of the sum of their sizes. So a solver's work doesn't grow with the loads.
 */
export function columnsOf({ transfers, drives }: Coupling, quantities: readonly number[]): Complex[][] {
  const merged: { column: Complex[]; weight: number }[] = [];
  for (const drive of drives) {
    const column = quantities.map((quantity) => transfers.responseOf(quantity, drive));
    let multiple: number | undefined;
    let at = merged.length;
    while (drives.length > 2 && multiple === undefined && --at >= 0)
      multiple = multipleOf(column, merged[at].column);
    if (multiple === undefined) merged.push({ column, weight: 1 });
    else merged[at].weight += multiple;
  }
  transfers.circuit.wiring.site.effort.spend(20 + drives.length * (quantities.length + merged.length / 2));
  return merged.map(({ column, weight }) =>
    weight === 1 ? column : column.map((entry) => scale(entry, weight)),
  );
}
