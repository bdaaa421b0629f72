import { CpckitError, option, quote, say } from "@cpckit/core";
import { section, type Setting } from "../keys.js";
import {
  mapping,
  oneOrTwo,
  parsed,
  quantity,
  readHarmonic,
  readNumber,
  readSpectrum,
  scalar,
} from "../values.js";

/** The flag's terms, as the keys that they stand for. */
export function supplySettings(text: string): Setting[] {
  const terms = new Map<string, string>();
  for (const term of text
    .split(/[,;]/)
    .map((each) => each.trim())
    .filter(Boolean)) {
    const [, order = "1", value] = /^(?:([^:]*):)?(.*)$/s.exec(term) ?? [];
    if (terms.has(order.trim()))
      throw new CpckitError(
        `Order ${order} is given twice in ${quote(text)}. Write "1:230,5:11.5@30,7:3%", with decimal points.`,
      );
    terms.set(order.trim(), value);
  }
  const { 1: voltage, ...harmonics } = Object.fromEntries(terms);
  return [
    ...(voltage === undefined ? [] : [["supply.voltage", voltage] as const]),
    ["supply.harmonics", harmonics],
  ];
}

const impedance = section("StudyImpedance", {
  resistance: { takes: quantity("Ω", "notNegative"), help: "Ohms per phase." },
  reactance: { takes: quantity("Ω", "notNegative"), help: "Ohms per phase at the fundamental." },
  shortCircuitPower: {
    takes: parsed(oneOrTwo, (value) => [value].flat().map((each) => readNumber(each, "VA", "positive"))),
    help: "In VA; or the weakest and the strongest grid.",
  },
  xOverR: { takes: quantity("", "notNegative"), help: "The source's X/R." },
});

export const TRANSFORMER = {
  rating: { takes: quantity("VA", "positive"), help: "The nameplate's apparent power." },
  impedanceVoltage: { takes: quantity("", "share"), help: "The nameplate's impedance, or uk, such as 6%." },
  xOverR: { takes: quantity("", "notNegative"), help: "Its X/R. Without it 10 is assumed, with a warning." },
  eddyLoss: {
    takes: quantity("", "fraction"),
    help: "Its windings' eddy loss over their I²R loss at rated current, for its derating. 10% by default.",
  },
};

const transformer = section("StudyTransformer", {
  ...TRANSFORMER,
  primaryVoltage: {
    takes: quantity("V", "positive"),
    help: "Line to line upstream, for limits that apply there.",
    lacks: ({ valuesOf }) =>
      !(valuesOf("goal.limitsAt").includes("primary") && valuesOf("goal.limits").length > 0) &&
      say`without limits at the primary (${option("goal.limitsAt", "primary")})`,
  },
});

export const supply = section("StudySupply", {
  voltage: {
    takes: parsed(scalar, (value) => readHarmonic(1, value, "V")),
    help: "The fundamental's rms voltage; line to line for three phases.",
  },
  harmonics: {
    takes: parsed(mapping, (entries) => readSpectrum(entries, "V")),
    help: "By order: rms volts or a percentage, with @degrees. Order 0 is DC.",
  },
  impedance: {
    takes: impedance,
    help: "The source's impedance; beside a transformer, that of the network upstream.",
  },
  transformer: {
    takes: transformer,
    help: "The transformer that feeds the load. Without it or an impedance, the supply is stiff.",
  },
  rippleControl: {
    takes: quantity("Hz", "positive"),
    help: "The frequency of the utility's ripple-control signal, which no bank may absorb.",
    lacks: ({ method }) => method === "active" && say`on ${option("method", method)}`,
  },
  voltageTolerance: {
    takes: quantity("", "fraction"),
    help: "How far the supply may stand above its voltage, for the capacitors' duty. 5% by default.",
    lacks: ({ method }) => method === "active" && say`on ${option("method", method)}`,
  },
});
