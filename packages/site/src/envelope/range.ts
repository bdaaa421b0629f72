/** Rounding is not directed, and this share allows for it. */
export const ROUNDING = 1e-9;

/** What a quantity of zero or more can be in a box, and what its slope along each coordinate can be. */
export interface Range {
  readonly low: number;
  readonly high: number;
  /** By coordinate, the lowest and the highest. It is empty if slopes were not asked for. */
  readonly slopes: readonly number[];
}

/** Adds each of `slopes` times a factor that lies between two values. */
function addStretched(into: number[], slopes: readonly number[], one: number, other: number): number[] {
  for (let at = 0; at < slopes.length; at += 2) {
    const lowest = slopes[at];
    const highest = slopes[at + 1];
    if (lowest === 0 && highest === 0) continue;
    into[at] += Math.min(lowest * one, lowest * other, highest * one, highest * other);
    into[at + 1] += Math.max(lowest * one, lowest * other, highest * one, highest * other);
  }
  return into;
}

export function flatSlopes(length: number): number[] {
  const slopes: number[] = [];
  while (slopes.length < length) slopes.push(-0);
  return slopes;
}

export function sumOf(a: Range, b: Range): Range {
  return {
    low: a.low + b.low,
    high: a.high + b.high,
    slopes: addStretched(a.slopes.slice(), b.slopes, 1, 1),
  };
}

export function productOf(a: Range, b: Range): Range {
  const slopes = addStretched(flatSlopes(a.slopes.length), a.slopes, b.low, b.high);
  return { low: a.low * b.low, high: a.high * b.high, slopes: addStretched(slopes, b.slopes, a.low, a.high) };
}

/** (weight · x)^exponent. */
export function powerOf({ low, high, slopes }: Range, exponent: number, weight = 1): Range {
  const lowSlope = (weight * low) ** (exponent - 1);
  const highSlope = (weight * high) ** (exponent - 1);
  const atLow = (weight * low) ** exponent;
  const atHigh = (weight * high) ** exponent;
  return {
    low: Math.min(atLow, atHigh),
    high: Math.max(atLow, atHigh),
    slopes: addStretched(
      flatSlopes(slopes.length),
      slopes,
      exponent * weight * lowSlope,
      exponent * weight * highSlope,
    ),
  };
}
