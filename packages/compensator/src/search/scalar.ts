const SCAN_STEPS = 400;

/** The smallest x in (0, most] at which `holds` turns true, by a scan and then bisection. */
export function firstCrossing(holds: (x: number) => boolean, most: number): number | undefined {
  let step = 1;
  while (step <= SCAN_STEPS && !holds((most * step) / SCAN_STEPS)) step++;
  if (step > SCAN_STEPS) return undefined;
  let [low, high] = [(most * (step - 1)) / SCAN_STEPS, (most * step) / SCAN_STEPS];
  for (let round = 0; round < 48; round++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** Where a function with one peak between `low` and `high` has it, by ternary search. */
export function peakBetween(value: (x: number) => number, low: number, high: number): number {
  for (let round = 0; round < 50; round++) {
    const third = (high - low) / 3;
    if (value(low + third) < value(high - third)) low += third;
    else high -= third;
  }
  return (low + high) / 2;
}

/** Where a function is highest in (0, most]. */
export function highestPoint(value: (x: number) => number, most: number): number {
  const values = Array.from({ length: SCAN_STEPS }, (_, step) => value((most * (step + 1)) / SCAN_STEPS));
  const best = values.indexOf(Math.max(...values));
  return peakBetween(value, (most * best) / SCAN_STEPS, (most * (best + 2)) / SCAN_STEPS);
}
