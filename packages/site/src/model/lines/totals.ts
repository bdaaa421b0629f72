import { add, complex, conjugate, multiply, scale, sum, type Complex } from "@cpckit/core";
import type { PlantLines, State } from "../plant.js";
import { square } from "./states.js";

/** ‖u‖², ‖i‖² and P, and the fundamental's P + jQ, for one phase. */
export interface Totals {
  readonly voltage: number;
  readonly current: number;
  readonly power: number;
  readonly fundamental: Complex;
}

/** Of a load that the supply can't carry. */
export const NO_TOTALS: Totals = { voltage: NaN, current: NaN, power: NaN, fundamental: complex(NaN, NaN) };

export function totalsOfLines({ residuals = [] }: PlantLines, lines: readonly (readonly State[])[]): Totals {
  const states = lines.flat();
  const powerOf = ({ voltage, current }: State): Complex => multiply(voltage, conjugate(current));
  const squareOf = (key: "voltage" | "current"): number =>
    sum(states, (state) => square(state[key])) + sum(residuals, (each) => (each?.[key] ?? 0) ** 2);
  return {
    voltage: squareOf("voltage") / 3,
    current: squareOf("current") / 3,
    power: (sum(states, (state) => powerOf(state).re) + sum(residuals, (each) => each?.activePower ?? 0)) / 3,
    fundamental: scale(
      states
        .filter(({ order }) => order === 1)
        .map(powerOf)
        .reduce(add, complex(0)),
      1 / 3,
    ),
  };
}
