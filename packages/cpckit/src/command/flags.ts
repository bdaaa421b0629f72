import { CpckitError, quote } from "@cpckit/core";
import type { Override } from "../study/read.js";

type Setting = readonly [path: string, value: unknown];

/** A flag that sets keys of the study. */
export interface StudyFlag {
  readonly usage: string;
  readonly help: string;
  /** The key that takes the flag's text as it is, or a function from that text to keys and values. */
  readonly sets: string | ((text: string) => Setting[]);
  readonly repeats?: boolean;
}

function supplySettings(text: string): Setting[] {
  const terms = new Map<string, string>();
  for (const term of text
    .split(/[,;]/)
    .map((each) => each.trim())
    .filter(Boolean)) {
    const [, order = "1", value] = /^(?:([^:]*):)?(.*)$/s.exec(term) ?? [];
    if (terms.has(order.trim()))
      throw new CpckitError(
        `--supply: Order ${order} is given twice in ${quote(text)}. Write "1:230,5:11.5@30,7:3%", with decimal points.`,
      );
    terms.set(order.trim(), value);
  }
  const { 1: voltage, ...harmonics } = Object.fromEntries(terms);
  return [
    ...(voltage === undefined ? [] : [["supply.voltage", voltage] as const]),
    ["supply.harmonics", harmonics],
  ];
}

function paramSettings(text: string): Setting[] {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/.exec(text) ?? [];
  if (name === undefined) throw new CpckitError(`--param: Write NAME=VALUE, not ${quote(text)}.`);
  return [[`load.params.${name.replaceAll(".", "\0")}`, value]];
}

function toleranceSettings(text: string): Setting[] {
  const [capacitance, inductance = capacitance] = text
    .split(/,(.*)/, 2)
    .map((part) => (part.includes(":") ? part.split(":") : part));
  return [["compensator.tolerance", { capacitance, inductance }]];
}

const flag = (usage: string, sets: StudyFlag["sets"], help: string, repeats = false): StudyFlag => ({
  usage,
  sets,
  help,
  repeats,
});

export const FUNDAMENTAL = [
  flag(
    "--frequency <Hz>",
    (text) => [
      ["omega", undefined],
      ["frequency", text],
    ],
    "the fundamental",
  ),
  flag(
    "--omega <rad/s>",
    (text) => [
      ["frequency", undefined],
      ["omega", text],
    ],
    "the same, in rad/s",
  ),
];

export const SUPPLY = [
  flag("--supply <terms>", supplySettings, 'order:volts@degrees, as in "1:230,5:11.5@30,7:3%"'),
];

export const NETLIST = [
  flag("--port <A,B>", "load.port", "the nodes that the supply is connected to"),
  flag("--subckt <name>", "load.subckt", "the subcircuit that is the load"),
  flag("--param <name=value>", paramSettings, "set a parameter or an element; may be repeated", true),
];

export const RECORDING = [
  flag("--time <column>", "load.time", "the time, by name or number"),
  flag("--voltage <channel>", "load.voltage", "the voltage, by name or number"),
  flag("--current <channel>", "load.current", "the current, by name or number"),
  flag("--sample-rate <Hz>", "load.sampleRate", "in place of a time column"),
  flag("--voltage-scale <factor>", "load.voltageScale", "the voltage probe's factor"),
  flag("--current-scale <factor>", "load.currentScale", "the current probe's; a negative one reverses it"),
  flag("--current-delay <s>", "load.currentDelay", "the time by which the current's probe lags"),
  flag("--from <s>", "load.from", "start this long after the first sample"),
  flag("--to <s>", "load.to", "end this long after the first sample"),
  flag("--remove-dc", "load.removeDc", "drop the probes' offsets"),
  flag("--trend", "load.trend", "a row for each window of 10 or 12 cycles"),
  flag("--max-harmonic <order>", "load.maxHarmonic", "the highest order (50)"),
  flag("--min-harmonic <share>", "load.minHarmonic", "the least voltage at which an order counts (0.5%)"),
  flag("--load <kind>", "load.load", "linear or nonlinear, in place of the test"),
];

export const DESIGN = [
  flag(
    "--method <name>",
    "compensator.method",
    "best (default), full, detuned, active, budeanu, iliovici or series-lc",
  ),
  flag("--power-factor <goal>", "goal.powerFactor", "find the smallest rating that reaches this"),
  flag("--max-elements <count>", "compensator.maxElements", "inductors and capacitors together (4)"),
  flag("--margin <share>", "compensator.margin", "from a resonance to each harmonic (3%)"),
  flag("--max-rating <times>", "compensator.maxRating", "the cap, over the load's non-active power (5)"),
  flag("--min-gain <gain>", "compensator.minGain", "the power factor that an element must buy (0.001)"),
  flag("--detuning <share>", "compensator.detuning", "the reactor of a detuned bank (7%)"),
  flag("--reactor-q <Q>", "compensator.reactorQ", "the reactors' quality (lossless)"),
  flag("--tolerance <C,L>", toleranceSettings, "5% for all parts, or C and L apart (-5%:10%,3%)"),
  flag("--series <name>", (text) => [["compensator.series", text.toUpperCase()]], "round to E6, E12 or E24"),
  flag(
    "--components <names>",
    (text) => [["compensator.components", text.split(",").map((name) => name.trim())]],
    "what active cancels: reactive, iliovici, scatteredReactive, scatteredActive, generated",
  ),
  flag("--symbolic", "compensator.symbolic", "give the paper's elements as formulas too"),
  flag("--keep <names>", "compensator.keep", "the same, with only these elements as symbols"),
  flag("--latex", "compensator.latex", "write those formulas in LaTeX"),
];

export function overridesOf({ usage, sets }: StudyFlag, value: unknown): Override[] {
  const given = value === undefined ? [] : [value].flat();
  const settings = given.flatMap((each): Setting[] =>
    typeof sets === "string" ? [[sets, each]] : sets(String(each)),
  );
  return settings.map(([path, each]) => ({
    flag: usage.split(" ")[0],
    path: path.split(".").map((key) => key.replaceAll("\0", ".")),
    value: each,
  }));
}
