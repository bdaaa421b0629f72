import { CpckitError, parseQuantity, quote, type Unit } from "@cpckit/core";
import * as z from "zod/mini";
import {
  choice,
  flag,
  mapping,
  pair,
  parsed,
  quantity,
  readEntries,
  readHarmonic,
  readNumber,
  readSpectrum,
  scalar,
  section,
  text,
} from "./values.js";

const oneOrTwo = z.union([z.number(), z.string(), pair], {
  error: "This takes one value, or a list of two.",
});
const names = z.union([z.string(), z.array(scalar)], { error: "This takes a list of names." });
const splitNames = (value: z.output<typeof names>): string[] =>
  typeof value === "string" ? value.split(/[\s,]+/).filter(Boolean) : value.map(String);

function readPort(value: z.output<typeof names>): [string, string] {
  const [from, to, ...rest] = splitNames(value);
  if (to === undefined || rest.length > 0) throw new CpckitError("A port is two nodes, as in in,0.");
  return [from, to];
}

/** A parameter may be of any kind, and so have any unit. */
function readParam(value: number | string): number {
  const unit = /(Hz|[FHVAWΩs])$|ohms?$/.exec(String(value).trim());
  return parseQuantity(value, unit ? ((unit[1] ?? "Ω") as Unit) : "");
}

/** The sign of the result is that of the reactive power. */
function readPowerFactor(value: number | string): number {
  const [, size, sense = ""] =
    /^(.*?)\s*(lagging|leading|inductive|capacitive)?$/is.exec(String(value).trim()) ?? [];
  if (size.startsWith("-"))
    throw new CpckitError("A power factor here has no sign. For a capacitive load write 0.8 leading.");
  return readNumber(size, "", "upToOne") * (/leading|capacitive/i.test(sense) ? -1 : 1);
}

function readDeviations(value: z.output<typeof oneOrTwo>): [number, number] {
  const both = Array.isArray(value)
    ? undefined
    : readNumber(String(value).replace(/^±|^\+\/?-/, ""), "", "fraction");
  const [low, high] = Array.isArray(value)
    ? value.map((each) => readNumber(each, "", "any"))
    : [0 - (both ?? 0), both ?? 0];
  if (low > -0.5 && low <= 0 && high >= 0 && high <= 1) return [low, high];
  throw new CpckitError(
    "A tolerance runs from above −50 % to at most +100 %, and holds zero. Write 3% or [-5%, 10%].",
  );
}

function readVersion(value: number | string): 1 {
  if (Number(value) === 1) return 1;
  throw new CpckitError(`This cpckit reads studies of version 1, not ${quote(String(value))}. Upgrade it.`);
}

function readPhases(value: number | string): 1 | 3 {
  const phases = Number(value);
  if (phases === 1 || phases === 3) return phases;
  throw new CpckitError(`This is 1, or 3 for a balanced load, not ${quote(String(value))}.`);
}

const impedance = section({
  resistance: [quantity("Ω", "notNegative"), "Ohms per phase."],
  reactance: [quantity("Ω", "notNegative"), "Ohms per phase at the fundamental."],
  shortCircuitPower: [
    parsed(oneOrTwo, (value) => [value].flat().map((each) => readNumber(each, "VA", "positive"))),
    "In VA; or the weakest and the strongest grid.",
  ],
  xOverR: [quantity("", "notNegative"), "The source's X/R."],
});

const supply = section({
  voltage: [
    parsed(scalar, (value) => readHarmonic(1, value, "V")),
    "The fundamental's rms voltage; line to line for three phases.",
  ],
  harmonics: [
    parsed(mapping, (entries) => readSpectrum(entries, "V")),
    "By order: rms volts or a percentage, with @degrees. Order 0 is DC.",
  ],
  impedance: [impedance, "The source's impedance. Without it the supply is stiff."],
});

const power = section({
  active: [quantity("W", "any"), "For all phases."],
  reactive: [quantity("var", "any"), "Positive for an inductive load."],
  apparent: [quantity("VA", "positive"), "With powerFactor, in place of active."],
  powerFactor: [parsed(scalar, readPowerFactor), 'In place of reactive: 0.8, or "0.8 leading".'],
});

const load = section({
  netlist: [text, "A path beside the study, or the netlist's text."],
  power: [power, "A series R-L or R-C that takes this power at the supply's voltage."],
  recording: [
    parsed(
      z.union([z.string(), z.array(z.string())], { error: "This takes a path, or a list of two." }),
      (value) => [value].flat(),
    ),
    "A table or a COMTRADE file; or two tables, the voltage first.",
  ],
  current: [
    parsed(
      z.union([z.number(), z.string(), mapping], {
        error: "This takes a mapping, such as {1: 100@-30}, or a channel.",
      }),
      (value) => (typeof value === "object" ? readSpectrum(value, "A") : String(value)),
    ),
    "A measured spectrum by order; or beside recording, the current's channel.",
  ],
  harmonicCurrents: [
    parsed(mapping, (entries) => readSpectrum(entries, "A", 2)),
    "Drawn on top of a netlist or power load: rms amperes or a percentage.",
  ],
  port: [parsed(names, readPort), "The netlist's two nodes that the supply is connected to."],
  subckt: [text, "The subcircuit that is the load."],
  params: [
    parsed(mapping, (entries) =>
      Object.fromEntries(readEntries(entries, (name, value) => [name, readParam(value)] as const)),
    ),
    "Values for the netlist's parameters or elements.",
  ],
  time: [text, "The time's column, by name or number."],
  voltage: [text, "The voltage's channel, by name or number."],
  sampleRate: [quantity("Hz", "positive"), "In place of a time column."],
  voltageScale: [quantity("", "notZero"), "The voltage probe's factor."],
  currentScale: [quantity("", "notZero"), "The current probe's factor. A negative one reverses it."],
  currentDelay: [quantity("s", "any"), "The seconds by which the current's probe lags."],
  from: [quantity("s", "notNegative"), "Seconds from the first sample."],
  to: [quantity("s", "positive"), "Seconds from the first sample."],
  removeDc: [flag, "Drop the probes' offsets."],
  trend: [flag, "Give a row for each window of 10 or 12 cycles."],
  maxHarmonic: [quantity("", "count"), "The highest order. 50 by default."],
  minHarmonic: [quantity("", "fraction"), "The least voltage at which an order counts. 0.5% by default."],
  load: [choice("linear", "nonlinear"), "Overrides the test for a load that is a source of harmonics."],
});

const goal = section({
  powerFactor: [quantity("", "upToOne"), "The least power factor."],
  limits: [choice("ieee519", "en50160"), "The harmonic limits to keep."],
  demandCurrent: [quantity("A", "positive"), "IEEE 519's maximum demand current."],
});

const branch = section({
  inductance: [quantity("H", "positive"), "Per phase in star."],
  capacitance: [quantity("F", "positive"), "Per phase in star."],
  resistance: [quantity("Ω", "notNegative"), "In series. By default that of reactorQ."],
  reactivePower: [
    quantity("var", "positive"),
    "The capacitor's nameplate at ratedVoltage, in place of capacitance.",
  ],
  ratedVoltage: [
    quantity("V", "positive"),
    "The capacitor's nameplate voltage; line to line for three phases.",
  ],
  detuning: [
    quantity("", "fraction"),
    "The reactor's share of the capacitor's reactance, in place of inductance.",
  ],
});

const tolerance = z.union([
  section({
    capacitance: [parsed(oneOrTwo, readDeviations), "-5% to 10% by default."],
    inductance: [parsed(oneOrTwo, readDeviations), "3% by default."],
  }),
  parsed(scalar, (value) => ({ capacitance: readDeviations(value), inductance: readDeviations(value) })),
]);

const compensator = section({
  method: [
    choice("best", "full", "budeanu", "iliovici", "series-lc", "detuned", "active", "given"),
    "best by default.",
  ],
  maxElements: [quantity("", "any"), "Inductors and capacitors together. 4 by default."],
  margin: [quantity("", "any"), "How far a resonance stays from each harmonic. 3% by default."],
  maxRating: [
    quantity("", "any"),
    "The cap on the rating, in units of the load's non-active power. 5 by default.",
  ],
  minGain: [quantity("", "any"), "The power factor that an element must buy. 0.001 by default."],
  detuning: [quantity("", "any"), "The reactor of a detuned bank. 7% by default."],
  reactorQ: [
    quantity("", "positive"),
    "The reactors' quality at the fundamental. Without it they are lossless.",
  ],
  tolerance: [tolerance, "The parts' tolerances."],
  series: [choice("E6", "E12", "E24"), "Round to preferred values."],
  components: [
    z.array(choice("scatteredActive", "reactive", "iliovici", "scatteredReactive", "generated"), {
      error: "This takes a list, such as [reactive, generated].",
    }),
    "What an active filter cancels.",
  ],
  branches: [
    z.array(branch, { error: "This takes a list of branches, each after a dash." }),
    "A bank to judge, in place of a design.",
  ],
  symbolic: [flag, "Also give the paper's compensators as formulas in all the load's elements."],
  keep: [parsed(names, splitNames), "The same, in these elements."],
  latex: [flag, "Give those formulas in LaTeX too."],
});

export const studySchema = section({
  version: [parsed(scalar, readVersion), "The format's version: 1."],
  title: [text, "The report's heading."],
  frequency: [quantity("Hz", "positive"), "The fundamental, in Hz."],
  omega: [quantity("rad/s", "positive"), "The fundamental, in rad/s."],
  phases: [parsed(scalar, readPhases), "1, or 3 for a balanced load."],
  supply: [supply, "The voltage source."],
  load: [load, "One of netlist, power, recording and current."],
  goal: [goal, "What a design must reach."],
  compensator: [compensator, "How to design it."],
  $schema: [text, "For editors."],
});

/** A study with its values read into SI units. */
export type Values = z.output<typeof studySchema>;
