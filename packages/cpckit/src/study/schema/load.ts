import { CpckitError, parseQuantity, quote, type Unit } from "@cpckit/core";
import type { Terminal } from "@cpckit/compensator";
import * as z from "zod/mini";
import { CONVERTER_KINDS, type Choke } from "./converter-kinds.js";
import { section, type Setting } from "../keys.js";
import {
  choice,
  flag,
  listOf,
  mapping,
  names,
  parsed,
  quantity,
  readEntries,
  readNumber,
  readSpectrum,
  scalar,
  splitNames,
  text,
} from "../values.js";

function readPort(value: z.output<typeof names>): string[] {
  const nodes = splitNames(value);
  if (nodes.length >= 2 && nodes.length <= 4) return nodes;
  throw new CpckitError("A port is two nodes, as in in,0; or for three phases three or four, as in a,b,c,n.");
}

/** A parameter may be of any kind, and so have any unit. */
function readParam(value: number | string): number {
  const unit = /(Hz|[FHVAWΩs])$|ohms?$/.exec(String(value).trim());
  return parseQuantity(value, unit ? ((unit[1] ?? "Ω") as Unit) : "");
}

/** The sign of the result is that of the reactive power. */
function readPowerFactor(value: number | string): number {
  const [, size, sense = ""] =
    /^(?:cos\s*(?:φ|phi)\s*=?\s*)?(.*?)[\s,(]*(?:(lag(?:ging)?|lead(?:ing)?|ind(?:u[ck]tive?)?|[ck]ap(?:a[cz]itive?)?|i|c)\.?\)?)?$/is.exec(
      String(value).trim(),
    ) ?? [];
  if (size.startsWith("-"))
    throw new CpckitError("A power factor here has no sign. For a capacitive load write 0.8 leading.");
  return readNumber(size, "", "upToOne") * (/^(lead|[ck])/i.test(sense) ? -1 : 1);
}

function paramSettings(text: string): Setting[] {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/.exec(text) ?? [];
  if (name === undefined) throw new CpckitError(`Write NAME=VALUE, not ${quote(text)}.`);
  return [[`load.params.${name.replaceAll(".", "\0")}`, value]];
}

function readPlace(value: z.output<typeof names>): [Terminal, Terminal] {
  const text = [value].flat().join("").toLowerCase();
  const [from, to, ...rest] = text
    .replace(/l?([123])/g, (_, line: string) => "abc"[Number(line) - 1])
    .replace(/[\s,-]/g, "");
  if (rest.length === 0 && from !== to && [from, to].every((each) => /^[abcn]$/.test(each ?? "")))
    return [from, to] as [Terminal, Terminal];
  throw new CpckitError(
    `${quote(text)} is no pair of lines. There are ab, bc and ca, and with the neutral an, bn and cn.`,
  );
}

export const place = parsed(names, readPlace);

export const power = section("StudyPower", {
  between: {
    takes: place,
    help: "For a single-phase load among three phases: its two lines, as ab, or its line and the neutral, as an.",
  },
  active: { takes: quantity("W", "any"), help: "For all its phases." },
  reactive: { takes: quantity("var", "any"), help: "Positive for an inductive load." },
  apparent: { takes: quantity("VA", "positive"), help: "With powerFactor, in place of active." },
  powerFactor: {
    takes: parsed(scalar, readPowerFactor),
    help: 'In place of reactive: 0.8, or "0.8 leading".',
  },
});

function readChoke(value: number | string): Choke {
  const percent = Number((100 * parseQuantity(value, "")).toFixed(6));
  if (percent === 3 || percent === 5) return percent;
  throw new CpckitError(
    `A drive's harmonics are known here for a choke of 3% and of 5%, not ${value}. Take the next smaller one, or give its harmonicCurrents.`,
  );
}

const converter = section("StudyConverter", {
  kind: { takes: choice(...CONVERTER_KINDS), help: "The drive's or rectifier's input stage." },
  power: {
    takes: quantity("W", "positive"),
    help: "What all converters of this kind take, as a part of the load's power.",
  },
  choke: {
    takes: parsed(scalar, readChoke),
    help: "For the kind six-pulse: its line reactor, 3% or 5%.",
  },
});

/** A list is written as the flag has it, since beside `current` a list means a spectrum. */
const readChannels = (value: number | string | (number | string)[]): string => [value].flat().join(",");
const oneOrEach = z.union([z.number(), z.string(), z.array(scalar)], {
  error: "This takes one value, or a list with one for each line.",
});

const probeScales = parsed(oneOrEach, (value) => {
  const factors = (typeof value === "string" ? value.split(",") : [value].flat()).map((each) =>
    readNumber(each, "", "notZero"),
  );
  return factors.length === 1 ? factors[0] : factors;
});

function readWires(value: number | string): 3 | 4 {
  const wires = Number(value);
  if (wires === 3 || wires === 4) return wires;
  throw new CpckitError(`There are 3 wires, or 4 with a neutral, not ${quote(String(value))}.`);
}

const METERED = ["profile"] as const;
const MODELLED = ["netlist", "power", "profile"] as const;
const NETLIST = ["netlist"] as const;
const RECORDED = ["recording"] as const;
const MEASURED = ["recording", "current"] as const;

export const HARMONIC_SOURCES = {
  harmonicCurrents: {
    // A path has been replaced by its table's entries before this reads it.
    takes: parsed(
      z.union([mapping, z.string()], {
        error: "This takes a mapping, such as {5: 20%, 7: 12 A}, or a table's path.",
      }),
      (entries) => (typeof entries === "string" ? [] : readSpectrum(entries, "A", 2)),
    ),
    help: "Drawn on top of a netlist, power or profile load: rms amperes or a percentage, or the path of an analyser's table.",
    kinds: MODELLED,
  },
  converters: {
    takes: listOf(converter, "converters"),
    help: "Drives and rectifiers among the load, which draw their typical harmonics.",
    kinds: MODELLED,
  },
};

export const load = section("StudyLoad", {
  netlist: { takes: text, help: "A path beside the study, or the netlist's text.", kinds: NETLIST },
  power: {
    takes: z.union([power, listOf(power, "loads")]),
    help: "A series R-L or R-C that takes this power at the supply's voltage; or a list of them.",
    kinds: ["power"],
  },
  recording: {
    takes: parsed(
      z.union([z.string(), z.array(z.string())], { error: "This takes a path, or a list of two." }),
      (value) => [value].flat(),
    ),
    help: "A text table, .xlsx, COMTRADE, SPICE .raw or WAV file, or a table of harmonics; or two files, the voltage first.",
    kinds: RECORDED,
  },
  profile: {
    takes: text,
    help: "A meter's or a portal's export of its intervals, or a table of monthly bills.",
    kinds: METERED,
  },
  active: {
    takes: text,
    help: "The profile's column of active power or energy, by name or number.",
    kinds: METERED,
  },
  reactive: { takes: text, help: "Its column of reactive power or energy.", kinds: METERED },
  export: {
    takes: text,
    help: "Its column of exported power or energy, which is taken off active.",
    kinds: METERED,
  },
  leading: {
    takes: text,
    help: "Its column of leading power or energy, which is taken off reactive.",
    kinds: METERED,
  },
  demand: {
    takes: parsed(scalar, (value) =>
      /^[\d.]+\s*[kM]?W$/.test(String(value).trim())
        ? { power: readNumber(value, "W", "positive") }
        : String(value),
    ),
    help: "For bills: the column of each month's highest demand, or one power for all, such as 620 kW.",
    kinds: METERED,
  },
  unit: {
    takes: text,
    help: "The unit of its active column, such as kW or kWh, where the file has none.",
    kinds: METERED,
  },
  scale: { takes: quantity("", "positive"), help: "The meter's multiplier.", kinds: METERED },
  dateOrder: {
    takes: choice("day-first", "month-first"),
    help: "How its dates are written, where the file leaves that open.",
    kinds: METERED,
  },
  decimal: {
    takes: choice("point", "comma"),
    help: "Its decimal mark, where every number looks like 2,400.",
    kinds: METERED,
  },
  site: { takes: text, help: "The NMI of one of a NEM12 file's sites.", kinds: METERED },
  sheet: {
    takes: text,
    help: "The workbook's sheet, by name or by number from 1.",
    flag: { value: "<sheet>" },
    kinds: ["profile", "recording"],
  },
  constantPower: {
    takes: flag,
    help: "The load takes its stated power at whatever voltage it gets. By default true in version 2.",
    kinds: ["power", "profile"],
    lacks: ({ valuesOf }) =>
      valuesOf("supply.impedance").length + valuesOf("supply.transformer").length === 0 &&
      "on a stiff supply, whose voltage never sags",
  },
  ...HARMONIC_SOURCES,
  port: {
    takes: parsed(names, readPort),
    help: "The netlist's nodes that the supply is connected to.",
    flag: { value: "<A,B>" },
    kinds: NETLIST,
  },
  subckt: {
    takes: text,
    help: "The subcircuit that is the load.",
    flag: { value: "<name>" },
    kinds: NETLIST,
  },
  params: {
    takes: parsed(mapping, (entries) =>
      Object.fromEntries(readEntries(entries, (name, value) => [name, readParam(value)] as const)),
    ),
    help: "Values for the netlist's parameters or elements.",
    flag: {
      name: "--param",
      value: "<name=value>",
      help: "set a parameter or an element; may be repeated",
      sets: paramSettings,
      repeats: true,
    },
    kinds: NETLIST,
  },
  time: {
    takes: text,
    help: "The time's column, by name or number.",
    flag: { value: "<column>" },
    kinds: RECORDED,
  },
  voltage: {
    takes: parsed(oneOrEach, readChannels),
    help: "The voltage's channel, by name or number; for three phases a list, as A,B,C.",
    flag: { value: "<channel>" },
    kinds: RECORDED,
  },
  current: {
    takes: parsed(
      z.union([z.number(), z.string(), mapping, z.array(scalar)], {
        error: "This takes a mapping, such as {1: 100@-30}, or a channel.",
      }),
      (value) =>
        typeof value === "object" && !Array.isArray(value) ? readSpectrum(value, "A") : readChannels(value),
    ),
    help: "A measured spectrum by order; or beside recording, the current's channel, or a list for three phases.",
    flag: {
      value: "<channel>",
      help: "the current's channel, by name or number; for three phases a list, as A,B,C",
    },
    kinds: MEASURED,
  },
  wires: {
    takes: parsed(scalar, readWires),
    help: "For three phases: 4 with a neutral, which is the default, or 3.",
    flag: { value: "<count>" },
    kinds: RECORDED,
  },
  lineToLine: {
    takes: flag,
    help: "The voltages are ab, bc and ca, or two are ab and cb.",
    flag: {},
    kinds: RECORDED,
  },
  sampleRate: {
    takes: quantity("Hz", "positive"),
    help: "In place of a time column.",
    flag: { value: "<Hz>" },
    kinds: RECORDED,
  },
  voltageScale: {
    takes: probeScales,
    help: "The voltage probe's factor, or one for each line.",
    flag: { value: "<factor>" },
    kinds: RECORDED,
  },
  currentScale: {
    takes: probeScales,
    help: "The current probe's factor, or one for each line. A negative one reverses it.",
    flag: { value: "<factor>" },
    kinds: RECORDED,
  },
  currentDelay: {
    takes: quantity("s", "any"),
    help: "The time by which the current's probe lags.",
    flag: { value: "<s>" },
    kinds: RECORDED,
  },
  from: {
    takes: quantity("s", "notNegative"),
    help: "Start this long after the first sample.",
    flag: { value: "<s>" },
    kinds: RECORDED,
  },
  to: {
    takes: quantity("s", "positive"),
    help: "End this long after the first sample.",
    flag: { value: "<s>" },
    kinds: RECORDED,
  },
  removeDc: { takes: flag, help: "Drop the probes' offsets.", flag: {}, kinds: RECORDED },
  trend: { takes: flag, help: "Give a row for each window of 10 or 12 cycles.", flag: {}, kinds: RECORDED },
  maxHarmonic: {
    takes: quantity("", "count"),
    help: "The highest order. 50 by default.",
    flag: { value: "<order>" },
    kinds: MEASURED,
  },
  minHarmonic: {
    takes: quantity("", "fraction"),
    help: "The least voltage at which an order counts. 0.5% by default.",
    flag: { value: "<share>" },
    kinds: MEASURED,
  },
  load: {
    takes: choice("linear", "nonlinear"),
    help: "Linear or nonlinear, in place of the test for a source of harmonics.",
    flag: { value: "<kind>" },
    kinds: MEASURED,
  },
});
