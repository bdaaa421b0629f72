import { readRecording } from "../src/index.js";
import { expectNear } from "../../../test/support/numbers.js";

/** By order: the rms voltage, its phase, the rms current and its phase. */
export const HARMONICS = { 1: [230, 0, 10, -35], 5: [9, 40, 0.8, -20], 13: [3, -100, 0.2, 170] };

export function valuesAt(turns, harmonics = HARMONICS) {
  const wave = (at) =>
    Object.entries(harmonics).reduce(
      (sum, [order, row]) =>
        sum + Math.SQRT2 * row[at] * Math.cos(2 * Math.PI * (order * turns + row[at + 1] / 360)),
      0,
    );
  return [wave(0), wave(2)];
}

/** Rows of time, voltage and current. */
export function rowsOf({ frequency = 49.93, rate = 6400, cycles = 5.3, harmonics = HARMONICS } = {}) {
  return Array.from({ length: Math.round((cycles * rate) / frequency) }, (_, step) => [
    step / rate,
    ...valuesAt(0.3 + (frequency * step) / rate, harmonics),
  ]);
}

export const lines = (rows, write = (row) => row.join(",")) => rows.map(write).join("\n");
export const csv = (rows) => `time,voltage,current\n${lines(rows)}\n`;
export const read = (content, options = {}, name = "r.csv") => readRecording([{ name, content }], options);
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** Every phasor is right to `accuracy` of its fundamental, and so is what the harmonics leave. */
export function expectWave({ spectrum }, accuracy = 1e-4, frequency = 49.93, harmonics = HARMONICS) {
  if (frequency) expectNear(spectrum.frequency, frequency, accuracy);
  for (const { order, voltage, current } of spectrum.harmonics) {
    const expected = harmonics[order] ?? [0, 0, 0, 0];
    [voltage, current].forEach(({ rms, phase }, at) => {
      const turn = ((phase - expected[2 * at + 1]) * Math.PI) / 180;
      expectNear(
        Math.hypot(rms * Math.cos(turn) - expected[2 * at], rms * Math.sin(turn)),
        0,
        accuracy,
        harmonics[1][2 * at],
      );
    });
  }
  expectNear(spectrum.residual.current, 0, 5 * accuracy, harmonics[1][2]);
}
