// What the branches' and the grid's impedances can be over a box.
import { SLOWEST_ORDER } from "../plant/branch-impedance.js";
import { disk, inverse, isZero, ONE, plus, times, ZERO, type Disk, type Strip } from "./disk.js";
import { capacitorOf, STRENGTH, type Point, type Position } from "./position.js";

/** A part of the envelope, within one stretch of the grid's range. */
export interface Box {
  readonly low: Point;
  readonly high: Point;
}

/** A coordinate, and factors whose product is a slope along it. */
export interface Rate {
  readonly side: number;
  readonly factors: readonly Disk[];
}

/** A value over a box, and how it moves. */
export interface Moving {
  readonly value: Disk;
  readonly rates: readonly Rate[];
}

export interface Impedance extends Moving {
  /** A reactor's drift adds nothing to a disk's width along the real axis, so this is far less than its radius. */
  readonly resistanceSpread: number;
}

/** j(start + span·x) for the x of a box's side. */
export function reactanceOver({ low, high }: Box, side: number, start: number, span: number): Disk {
  const middle = (low[side] + high[side]) / 2;
  return disk(0, start + span * middle, Math.abs(span) * (high[side] - middle));
}

/** Z = Zₐ/(1 + Zₐ/R_d) − jX_C/n, where Zₐ = R + jnX_L. */
export function branchOver(position: Position, index: number, order: number, box: Box): Impedance {
  const { nominalInductive, nominalCapacitive, resistance, damping } = position.branches[index];
  const inductive = order * nominalInductive;
  const capacitive = -nominalCapacitive / (order || SLOWEST_ORDER);
  const reactorSpan = inductive * position.inductiveSpan;
  const capacitorSpan = capacitive * position.capacitiveSpan;
  const reactor = position.reactorSides[index];
  const arm = plus(
    disk(resistance, 0),
    reactanceOver(box, reactor, inductive * position.inductiveStart, reactorSpan),
  );
  const share = damping > 0 ? inverse(plus(ONE, times(arm, disk(damping, 0)))) : ONE;
  const damped = damping > 0 && !isZero(arm) ? inverse(plus(inverse(arm), disk(damping, 0))) : arm;
  return {
    value: plus(
      damped,
      reactanceOver(box, capacitorOf(index), capacitive * position.capacitiveStart, capacitorSpan),
    ),
    resistanceSpread: damping > 0 ? damped.radius : 0,
    rates: [
      { side: reactor, factors: damping > 0 ? [disk(0, reactorSpan), share, share] : [disk(0, reactorSpan)] },
      { side: capacitorOf(index), factors: [disk(0, capacitorSpan)] },
    ],
  };
}

/** The least and the most of a branch that is in. */
export function sizeOver(position: Position, index: number, { low, high }: Box): [number, number] {
  const side = position.sizeSides[index];
  return side < 0
    ? [position.sizeAt(index, 0), position.sizeAt(index, 0)]
    : [position.sizeAt(index, low[side]), position.sizeAt(index, high[side])];
}

/** A real number between two values. */
export const diskOfRange = ([low, high]: readonly number[]): Disk =>
  disk((low + high) / 2, 0, (high - low) / 2);

/** What the source's impedance has over the nominal one. */
export function gridOver(position: Position, order: number, { low, high }: Box): Moving {
  const { grids, of } = position;
  if (grids.length === 1) return { value: ZERO, rates: [] };
  const middle = (low[STRENGTH] + high[STRENGTH]) / 2;
  const stretch = position.stretchAt(middle);
  const from = grids[stretch];
  const to = grids[stretch + 1];
  const nominal = of.point.source.grids[0];
  const count = grids.length - 1;
  const slope = disk(
    count * (to.resistance - from.resistance),
    count * order * (to.reactance - from.reactance),
  );
  const start = disk(from.resistance - nominal.resistance, order * (from.reactance - nominal.reactance));
  const along = disk(middle - stretch / count, 0, high[STRENGTH] - middle);
  return { value: plus(start, times(slope, along)), rates: [{ side: STRENGTH, factors: [slope] }] };
}

/** The least |Z|. */
export function leastSize({ value: { re, im, radius }, resistanceSpread }: Impedance): number {
  return Math.hypot(Math.max(0, re - resistanceSpread), Math.max(0, Math.abs(im) - radius));
}

/** Where size/Z lies. R/(R² + X²) is least at a corner, and X/(R² + X²) is largest there or where X = R. */
export function admittanceStrip(
  { value: { re, im, radius }, resistanceSpread }: Impedance,
  [fewest, greatest]: readonly number[],
): Strip {
  const least = Math.max(0, re - resistanceSpread);
  const most = re + resistanceSpread;
  const from = im - radius;
  const to = im + radius;
  const within = (reactance: number): number => Math.min(to, Math.max(from, reactance));
  let left = Infinity;
  let bottom = Infinity;
  let top = -Infinity;
  for (const resistance of [least, most]) {
    for (const reactance of [from, to, within(least), within(-least)]) {
      const square = resistance * resistance + reactance * reactance;
      if (square === 0) return { left: 0, bottom: -Infinity, top: Infinity };
      left = Math.min(left, resistance / square);
      bottom = Math.min(bottom, -reactance / square);
      top = Math.max(top, -reactance / square);
    }
  }
  return {
    left: fewest * left,
    bottom: Math.min(fewest * bottom, greatest * bottom),
    top: Math.max(fewest * top, greatest * top),
  };
}
