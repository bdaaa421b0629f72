import type { Plant } from "@cpckit/compensator";
import { CpckitError, formatQuantity, fromPhasor, option, quote, warning, type Phrase } from "@cpckit/core";
import type { Decomposition, Residual } from "@cpckit/cpc";
import type { ChannelUsed, MeasuredSpectrum, Recording, RecordingFile } from "@cpckit/recording";
import type { ReadStudy } from "../study/read.js";
import { StudyError } from "../study/wording.js";
import { decomposeMeasured, measuredLoad, phaseVoltage } from "./measured.js";
import { refuseMilli } from "./unit-slips.js";
import { statedFrequency } from "./supply.js";
import type { Load, TrendRow } from "./types.js";

/** A recorded DC voltage under this share of the fundamental is a probe's offset, and no bar to a shunt inductor. */
const OFFSET = 0.005;

function filesOf({ load, options: { file, readFile, streamFile }, fault }: ReadStudy): RecordingFile[] {
  const find = (path: string): RecordingFile | undefined => (streamFile ?? readFile)?.(path, file);
  const paths = load?.recording ?? [];
  const files = paths.map((path) => {
    const found = find(path);
    if (found) return found;
    throw fault(
      ["load", "recording"],
      `There is no file ${quote(path)}. A path starts from the study's folder.`,
    );
  });
  const [, stem, ending] = (paths.length === 1 && /^(.*\.)(cfg|dat)$/i.exec(paths[0])) || [];
  const other = ending?.toLowerCase() === "cfg" ? "dat" : "cfg";
  const partner = stem ? (find(stem + other) ?? find(stem + other.toUpperCase())) : undefined;
  return partner ? [...files, partner] : files;
}

/** Three recorded lines are three phases, whether the study says so or not. */
function withPhasesOf(study: ReadStudy, { lines }: MeasuredSpectrum): ReadStudy {
  if (!lines) return study;
  if (study.phases === 1)
    throw study.fault(
      ["phases"],
      "The recording has three lines. Leave this out, or choose one voltage and one current.",
    );
  return { ...study, phases: 3 };
}

export async function recordedLoad(study: ReadStudy): Promise<Load> {
  const { load = {}, supply } = study;
  if (supply?.voltage ?? supply?.harmonics)
    throw study.fault(
      ["supply", supply.voltage ? "voltage" : "harmonics"],
      "A recording brings its own voltage. Leave this out.",
    );
  const trend: TrendRow[] = [];
  function onWindow(time: number, window: MeasuredSpectrum): void {
    if ((window.lines ?? [window]).every(({ harmonics }) => harmonics[1].voltage.rms === 0)) return;
    const { frequency, powerFactor, displacementPowerFactor, voltage, current, power } = decomposeMeasured(
      withPhasesOf(study, window),
      window,
    );
    trend.push({ time, frequency, powerFactor, displacementPowerFactor, voltage, current, power });
  }
  const { readRecording } = await import("@cpckit/recording");
  const { spectrum, recording, warnings } = await readRecording(filesOf(study), {
    ...load,
    current: typeof load.current === "string" ? load.current : undefined,
    frequency: statedFrequency(study),
    onWindow: load.trend ? onWindow : undefined,
    onProgress: study.options.onProgress,
  }).catch((error: unknown) => {
    throw error instanceof CpckitError && !(error instanceof StudyError)
      ? new CpckitError(withTrend(error.phrase), error)
      : error;
  });
  const phased = withPhasesOf(study, spectrum);
  refuseMilli(phased);
  const result = measuredLoad(phased, spectrum);
  const inputs = describeRecording(recording, result.decomposition);
  return {
    ...result,
    shuntPlant: withoutOffset(result.plant, result.decomposition),
    inputs,
    recording,
    ...(load.trend && { trend }),
    warnings: [
      ...warnings.map(({ code, message, phrase }) => warning(code, phrase ? withTrend(phrase) : message)),
      ...result.warnings,
    ],
  };
}

/** What the library offers through `onWindow`, a study asks for as `trend`. */
const withTrend = (phrase: Phrase): Phrase =>
  phrase.map((piece) =>
    typeof piece === "object" && piece.option === "onWindow" ? option("trend", "true") : piece,
  );

const joined = (one: Residual | undefined, other: Residual): Residual => ({
  voltage: Math.hypot(one?.voltage ?? 0, other.voltage),
  current: Math.hypot(one?.current ?? 0, other.current),
  activePower: (one?.activePower ?? 0) + other.activePower,
});

/** Moves a small DC term into the residual, where it still counts in S and P. */
function withoutOffset(plant: Plant, decomposition: Decomposition): Plant {
  const {
    harmonics: [dc],
    phases,
    lines = [],
  } = decomposition;
  const whole = {
    voltage: dc.voltage.rms / Math.sqrt(phases),
    // The plant's residual has the unbalanced current already.
    current: Math.sqrt(Math.max(0, dc.current.rms ** 2 - (dc.unbalancedCurrent ?? 0) ** 2)),
    activePower: dc.activePower / phases,
  };
  const own = lines.map(({ harmonics: [{ voltage, current }] }) => ({
    voltage: voltage.rms,
    current: current.rms,
    activePower: fromPhasor(voltage).re * fromPhasor(current).re,
  }));
  if ([whole, ...own].some(({ voltage }) => voltage >= OFFSET * phaseVoltage(decomposition))) return plant;
  return {
    ...plant,
    harmonics: plant.harmonics.slice(1),
    residual: joined(plant.residual, whole),
    lines: plant.lines && {
      ...plant.lines,
      harmonics: plant.lines.harmonics.slice(1),
      residuals: own.map((offset, line) => joined(plant.lines?.residuals?.[line], offset)),
    },
  };
}

function describeRecording(recording: Recording, { phases, wires }: Decomposition): [string, string][] {
  const { time, voltage, current, voltages, currents, sampleRate, cycles, from, to } = recording;
  const channel = ({ file, number, name, unit, scale }: ChannelUsed): string =>
    `${file}, channel ${number}${name && ` ${quote(name)}`}, ${unit ? `in ${unit}` : "with no unit"}, its numbers times ${Number(scale.toPrecision(6))}`;
  const probes: [string, string][] =
    voltages && currents
      ? [
          ...voltages.map((each): [string, string] => [`Voltage ${each.line}`, channel(each)]),
          ...currents.map((each): [string, string] => [`Current ${each.line}`, channel(each)]),
          [
            "Wires",
            wires === 4
              ? "Four: the voltages are to the neutral"
              : `Three${currents.length === 2 ? ": the third current follows from the other two" : ""}`,
          ],
        ]
      : [
          ["Voltage", channel(voltage) + (phases === 3 ? "; one phase to neutral" : "")],
          ["Current", channel(current)],
        ];
  return [
    ...(recording.sheet === undefined ? [] : [["Sheet", quote(recording.sheet)] satisfies [string, string]]),
    ...probes,
    ...(time ? [["Time", channel(time)] satisfies [string, string]] : []),
    [
      "Span",
      cycles === 0
        ? "A table of harmonics"
        : `${cycles} cycle${cycles === 1 ? "" : "s"} from ${formatQuantity(from, "s")} to ${formatQuantity(to, "s")}, sampled at ${formatQuantity(sampleRate, "Hz")}`,
    ],
  ];
}
