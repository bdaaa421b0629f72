import {
  add,
  check,
  conjugate,
  CpckitError,
  fromPhasor,
  magnitude,
  multiply,
  norm,
  scale,
  subtract,
  type Complex,
} from "@cpckit/core";
import { checkPlant, someAdmittances } from "./checks.js";
import { applied } from "./lines.js";
import { drawnAt, loadAdmittance, type LinesHarmonic, type Plant, type PlantHarmonic } from "./plant.js";

/** At order n each line lags the one before by n × 120°. */
const turnsAt = (order: number): Complex[] =>
  [0, 1, 2].map((line) => fromPhasor({ rms: 1, phase: (-120 * line * order) % 360 }));

/** The admittance that a matrix shows to symmetrical voltages, d̄·Y·d/3. */
function balancedOf(matrix: LinesHarmonic["admittances"], turns: readonly Complex[]): Complex {
  return scale(
    applied(matrix, turns)
      .map((current, line) => multiply(current, conjugate(turns[line])))
      .reduce(add),
    1 / 3,
  );
}

/**
 * A three-phase plant with a further load that is given line by line. `admittancesAt` returns its 3 × 3 matrix at any
 * order, in siemens, for voltages to the neutral. Three wires carry no multiples of three, so these orders are dropped.
 */
export function withUnbalancedLoad(
  plant: Plant,
  wires: 3 | 4,
  admittancesAt: (order: number) => readonly (readonly Complex[])[],
): Plant {
  checkPlant(plant);
  check.choice(3, 4)(wires, "wires");
  check.callback(admittancesAt, "admittancesAt");
  if (plant.phases !== 3 || plant.lines || plant.measured)
    throw new CpckitError("This must be a modelled, balanced plant with phases: 3.", { option: "plant" });
  function matrixAt(order: number, balanced: Complex): Complex[][] {
    const own = admittancesAt(order);
    someAdmittances(own, `admittancesAt(${order})`);
    return own.map((row, line) => row.with(line, add(row[line], balanced)));
  }

  const rows = plant.harmonics
    .filter(({ order }) => wires === 4 || order % 3 !== 0)
    .map((row): [PlantHarmonic, LinesHarmonic, number] => {
      const turns = turnsAt(row.order);
      const [voltages, currents] = [fromPhasor(row.voltage), drawnAt(row)].map((first) =>
        turns.map((turn) => multiply(first, turn)),
      );
      const admittances = matrixAt(row.order, row.admittance);
      const admittance = balancedOf(admittances, turns);
      const unbalanced = applied(admittances, voltages).map((current, line) =>
        magnitude(subtract(current, multiply(admittance, voltages[line]))),
      );
      // A limit must hold in the worst line, which draws its unbalanced current on top.
      const worstCurrent = (row.worstCurrent ?? row.current?.rms ?? 0) + Math.max(...unbalanced);
      const isAngleKnown = row.isAngleKnown && Math.max(...unbalanced) <= 1e-9 * worstCurrent;
      return [
        { ...row, admittance, worstCurrent, isAngleKnown },
        { voltages, admittances, currents },
        norm(unbalanced, (each) => each),
      ];
    });
  return {
    ...plant,
    harmonics: rows.map(([balanced]) => balanced),
    lines: { wires, harmonics: rows.map(([, lines]) => lines) },
    residual: {
      voltage: 0,
      current: norm(rows, ([, , unbalanced]) => unbalanced) / Math.sqrt(3),
      activePower: 0,
    },
    admittanceAt(order) {
      const hasOwnSequence = Number.isInteger(order) && (wires === 4 || order % 3 !== 0);
      return balancedOf(matrixAt(order, loadAdmittance(plant, order)), turnsAt(hasOwnSequence ? order : 1));
    },
  };
}
