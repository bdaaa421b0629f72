import { dot } from "./dot.js";

/**
 * A local minimum in the unit cube, by BFGS on the coordinates that no face holds.
 * `evaluate` returns the value, and `gradient` the slopes at the point evaluated last.
 */
export function descend(
  start: readonly number[],
  evaluate: (point: readonly number[]) => number,
  gradient: (point: readonly number[]) => number[],
  tolerance: number,
): { point: readonly number[]; value: number } {
  const size = start.length;
  let point = start;
  let value = evaluate(point);
  let slopes = gradient(point);
  const inverse = new Float64Array(size * size);
  const times = (vector: readonly number[]): number[] =>
    vector.map((_, row) => {
      let total = 0;
      for (let column = 0; column < size; column++) total += inverse[row * size + column] * vector[column];
      return total;
    });
  let heldBefore = -1;
  for (let round = 0; round < 40 * size; round++) {
    let held = 0;
    for (let at = 0; at < size; at++)
      if (slopes[at] === 0 || point[at] === (slopes[at] > 0 ? 0 : 1)) held |= 1 << at;
    const unheld = (vector: readonly number[]): number[] =>
      vector.map((entry, at) => (held & (1 << at) ? 0 : entry));
    const downhill = unheld(slopes);
    const steepness = Math.sqrt(dot(downhill, downhill));
    if (!(steepness > 0)) break;
    const isFresh = held !== heldBefore;
    if (isFresh)
      for (let at = 0; at < inverse.length; at++) inverse[at] = at % (size + 1) === 0 ? 0.1 / steepness : 0;
    heldBefore = held;

    const direction = times(downhill);
    let next = point;
    let nextValue = value;
    for (let length = 1; length > 1e-7 && !(nextValue < value); length /= 4) {
      next = point.map((entry, at) => Math.min(1, Math.max(0, entry - length * direction[at])));
      nextValue = evaluate(next);
    }
    if (!(nextValue < value)) {
      if (isFresh) break;
      heldBefore = -1;
      continue;
    }
    const nextSlopes = gradient(next);
    const step = next.map((entry, at) => entry - point[at]);
    const turn = unheld(nextSlopes.map((entry, at) => entry - slopes[at]));
    const curvature = dot(step, turn);
    if (curvature > 0) {
      const pushed = times(turn);
      const weight = 1 + dot(turn, pushed) / curvature;
      for (let row = 0; row < size; row++) {
        for (let column = 0; column < size; column++) {
          inverse[row * size + column] +=
            (weight * step[row] * step[column] - pushed[row] * step[column] - step[row] * pushed[column]) /
            curvature;
        }
      }
    } else for (let at = 0; at < inverse.length; at++) inverse[at] *= 3;
    const isSettled = value - nextValue < tolerance && curvature > 0 && !isFresh;
    point = next;
    value = nextValue;
    slopes = nextSlopes;
    if (isSettled) break;
  }
  return { point, value };
}
