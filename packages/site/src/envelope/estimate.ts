// The quick estimate of a largest value. What it finds is reached, but it may miss a higher one: no verdict rests on it.
import type { CouplingSolver } from "../model/coupling-solver.js";
import type { Flat } from "../model/flat.js";
import { apart, axesOf, sidesOf } from "./axes.js";
import { valueAt, type Measure, type Probe } from "./measure.js";
import { capacitorOf, nearestIn, STRENGTH, type Axis, type Point, type Position } from "./position.js";

/** A value, and where it is reached. */
export interface Peak<Kind extends Measure = Measure> {
  readonly probe: Probe<Kind>;
  readonly point: Point;
  readonly value: number;
}

const STARTS = 3;
/** A climb from below this share of the highest start seldom ends highest. */
export const WORTH_CLIMBING = 0.85;

/** How far a climb goes: from how many starts, down to which step, and until a round gains less than which share. */
export interface Climb {
  readonly starts: number;
  readonly finestStep: number;
  readonly leastGain: number;
}
const TO_THE_TOP: Climb = { starts: STARTS, finestStep: 1e-4, leastGain: 1e-7 };
/** Enough for a search, which leaves room. */
export const NEAR_THE_TOP: Climb = { starts: 1, finestStep: 0.01, leastGain: 3e-4 };

/**
 * Visits the corners. Along an edge each order's determinant is a straight line, so the one place where that order
 * can resonate is known, and is visited too, however sharp it is. It ends as soon as `visit` returns true.
 * With `retunes` it also finds the resonances that lie at a size between the least and the most.
 */
function scan(
  probe: Probe,
  axes: readonly Axis[],
  visit: (value: number, point: Point, isCorner: boolean) => boolean,
  retunes = false,
): void {
  const { solvers } = probe.measure;
  const point = new Float64Array(probe.position.dimension);
  const corners = 1 << axes.length;
  const stride = 2 * solvers.length;
  const determinants: Flat = [];
  // The highest values on the weakest grid are most often the worst, and end the scan soonest.
  const first = (corners - 1) >> Number(probe.position.varies(STRENGTH));
  for (let step = 0; step < corners; step++) {
    const corner = step ^ first;
    toCorner(point, axes, corner);
    if (visit(valueAt(probe, point), point, true)) return;
    noteDeterminants(determinants, solvers);
  }
  for (let axis = 0; axis < axes.length; axis++) {
    for (let corner = 0; corner < corners; corner++) {
      if (corner & (1 << axis)) continue;
      // The solvers of a network's buses resonate in the same places.
      const visited: number[] = [];
      for (let at = 0; at < stride; at += 2) {
        const share = leastBetween(
          determinants,
          (corner ^ first) * stride + at,
          (corner ^ (1 << axis) ^ first) * stride + at,
        );
        if (!(share > 0 && share < 1) || visited.includes(share)) continue;
        visited.push(share);
        toCorner(point, axes, corner);
        slide(point, axes[axis], share);
        if (visit(valueAt(probe, point), point, false)) return;
        if (!retunes || !probe.position.isSize(axes[axis][0])) continue;
        for (const tuned of tunedAround(probe, axes, point, axes[axis][0], solvers[at / 2]))
          if (visit(valueAt(probe, tuned), tuned, false)) return;
      }
    }
  }
}

/** An order would resonate between two sizes along a `side`. At either of them, the parts' drift may bring it into tune. */
function tunedAround(
  { position }: Probe,
  axes: readonly Axis[],
  point: Point,
  side: number,
  solver: CouplingSolver,
): Point[] {
  const stops = position.stopsAlong(side);
  const above = stops.findIndex((stop) => stop > point[side]);
  const drift = axes.find((axis) => axis.includes(capacitorOf(position.sizeSides.indexOf(side))));
  return [stops[above - 1], stops[above]].flatMap((stop) => {
    // The least and the most are corners, whose edges are scanned anyway.
    if (!drift || stop % 1 === 0) return [];
    const tuned = point.with(side, stop);
    const determinants: Flat = [];
    for (const end of [0, 1]) {
      slide(tuned, drift, end);
      position.moveTo(tuned);
      solver.solve(position);
      noteDeterminants(determinants, [solver]);
    }
    slide(tuned, drift, Math.min(1, Math.max(0, leastBetween(determinants, 0, 2) || 0)));
    return [tuned];
  });
}

function noteDeterminants(into: Flat, solvers: Measure["solvers"]): void {
  for (let at = 0; at < solvers.length; at++) into.push(solvers[at].determinantRe, solvers[at].determinantIm);
}

/** The x at which |a + x(b − a)| is least, for the determinants at two places. */
function leastBetween(determinants: Flat, a: number, b: number): number {
  const re = determinants[b] - determinants[a];
  const im = determinants[b + 1] - determinants[a + 1];
  return -(determinants[a] * re + determinants[a + 1] * im) / (re * re + im * im);
}

function slide(point: Point, axis: Axis, share: number): void {
  for (let at = 0; at < axis.length; at++) point[axis[at]] = share;
}

function toCorner(point: Point, axes: readonly Axis[], corner: number): void {
  for (let axis = 0; axis < axes.length; axis++) slide(point, axes[axis], (corner >> axis) & 1);
}

/** The largest value at the corners and the resonances between them. It stops past `enough`. */
export function roughPeak(probe: Probe, enough = Infinity): number {
  let highest = 0;
  scan(probe, axesOf(probe, false), (value) => (highest = Math.max(highest, value)) > enough);
  return highest;
}

/** The largest value at the corners alone. */
export function cornerPeak(probe: Probe): number {
  let highest = 0;
  scan(probe, axesOf(probe, true), (value, _, isCorner) => {
    if (isCorner) highest = Math.max(highest, value);
    return !isCorner;
  });
  return highest;
}

/** The scan has been along every edge from a corner. So if each first falls, a climb has nowhere to go. */
function isTopCorner({ probe, point, value }: Peak, axes: readonly Axis[], { finestStep }: Climb): boolean {
  return axes.every(
    ([side, ...others]) =>
      others.length === 0 &&
      point[side] % 1 === 0 &&
      valueAt(probe, point.with(side, Math.abs(point[side] - finestStep))) <= value &&
      (!probe.position.isSize(side) ||
        valueAt(probe, point.with(side, probe.position.stopsAlong(side).at(point[side] ? -2 : 1) ?? 0)) <=
          value),
  );
}

/** The top of a climb from the highest few corners and resonances. */
export function closePeak<Kind extends Measure>(probe: Probe<Kind>, climb = TO_THE_TOP): Peak<Kind> {
  const starts: Peak<Kind>[] = [];
  const axes = axesOf(probe, true);
  function keep(value: number, point: Point): boolean {
    if (starts.length === climb.starts && !(value > starts[climb.starts - 1].value)) return false;
    starts.push({ probe, value, point: point.slice() });
    starts.sort((a, b) => b.value - a.value).splice(climb.starts);
    return false;
  }
  scan(probe, axes, keep, true);
  const worthy = starts.filter(({ value }) => !(value < WORTH_CLIMBING * starts[0].value));
  if (!isTopCorner(starts[0], axes, climb)) return highestOf(worthy.map((start) => climbed(start, climb)));
  const resonances = worthy.filter(({ point }) => point.some((share) => share % 1 !== 0));
  return highestOf([starts[0], ...resonances.map((start) => climbed(start, climb))]);
}

/** About the highest value of each probe. One scan serves all that have the same position. */
function heightsOf(probes: readonly Probe[]): Map<Probe, number> {
  const byPosition = new Map<Position, Probe[]>();
  for (const probe of probes)
    byPosition.set(probe.position, [...(byPosition.get(probe.position) ?? []), probe]);
  const all = new Map<Probe, number>();
  for (const [position, own] of byPosition) {
    const heights = new Float64Array(own.length);
    function read(): number {
      for (let at = 0; at < own.length; at++)
        heights[at] = Math.max(heights[at], own[at].measure.read(position));
      return 0;
    }
    roughPeak({
      position,
      measure: { solvers: [...new Set(own.flatMap(({ measure }) => measure.solvers))], read },
    });
    own.forEach((probe, at) => all.set(probe, heights[at]));
  }
  return all;
}

/** For each quantity, the highest over its probes, which are its cases. */
export function highestPeaks<Kind extends Measure>(
  quantities: readonly (readonly Probe<Kind>[])[],
): Peak<Kind>[] {
  const known = heightsOf(quantities.filter(({ length }) => length > 1).flat());
  return quantities.map((probes) => {
    const heights = probes.map((probe) => known.get(probe) ?? 1);
    const sorted = heights.toSorted((a, b) => b - a);
    const least = Math.max(WORTH_CLIMBING * sorted[0], sorted[STARTS - 1] ?? 0);
    return highestOf(
      probes
        .filter((_, at) => !(heights[at] < least))
        .slice(0, 2 * STARTS)
        .map((probe) => closePeak(probe)),
    );
  });
}

const highestOf = <Kind extends Measure>(peaks: readonly Peak<Kind>[]): Peak<Kind> =>
  peaks.reduce((a, b) => (b.value > a.value * (1 + 1e-12) ? b : a));

/** Climbs along the grid, each branch's parts together and apart, and the sizes, for as long as that gains. */
export function climbed<Kind extends Measure>(
  start: Peak<Kind>,
  { finestStep, leastGain } = TO_THE_TOP,
): Peak<Kind> {
  const { probe } = start;
  const { solvers } = probe.measure;
  const lines = probe.position.branches.flatMap((_, branch) => {
    const parts = sidesOf(probe.position, branch);
    return parts.length > 1 ? [parts, ...apart(parts)] : apart(parts);
  });
  if (probe.position.varies(STRENGTH)) lines.unshift([STRENGTH]);
  lines.push(...apart(probe.position.sizeSides.filter((side) => side >= 0)));
  const point = start.point.slice();
  const trial = start.point.slice();
  let { value } = start;

  function rises(line: Axis, share: number): boolean {
    if (!(share >= 0 && share <= 1)) return false;
    trial.set(point);
    slide(trial, line, share);
    const found = valueAt(probe, trial);
    if (!(found > value * (1 + 1e-14))) return false;
    value = found;
    point.set(trial);
    return true;
  }

  /** The step grows while it gains, and turns round and shrinks when it does not. */
  function walk(line: Axis): void {
    let step = rises(line, point[line[0]] + finestStep) ? finestStep : -finestStep;
    while (Math.abs(step) >= finestStep) step *= rises(line, point[line[0]] + step) ? 3 : -0.4;
  }

  /** The same from size to size. */
  function hop(line: Axis): void {
    const stops = probe.position.stopsAlong(line[0]);
    const risesBy = (step: number): boolean => rises(line, stops[nearestIn(stops, point[line[0]]) + step]);
    for (let step = 1; step > 0;) step = risesBy(step) || risesBy(-step) ? 2 * step : step >> 1;
  }

  for (let round = 0, was = 0; round < 12 && value > was * (1 + leastGain); round++) {
    was = value;
    for (const line of lines) {
      const determinants: Flat = [];
      for (const end of [0, 1]) {
        rises(line, end);
        noteDeterminants(determinants, solvers);
      }
      solvers.forEach((_, at) => rises(line, leastBetween(determinants, 2 * at, 2 * (solvers.length + at))));
      (probe.position.isSize(line[0]) ? hop : walk)(line);
    }
  }
  return { probe, point, value };
}
