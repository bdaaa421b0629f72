import type { OperatingPoint } from "../model/operating-point.js";
import { enclose, type WholeBox } from "./enclosure.js";
import { climbed, type Peak } from "./estimate.js";
import { Heap } from "./heap.js";
import { valueAt, type HarmonicSum, type Probe } from "./measure.js";
import type { Box } from "./parts-over.js";
import { nearestIn, STRENGTH, type Point, type Position } from "./position.js";
import { ROUNDING } from "./range.js";

/** The highest value that was found, with a bound that nothing in the envelope exceeds. It may be infinite. */
export interface Bounded extends Peak<HarmonicSum> {
  readonly bound: number;
}

/** The boxes that one check may take before it is left undecided, and those for a bank that has failed already. */
const [MOST_BOXES, BOXES_IN_VAIN] = [20_000, 100];
/** A bound within this factor of the value is not worth tightening. */
const NEAR = 1.01;

export interface Aim {
  readonly limit: number;
  /** Once the limit is decided, up to this many boxes in all bring the bound near to the value. */
  readonly boxesToTighten: number;
  /** Where a bound somewhat above the limit would do too: after so many boxes it is taken. */
  readonly boxesToSettle?: number;
}

interface Piece extends Box {
  readonly probe: Probe<HarmonicSum>;
  readonly bound: number;
}

export const isWithin = (value: number, limit: number): boolean => value <= limit * (1 + ROUNDING);

/** A bound that is somewhat above a limit at most. */
export const isNearLimit = (bound: number, limit: number): boolean => bound < 1.3 * limit;

const knownWholes = new WeakMap<Position | OperatingPoint, WholeBox[]>();

/** One box for each stretch of the grid's range. */
export function wholeOf(position: Position): WholeBox[] {
  const known = knownWholes.get(position);
  if (known) return known;
  const stretches = Math.max(1, position.grids.length - 1);
  const low = new Float64Array(position.dimension);
  const high = low.map((_, coordinate) => Number(position.varies(coordinate)));
  const boxes = Array.from({ length: stretches }, (_, at) => ({
    low: low.with(STRENGTH, at / stretches),
    high: high.with(STRENGTH, (high[STRENGTH] * (at + 1)) / stretches),
    orders: new Map(),
    gridOrders: knownWholes.get(position.of.point)?.[at].gridOrders ?? new Map(),
  }));
  knownWholes.set(position, boxes).set(position.of.point, boxes);
  return boxes;
}

/** A sum's bound as one of its measure. What is no number bounds nothing. */
function finished({ measure }: Probe<HarmonicSum>, sum: number): number {
  return sum < Infinity ? (measure.form.isRoot ? Math.sqrt(sum) : sum) : Infinity;
}

/** A probe's envelope as its first pieces. */
function piecesOf(probe: Probe<HarmonicSum>): Piece[] {
  return wholeOf(probe.position).map((box) => {
    const { smooth, rest } = enclose(probe, box);
    return { probe, low: box.low, high: box.high, bound: finished(probe, smooth.high + rest) };
  });
}

/** What a probe never exceeds, before any box is split. */
export const firstBound = (probe: Probe<HarmonicSum>): number =>
  Math.max(...piecesOf(probe).map(({ bound }) => bound));

/** Where slopes have no bound, a resonance is near: the side that counts most is the one that moves it most. */
function weightsNearResonance(probe: Probe, box: Box, middle: Point): number[] {
  const determinantsAt = (point: Point): number[][] => {
    valueAt(probe, point);
    return probe.measure.solvers.map(({ determinantRe, determinantIm }) => [determinantRe, determinantIm]);
  };
  const centre = determinantsAt(middle);
  return Array.from(middle, (_, side) => {
    if (box.high[side] === box.low[side]) return 0;
    const moved = determinantsAt(
      middle.with(side, middle[side] < box.high[side] ? box.high[side] : box.low[side]),
    );
    const shares = moved.map(
      ([re, im], at) => Math.hypot(re - centre[at][0], im - centre[at][1]) / Math.hypot(...centre[at]),
    );
    return Math.max(Number.MIN_VALUE, ...shares.map((share) => share || 0));
  });
}

/** A size is split between two that its shunt can have. */
function halves(piece: Piece, weights: readonly number[]): Piece[] {
  const side = weights.indexOf(Math.max(...weights));
  const middle = (piece.low[side] + piece.high[side]) / 2;
  const stops = piece.probe.position.isSize(side) ? piece.probe.position.stopsAlong(side) : [];
  const above = stops.findIndex((stop) => stop > middle);
  return [
    { ...piece, high: piece.high.with(side, above < 0 ? middle : stops[above - 1]) },
    { ...piece, low: piece.low.with(side, above < 0 ? middle : stops[above]) },
  ];
}

/** The nearest place along a side that the position can have. */
function stopNear(position: Position, side: number, share: number): number {
  if (!position.isSize(side)) return share;
  const stops = position.stopsAlong(side);
  return stops[nearestIn(stops, share)];
}

/**
 * One step on a box. By the mean value theorem the measure is at most f(c) + Σ slope·(x − c), and the point c makes
 * this least. Where it only rises or only falls along a side, its top is at that side's end, and the box shrinks to it.
 */
function refined(piece: Piece): { peak: Peak<HarmonicSum>; pieces: Piece[] } {
  const { probe } = piece;
  const { smooth, rest } = enclose(probe, piece);
  const low = piece.low.slice();
  const high = piece.high.slice();
  const middle = low.map((from, side) => stopNear(probe.position, side, (from + high[side]) / 2));
  const point = middle.slice();
  let excess = 0;
  let settled = 0;
  const weights = Array.from(low, (from, side) => {
    const falling = -smooth.slopes[2 * side];
    const rising = smooth.slopes[2 * side + 1];
    const width = high[side] - from;
    if (falling > 0 && rising > 0) {
      point[side] = stopNear(probe.position, side, from + (width * rising) / (rising + falling));
      excess += Math.max(falling * (point[side] - from), rising * (high[side] - point[side]));
      return width * (rising + falling);
    }
    low[side] = high[side] = falling > 0 ? from : high[side];
    if (falling > 0 || rising > 0 || rest === 0) point[side] = low[side];
    settled += width * Math.max(rising, falling);
    return 0;
  });
  const peak = { probe, point, value: valueAt(probe, point) };
  const atPoint = probe.measure.form.isRoot ? peak.value ** 2 : peak.value;
  const bound = Math.min(piece.bound, finished(probe, Math.min(smooth.high, atPoint + excess) + rest));
  if (rest !== 0) {
    const sides = excess > rest ? weights : weightsNearResonance(probe, piece, middle);
    return { peak, pieces: halves({ ...piece, bound }, sides) };
  }
  const shrunk = { probe, low, high, bound };
  return {
    peak,
    pieces: settled > Math.max(...weights) || excess === 0 ? [shrunk] : halves(shrunk, weights),
  };
}

/** Proves the checks of one bank. Once one of them has failed, little more is spent on the others. */
export class Prover {
  private hasFailed = false;

  constructor(private readonly mostBoxes = MOST_BOXES) {}

  /** An estimate may show that before any proof begins. */
  note(value: number, limit: number): void {
    this.hasFailed ||= !isWithin(value, limit);
  }

  /**
   * Branch and bound over the envelopes of several cases. It splits the box of the highest bound until that is within
   * the limit, or a point breaks the limit, or the boxes run out. The estimate only gives it a `start`.
   */
  prove(
    probes: readonly Probe<HarmonicSum>[],
    start: Peak<HarmonicSum>,
    { limit, boxesToTighten, boxesToSettle = Infinity }: Aim,
  ): Bounded {
    const pieces = new Heap<Piece>();
    for (const piece of probes.flatMap(piecesOf)) pieces.push(piece);
    let highest = start;
    const bound = (): number => Math.max(highest.value, pieces.top.bound);
    for (let boxes = 0; boxes < (this.hasFailed ? BOXES_IN_VAIN : this.mostBoxes); boxes++) {
      const isDecided = isWithin(bound(), limit) || !isWithin(highest.value, limit);
      if (isDecided && (boxes >= boxesToTighten || bound() <= NEAR * highest.value)) break;
      if (boxes >= boxesToSettle && isNearLimit(bound(), limit)) break;
      const found = refined(pieces.pop());
      for (const piece of found.pieces) pieces.push(piece);
      if (found.peak.value > highest.value * (1 + ROUNDING / 10)) highest = climbed(found.peak);
    }
    return { ...highest, bound: bound() };
  }
}
