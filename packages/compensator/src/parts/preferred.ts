import type { Settings } from "../job/options.js";

const E24 = [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91];

/** The `each` preferred values below a value, and as many above it. */
export function neighbours(value: number, series: NonNullable<Settings["series"]>, each: number): number[] {
  const decade = Math.floor(Math.log10(value)) - 1;
  const steps = E24.filter((_, index) => index % (24 / Number(series.slice(1))) === 0);
  const values = [-1, 0, 1].flatMap((shift) => steps.map((step) => Number(`${step}e${decade + shift}`)));
  const above = values.findIndex((preferred) => preferred > value);
  return values.slice(above - each, above + each);
}
