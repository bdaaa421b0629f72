import { seriesLoad } from "../src/index.js";
import { inverse, seeded } from "../../../test/support/numbers.js";

export const volts = (rms, phase = 0) => ({ rms, phase });
export const admittance = ([re, im]) => ({ re, im });

export const PAPER = {
  frequency: 1 / (2 * Math.PI),
  harmonics: [
    [1, 10],
    [5, 5],
  ].map(([order, rms]) => ({ order, voltage: volts(rms), admittance: admittance(inverse(1, 2 * order)) })),
};

/** Any passive load: each harmonic gets an admittance of its own. */
export function randomPlant(seed, count, hasDc = false) {
  const random = seeded(seed);
  const orders = [...(hasDc ? [0] : []), ...Array.from({ length: count }, (_, at) => 2 * at + 1)];
  const harmonics = orders.map((order) => ({
    order,
    voltage: volts(order === 1 ? 230 : random.between(3, 40), order === 0 ? 0 : random.between(-180, 180)),
    admittance: { re: random.between(0.02, 0.1), im: order === 0 ? 0 : random.between(-0.15, 0.15) },
  }));
  return { frequency: 50, harmonics };
}

/** 420 kW at a power factor of 0.72 and 400 V, with a drive's harmonics, on 9 MVA. */
export function station(
  impedances = [{ resistance: 0.0025, reactance: 0.0176 }],
  currents = { 5: 68, 7: 30, 11: 12 },
) {
  const fundamental = { re: 420e3 / 400 ** 2, im: -405e3 / 400 ** 2 };
  const harmonics = [1, ...Object.keys(currents).map(Number)].map((order) => ({
    order,
    voltage: volts(order === 1 ? 400 / Math.sqrt(3) : 0),
    admittance: seriesLoad(fundamental, order),
    current: order === 1 ? undefined : volts(currents[order]),
  }));
  return { frequency: 50, phases: 3, harmonics, impedances };
}

/** The power factor with lossless branches on a stiff supply, computed here from scratch. */
export function powerFactorWith({ frequency, harmonics }, branches) {
  let [power, voltage, current] = [0, 0, 0];
  for (const {
    order,
    voltage: { rms },
    admittance: { re, im },
  } of harmonics) {
    const omega = 2 * Math.PI * frequency * order;
    const added =
      order === 0
        ? 0
        : branches.reduce(
            (sum, { inductance = 0, capacitance = Infinity }) =>
              sum - 1 / (omega * inductance - 1 / (omega * capacitance)),
            0,
          );
    power += re * rms ** 2;
    voltage += rms ** 2;
    current += (re ** 2 + (im + added) ** 2) * rms ** 2;
  }
  return power / Math.sqrt(voltage * current);
}

/** Twice as strong as the station's own grid, on which 275 kvar detuned by 7 % resonate at the third harmonic. */
export const STRONG_GRID = [{ resistance: 0.00125, reactance: 0.0088 }];
