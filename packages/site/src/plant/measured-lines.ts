import {
  complex,
  fromPhasor,
  magnitude,
  multiply,
  norm,
  subtract,
  sum,
  toPhasor,
  type Complex,
} from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { LinesHarmonic, Plant, PlantHarmonic } from "./plant.js";

const ROOT_3 = Math.sqrt(3);

/**
 * Three measured lines as a plant. One voltage can't show a matrix, so each line has the balanced admittance, and
 * draws the rest of its current whatever the voltage. `sourceOf` works the source back from a voltage and a current.
 */
export function measuredLines(
  { harmonics, wires = 4, lines = [], current: { unbalanced = 0 } }: Decomposition,
  sourceOf: (order: number, voltage: Complex, current: Complex) => Complex,
): Pick<Plant, "phases" | "harmonics" | "lines" | "residual"> {
  const rows = harmonics.map(
    ({ order, conductance, susceptance, ...whole }, at): [PlantHarmonic, LinesHarmonic] => {
      const admittance = complex(conductance ?? 0, susceptance ?? 0);
      const [voltages, currents] = (["voltage", "current"] as const).map((key) =>
        lines.map((line) => fromPhasor(line.harmonics[at][key])),
      );
      const drawn = currents.map((current, line) => subtract(current, multiply(admittance, voltages[line])));
      const voltage = fromPhasor({ rms: whole.voltage.rms / ROOT_3, phase: whole.voltage.phase });
      const current = conductance === null ? whole.current : undefined;
      const source = toPhasor(
        sourceOf(order, voltage, current ? fromPhasor(current) : multiply(admittance, voltage)),
      );
      return [
        { order, voltage: source, admittance, current, worstCurrent: Math.max(...drawn.map(magnitude)) },
        {
          voltages: voltages.map((each, line) => sourceOf(order, each, currents[line])),
          admittances: lines.map((_, row) =>
            lines.map((_, column) => (row === column ? admittance : complex(0))),
          ),
          currents: drawn,
        },
      ];
    },
  );
  const residuals = lines.map(({ residual }) => residual);
  return {
    phases: 3,
    harmonics: rows.map(([balanced]) => balanced),
    lines: { wires, harmonics: rows.map(([, own]) => own), residuals },
    residual: {
      voltage: norm(residuals, (each) => each?.voltage ?? 0) / ROOT_3,
      current: Math.hypot(unbalanced, norm(residuals, (each) => each?.current ?? 0) / ROOT_3),
      activePower: sum(residuals, (each) => each?.activePower ?? 0) / 3,
    },
  };
}
