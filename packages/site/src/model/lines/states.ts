import { add, complex, multiply, scale, subtract, sum, type Complex } from "@cpckit/core";
import type { PartValues } from "../coupling.js";
import { hasNeutral, type LinesHarmonic, type PlantLines, type State } from "../plant.js";
import { feedOf, type Standing } from "../standing.js";
import { across, incidenceOf, pairsOf, TO_NEUTRAL, type LinePair } from "./places.js";

type Matrix = readonly (readonly Complex[])[];

/** An admittance at a place, or without one in each phase of a star. */
export interface LineShunt {
  readonly admittance: Complex;
  readonly between?: LinePair;
}

export const applied = (matrix: Matrix, vector: readonly Complex[]): Complex[] =>
  matrix.map((row) =>
    add(add(multiply(row[0], vector[0]), multiply(row[1], vector[1])), multiply(row[2], vector[2])),
  );

export function withShunts(matrix: Matrix, shunts: readonly LineShunt[]): Complex[][] {
  const total = matrix.map((row) => row.slice());
  for (const { admittance, between } of shunts) {
    for (const signs of (between ? [between] : TO_NEUTRAL).map(incidenceOf)) {
      for (let row = 0; row < 3; row++)
        for (let column = 0; column < 3; column++)
          if (signs[row] && signs[column])
            total[row][column] = add(total[row][column], scale(admittance, signs[row] * signs[column]));
    }
  }
  return total;
}

/** Ax = b by Cramer's rule, which is sound for a matrix as near to the identity as 1 + ZY. */
function solved(a: Matrix, b: readonly Complex[]): Complex[] {
  const cofactor = (row: number, column: number): Complex => {
    const [r, s, c, d] = [(row + 1) % 3, (row + 2) % 3, (column + 1) % 3, (column + 2) % 3];
    return subtract(multiply(a[r][c], a[s][d]), multiply(a[r][d], a[s][c]));
  };
  const adjugate = [0, 1, 2].map((column) => [cofactor(0, column), cofactor(1, column), cofactor(2, column)]);
  const [{ re, im }] = applied(
    [a[0]],
    adjugate.map((row) => row[0]),
  );
  const inverse = complex(re / (re * re + im * im), -im / (re * re + im * im));
  return applied(adjugate, b).map((each) => multiply(each, inverse));
}

export const square = ({ re, im }: Complex): number => re * re + im * im;

/**
 * The fundamental's admittances with each load holding the power that it has at the source's voltages. The matrix
 * gives the loads between the lines, and its rows' sums those to the neutral; on three wires these are one star.
 */
export function holdingPower(
  { admittances, voltages: nominal }: LinesHarmonic,
  wires: number,
  voltages: readonly Complex[],
): Complex[][] {
  const loads = pairsOf(4).map((between, at): LineShunt => {
    const own = at < 3 ? scale(admittances[at][(at + 1) % 3], -1) : admittances[at - 3].reduce(add);
    const squareOf = (each: readonly Complex[]): number =>
      at < 3 || wires === 4 ? square(across(between, each)) : sum(each, square);
    return { between, admittance: scale(own, squareOf(nominal) / squareOf(voltages)) };
  });
  return withShunts(
    admittances.map((row) => row.map(() => complex(0))),
    loads,
  );
}

/** (1 + ZY)U = E − ZJ, with Z the same in each line and none in the neutral. */
function voltagesOf(
  total: Matrix,
  sources: readonly Complex[],
  currents: readonly Complex[],
  impedance: Complex,
): readonly Complex[] {
  if (impedance.re === 0 && impedance.im === 0) return sources;
  return solved(
    total.map((entries, line) =>
      entries.map((entry, column) => add(complex(Number(line === column)), multiply(impedance, entry))),
    ),
    sources.map((source, line) => subtract(source, multiply(impedance, currents[line]))),
  );
}

const MOST_ROUNDS = 500;

/** By line and order; nothing if the supply can't carry the load. `placeOf` says between which lines a bus is. */
export function lineStatesOf(
  standing: Standing,
  lines: PlantLines,
  { branches, extraResistance, extraReactance }: PartValues,
  placeOf: (bus: number) => LinePair | undefined,
): State[][] | undefined {
  const { plant } = standing;
  // A star without a neutral is a delta of a third of its admittance.
  const star = lines.wires === 4 && !hasNeutral(plant) ? pairsOf(3) : [undefined];
  const states: State[][] = [[], [], []];
  for (const [at, { order }] of plant.harmonics.entries()) {
    const row = lines.harmonics[at];
    const shunts = branches.flatMap((branch) => {
      branch.respond(order);
      const places = placeOf(branch.bus) ? [placeOf(branch.bus)] : star;
      const size = places.length * (branch.re * branch.re + branch.im * branch.im);
      return places.map((between) => ({ between, admittance: complex(branch.re / size, -branch.im / size) }));
    });
    const { impedance, passes } = feedOf(
      standing,
      order,
      "meter",
      complex(extraResistance, order * extraReactance),
    );
    const sources = passes ? row.voltages : row.voltages.map(() => complex(0));
    let total = withShunts(row.admittances, shunts);
    let voltages = voltagesOf(total, sources, row.currents, impedance);
    for (let round = 0, last = sources; order === 1 && plant.constantPower; round++) {
      if (
        sum([0, 1, 2], (line) => square(subtract(voltages[line], last[line]))) <=
        1e-26 * sum(voltages, square)
      )
        break;
      if (round === MOST_ROUNDS) return undefined;
      total = withShunts(holdingPower(row, lines.wires, voltages), shunts);
      [last, voltages] = [voltages, voltagesOf(total, sources, row.currents, impedance)];
    }
    applied(total, voltages).forEach((current, line) =>
      states[line].push({ order, voltage: voltages[line], current: add(current, row.currents[line]) }),
    );
  }
  return states;
}
