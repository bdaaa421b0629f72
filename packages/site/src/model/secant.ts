/** A place, and a function's value there. */
export type Sample = readonly [x: number, value: number];

/** Where the line through two samples crosses zero. */
export const secantStep = ([lastX, lastValue]: Sample, [x, value]: Sample): number =>
  x - (value * (x - lastX)) / (value - lastValue);

/**
 * The zero of a function that falls almost in a straight line, to a relative `precision`. There is none if it falls
 * more slowly than `leastFall` on the way, or is no number.
 */
export function fallingZero(
  valueAt: (x: number) => number,
  start: Sample,
  guess: number,
  { precision, leastFall = 0 }: { precision: number; leastFall?: number },
): number | undefined {
  let [last, x] = [start, guess];
  for (let round = 0; round < 20 && Math.abs(x - last[0]) > precision * Math.abs(x); round++) {
    const sample: Sample = [x, valueAt(x)];
    if (!((sample[1] - last[1]) / (x - last[0]) < -leastFall))
      // So near to the zero, the slope is that of the function's rounding.
      return Math.abs(x - last[0]) < 1e-6 * Math.abs(x) ? x : undefined;
    [last, x] = [sample, secantStep(last, sample)];
  }
  return x;
}
