import type { Branch } from "../branch.js";
import type { Tolerance } from "../options.js";

/** A branch's five variants: nominal, then the four combinations of its parts' extremes. */
export const VARIANTS = 5;
const MOST_CORNERS = 4 ** 7;

/** The deviation of the capacitor and of the reactor in a variant. */
export function deviationsOf(variant: number, { capacitance, inductance }: Tolerance): [number, number] {
  return variant === 0 ? [0, 0] : [capacitance[(variant - 1) & 1], inductance[(variant - 1) >> 1]];
}

/** Resistances stay nominal. */
export function varied(branch: Branch, variant: number, tolerance: Tolerance): Branch {
  const [capacitor, reactor] = deviationsOf(variant, tolerance);
  const { capacitance, inductance } = branch;
  return {
    ...branch,
    capacitance: capacitance && capacitance * (1 + capacitor),
    inductance: inductance && inductance * (1 + reactor),
  };
}

const variantsOf = ({ capacitance, inductance }: Branch): number[] =>
  capacitance && inductance ? [1, 2, 3, 4] : [1, 4];

export function coversAllCorners(branches: readonly Branch[]): boolean {
  return branches.reduce((count, branch) => count * variantsOf(branch).length, 1) <= MOST_CORNERS;
}

/**
 * Each corner as a variant for each branch, the nominal values first. Where there are too many, those in which
 * all branches lean one way, or all but one.
 */
export function cornersOf(branches: readonly Branch[]): number[][] {
  const nominal = branches.map(() => 0);
  if (branches.length === 0) return [nominal];
  if (coversAllCorners(branches)) {
    return [
      nominal,
      ...branches.reduce<number[][]>(
        (corners, branch) =>
          corners.flatMap((corner) => variantsOf(branch).map((variant) => [...corner, variant])),
        [[]],
      ),
    ];
  }
  return [
    nominal,
    ...[1, 2, 3, 4].flatMap((all) =>
      branches.flatMap((branch, odd) =>
        variantsOf(branch).map((own) => nominal.map((_, at) => (at === odd ? own : all))),
      ),
    ),
  ];
}
