import {
  add,
  complex,
  CpckitError,
  divide,
  fromPhasor,
  magnitude,
  multiply,
  norm,
  option,
  say,
  scale,
  subtract,
  type Complex,
} from "@cpckit/core";
import { componentSpectra } from "@cpckit/cpc";
import { applied, holdingPower, square } from "./lines/states.js";
import { drawnAt, type Plant, type State } from "./plant.js";
import type { ActiveFilter } from "./result.js";
import { siteOf } from "./site.js";
import { asStated, feedOf } from "./standing.js";
import { allStatesOf, caseWith, decomposeStates } from "./states.js";

export type Components = ActiveFilter["components"];
type Lines = readonly (readonly State[])[];

/** The rms value of one line, from the harmonics of each. */
export const sizeOf = (lines: readonly (readonly Complex[])[]): number =>
  norm(lines.flat(), magnitude) / Math.sqrt(lines.length);

/** The load alone, at given voltages by line and row. */
function loadAt(
  { harmonics, lines, constantPower }: Plant,
  voltages: readonly (readonly Complex[])[],
): Lines {
  const currents = harmonics.map((row, at) => {
    const own = voltages.map((line) => line[at]);
    const isHeld = constantPower && row.order === 1;
    if (!lines)
      return [
        add(
          multiply(scale(row.admittance, isHeld ? row.voltage.rms ** 2 / square(own[0]) : 1), own[0]),
          drawnAt(row),
        ),
      ];
    return applied(
      isHeld ? holdingPower(lines.harmonics[at], lines.wires, own) : lines.harmonics[at].admittances,
      own,
    ).map((current, line) => add(current, lines.harmonics[at].currents[line]));
  });
  return voltages.map((own, line) =>
    own.map((voltage, at) => ({ order: harmonics[at].order, voltage, current: currents[at][line] })),
  );
}

/** By line: the current with which an active filter cancels some components, and what the supply then sees. */
export function filteredStates(
  plant: Plant,
  cancels: Components,
): { references: Complex[][]; states: Lines } {
  const feeds = plant.harmonics.map(({ order }) => feedOf(asStated(plant), order, "meter"));
  const impedances = feeds.map(({ impedance }) => impedance);
  const sourceAt = (line: number, at: number): Complex =>
    feeds[at].passes
      ? (plant.lines?.harmonics[at].voltages[line] ?? fromPhasor(plant.harmonics[at].voltage))
      : complex(0);
  const site = siteOf(plant);
  let load: Lines = allStatesOf(site, caseWith(site, []));
  // On a grid the filter changes the voltage, and so the components: iterate until they agree.
  for (let round = 0; round < 2000; round++) {
    const decomposition = decomposeStates(plant, load);
    const references = load.map((own, line) => {
      const spectra = new Map(componentSpectra(decomposition, line).map((row) => [row.order, row]));
      return own.map(({ order }) =>
        cancels.reduce(
          (total, name) => subtract(total, spectra.get(order)?.[name] ?? complex(0)),
          complex(0),
        ),
      );
    });
    const states = load.map((own, line) =>
      own.map((state, at) => ({ ...state, current: add(state.current, references[line][at]) })),
    );
    const errors = states.map((own, line) =>
      own.map(({ voltage, current }, at) =>
        subtract(subtract(sourceAt(line, at), multiply(impedances[at], current)), voltage),
      ),
    );
    if (sizeOf(errors) <= 1e-12 * sizeOf(states.map((own) => own.map(({ voltage }) => voltage))))
      return { references, states };
    const next = states.map((own, line) =>
      own.map(({ voltage, current }, at) => {
        const kept =
          magnitude(voltage) > 0 && !plant.harmonics[at].current?.rms ? divide(current, voltage) : complex(0);
        return add(
          voltage,
          scale(divide(errors[line][at], add(complex(1), multiply(impedances[at], kept))), 0.25),
        );
      }),
    );
    load = loadAt(plant, next);
  }
  throw new CpckitError(
    say`On a grid this weak, the filter and the voltage find no steady state. Cancel other components, or use ${option("method", "best")}.`,
  );
}
