import { complex, magnitude, scale, subtract, type Complex } from "@cpckit/core";
import type { Load, Source } from "./site.js";

/**
 * What the site is asked for: its state at the `stated` angles, or at the `worst` ones, or the capacitors' `duty`. The
 * last has the supply high, and takes the multiples of three in full, since no site's are wholly balanced.
 */
export type View = "stated" | "worst" | "duty";

/** A source's voltage and currents drawn at buses, at fixed angles to each other. */
export interface Drive {
  readonly voltage: Complex;
  /** For an unbalanced load: the same source's voltage in each line. */
  readonly lines?: readonly Complex[];
  readonly drawn: readonly (readonly [bus: number, current: Complex])[];
}

/** The highest line's voltage over that of the balanced part, since one nameplate serves all three. */
function asymmetryOf({ voltages }: Source): number {
  const { value, lines } = voltages.get(1) ?? {};
  return value && lines ? Math.max(1, Math.max(...lines.map(magnitude)) / magnitude(value)) : 1;
}

/** The source with the currents whose angle to it counts as known, and then each other current on its own. */
export function drivesOf(source: Source, loads: readonly Load[], order: number, view: View): Drive[] {
  const { value = complex(0), fromLoad = complex(0), lines } = source.voltages.get(order) ?? {};
  const factor = view === "duty" ? source.highFactor : 1;
  const high = view === "duty" ? factor * asymmetryOf(source) : 1;
  const turning = scale(fromLoad, high);
  const [together, apart]: [[number, Complex][], Drive[]] = [[], []];
  for (const { bus, share, currents } of loads) {
    const own = currents.get(order);
    if (!own) continue;
    if (view === "stated" || order <= 1 || own.isAngleKnown) together.push([bus, scale(own.stated, share)]);
    else apart.push({ voltage: turning, lines: undefined, drawn: [[bus, scale(own.worst, share)]] });
  }
  const voltage = subtract(scale(value, high), apart.length > 0 ? turning : complex(0));
  const isSome = ({ re, im }: Complex): boolean => re !== 0 || im !== 0;
  return [{ voltage, lines: lines?.map((each) => scale(each, factor)), drawn: together }, ...apart].filter(
    (drive) =>
      isSome(drive.voltage) || drive.lines?.some(isSome) || drive.drawn.some((each) => isSome(each[1])),
  );
}
