import {
  add,
  complex,
  divide,
  fromPhasor,
  magnitude,
  multiply,
  scale,
  subtract,
  type Complex,
} from "@cpckit/core";
import { sourceOf, type Circuitry } from "./circuitry.js";
import { GRID, type Coupling } from "./coupling.js";
import { across, type LinePair } from "./lines/places.js";
import {
  drawnAt,
  fundamentalAdmittance,
  gridsOf,
  impedanceAt,
  lineVoltage,
  loadAdmittance,
  type Plant,
  type PlantHarmonic,
} from "./plant.js";
import { feedOf, MAIN_BUS, type Standing, type View } from "./standing.js";

/** The upstream side of the transformer, where a plant has a `primary`. The places between single lines follow it. */
export const PRIMARY_BUS = 1;
const ZERO = complex(0);

/** The highest line's voltage over that of the balanced part, since one nameplate serves all three. */
function asymmetryOf({ lines, harmonics }: Plant): number {
  const at = harmonics.findIndex(({ order }) => order === 1);
  return lines
    ? Math.max(1, Math.max(...lines.harmonics[at].voltages.map(magnitude)) / harmonics[at].voltage.rms)
    : 1;
}

/** The source's voltage and the load's current, as one pair if their angle is known, and else as two. */
function drivesOf(row: PlantHarmonic, view: View, tied: Complex): [voltage: Complex, drawn: Complex][] {
  const source = fromPhasor(row.voltage);
  const stated = drawnAt(row);
  if (view === "meter" || row.isAngleKnown || row.order <= 1) return [[source, stated]];
  const drawn = row.worstCurrent ? fromPhasor({ phase: 0, ...row.current, rms: row.worstCurrent }) : stated;
  return [
    [subtract(source, tied), ZERO],
    [tied, drawn],
  ];
}

/** With D = 1 + ZY, the voltage is U = (E − ZJ)/D and the current I = (YE + J)/D. The primary has U + ZₜI. */
function transferOf(
  standing: Standing,
  order: number,
  view: View,
  admittance: Complex,
): Coupling["transfer"] {
  const { primary } = standing.plant;
  const { impedance, passes } = feedOf(standing, order, view);
  const divisor = add(complex(1), multiply(impedance, admittance));
  const gain = divide(complex(1), magnitude(divisor) > 0 ? divisor : complex(1e-12));
  const current = [passes ? multiply(admittance, gain) : ZERO, scale(gain, -1)];
  const voltage = [passes ? gain : ZERO, multiply(impedance, gain)];
  const rows = [current, voltage];
  if (primary && view === "limits") {
    const ratio = primary.voltage / lineVoltage(standing.plant);
    const drop = impedanceAt(primary.transformer, order);
    rows.push(voltage.map((each, port) => scale(add(each, multiply(drop, current[port])), ratio)));
    if (order % 3 === 0)
      [rows[0], rows[2]] = [
        [ZERO, ZERO],
        [complex(passes ? 0 : ratio), ZERO],
      ];
  }
  // Single lines are ports only on a stiff supply, where nothing moves their voltages.
  return (quantity, port) => rows[quantity - GRID]?.[port - GRID] ?? ZERO;
}

/** `stated` is the plant as it was measured, and `placeOf` says between which lines a bus is. */
export function oneBusCircuitry(
  standing: Standing,
  stated: Plant,
  placeOf: (bus: number) => LinePair | undefined,
): Circuitry {
  const { plant } = standing;
  const { harmonics, lines } = plant;
  return {
    isLive: () => true,
    loads: [{ bus: MAIN_BUS, admittance: fundamentalAdmittance(plant) }],
    couplingAt(order, view, supply, isLoaded) {
      const at = harmonics.findIndex((row) => row.order === order);
      const admittance = isLoaded ? (harmonics[at]?.admittance ?? loadAdmittance(plant, order)) : ZERO;
      const transfer = transferOf(standing, order, view, admittance);
      if (at < 0) return { transfer, sources: [] };
      // A measured source was worked back as U + ZJ, so that part of it turns with the current.
      const tied = plant.measured
        ? multiply(impedanceAt(gridsOf(plant)[0], order), drawnAt(stated.harmonics[at]))
        : ZERO;
      const high = view === "duty" ? supply * asymmetryOf(plant) : supply;
      const [ofSupply, ofLoad = []] = drivesOf(harmonics[at], view, tied).map(([voltage, drawn]) =>
        sourceOf(transfer, scale(voltage, high), [[MAIN_BUS, drawn]]),
      );
      const voltages = lines?.harmonics[at].voltages;
      if (!voltages?.some(magnitude)) return { transfer, sources: [...ofSupply, ...ofLoad] };
      const byLine = (quantity: number): Complex => {
        const place = placeOf(quantity);
        return place ? scale(across(place, voltages), supply) : (ofSupply[0]?.(quantity) ?? ZERO);
      };
      return { transfer, sources: [byLine, ...ofLoad] };
    },
  };
}
