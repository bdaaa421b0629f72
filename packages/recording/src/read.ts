import { CpckitError } from "@cpckit/core";
import { openComtrade } from "./comtrade/comtrade.js";
import type { RecordingFile } from "./file.js";
import { measure } from "./measure/measure.js";
import type { Samples } from "./samples.js";
import { pairUp } from "./table/pair.js";
import { openTable } from "./table/table.js";
import type { Measurement, RecordingOptions } from "./types.js";

type Opener = (files: readonly RecordingFile[], options: RecordingOptions) => Promise<Samples>;

/** Formats by the ending of their leading file. Any other file is a text table. */
const FORMATS: [ending: RegExp, open: Opener][] = [[/\.(cfg|cff)$/i, openComtrade]];

const HIGHEST_ORDER = 1000;

/**
 * Measures the harmonics of a voltage and a current. `files` is one table, two tables (the voltage, then the
 * current), a COMTRADE `.cfg` with its `.dat`, or a `.cff`. Memory does not grow with their length.
 */
export async function readRecording(
  files: readonly RecordingFile[],
  options: RecordingOptions = {},
): Promise<Measurement> {
  checkOptions(options);
  if (files.length < 1 || files.length > 2)
    throw new CpckitError(
      `A recording is one file or two, not ${files.length}: the voltage, then the current.`,
    );
  const samples = await open(files, options);
  if (samples.timing === "none") {
    throw new CpckitError(
      "No column is the time. Give the samples per second with --sample-rate, or the column with --time.",
      { file: files[0].name },
    );
  }
  return measure(samples, options);
}

async function open(files: readonly RecordingFile[], options: RecordingOptions): Promise<Samples> {
  for (const [ending, opener] of FORMATS) {
    const lead = files.find(({ name }) => ending.test(name));
    if (lead) return opener([lead, ...files.filter((file) => file !== lead)], options);
  }
  if (files.length === 1) return openTable(files[0], ["voltage", "current"], options);
  return pairUp(
    await openTable(files[0], ["voltage"], options),
    await openTable(files[1], ["current"], { ...options, onProgress: undefined }),
  );
}

function checkOptions({
  sampleRate = 1,
  frequency = 1,
  voltageScale = 1,
  currentScale = 1,
  currentDelay = 0,
  from = 0,
  to = Infinity,
  maxHarmonic = 50,
}: RecordingOptions): void {
  const isUsable = (value: number): boolean => value > 1e-15 && value < 1e15;
  const rules: [holds: boolean, message: string][] = [
    [isUsable(sampleRate), `--sample-rate must be above zero, not ${sampleRate}.`],
    [isUsable(frequency), `The frequency must be above zero, not ${frequency}.`],
    [
      isUsable(Math.abs(voltageScale)) && isUsable(Math.abs(currentScale)),
      "--voltage-scale and --current-scale must not be zero.",
    ],
    [Number.isFinite(currentDelay), "--current-delay must be a number of seconds."],
    [
      from >= 0 && to > from,
      "--from and --to are seconds from the first sample, and --to must be the later.",
    ],
    [
      Number.isInteger(maxHarmonic) && maxHarmonic >= 1 && maxHarmonic <= HIGHEST_ORDER,
      `--max-harmonic must be a whole number from 1 to ${HIGHEST_ORDER}.`,
    ],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw new CpckitError(broken[1]);
}
