import type { Decomposition } from "@cpckit/cpc";
import type { Method, Settings } from "../options.js";
import type { Limits } from "../result.js";

/** What would bring a design that misses its goal closer to it. */
export function adviceFor(
  method: Method,
  before: Decomposition,
  after: Decomposition,
  limits: Limits | undefined,
  { goal, maxElements }: Settings,
): string[] {
  const advice: string[] = [];
  const wanted = goal?.powerFactor ?? 0;
  const isShort = Math.abs(after.powerFactor ?? 1) < wanted;
  const ceiling = before.powerFactorCeiling ?? 0;
  if (method !== "best") advice.push("Let --method best search for a design that meets the goal.");
  else if (!isShort || ceiling >= wanted)
    advice.push(
      `Allow more elements, as with --max-elements ${Math.min(maxElements + 2, 8)}: a tuned branch takes two.`,
    );
  if (isShort && ceiling < wanted && method !== "active") {
    advice.push(
      `Cancelling all the reactive current gives ${ceiling.toFixed(3)}. The rest needs an active filter (--method active).`,
    );
  }
  if (limits && !limits.met) {
    advice.push("Closer tolerances (--tolerance) let a branch be tuned nearer to its harmonic.");
    advice.push("Less harmonic current from the load, or a stronger grid, eases the limits.");
  }
  return advice;
}
