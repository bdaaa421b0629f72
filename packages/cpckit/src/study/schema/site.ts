import { CpckitError, parseQuantity, quote, type Unit } from "@cpckit/core";
import * as z from "zod/mini";
import { section } from "../keys.js";
import {
  listOf,
  mapping,
  parsed,
  quantity,
  readEntries,
  readNumber,
  scalar,
  someNames,
  text,
  type Field,
} from "../values.js";
import { HARMONIC_SOURCES, power } from "./load.js";
import { TRANSFORMER } from "./supply.js";

const METRES = { km: 1000, m: 1, ft: 0.3048 };

function readLength(value: number | string): number {
  const [, digits, unit = "m"] = /^(.*?)\s*(km|m|ft)?$/s.exec(String(value).trim()) ?? [];
  if (!/[\d.]$/.test(digits))
    throw new CpckitError(`${quote(String(value))} is no length. Write 800, 800 m, 0.8 km or 2600 ft.`);
  return readNumber(digits, "", "positive") * METRES[unit as keyof typeof METRES];
}

/** No cable has more than `most`, so a larger value is a prefix that was left out. */
function perKm(unit: Unit, most: number, example: string): Field<number> {
  return parsed(scalar, (value) => {
    const result = readNumber(String(value).replace(/\s*\/\s*km$/, ""), unit, "notNegative");
    if (result > most)
      throw new CpckitError(`No cable has ${value} ${unit} a kilometre. Write it as in ${example}.`);
    return result;
  });
}

const ENDS = {
  name: { takes: text, help: "What scenarios and the report call it." },
  from: { takes: text, help: "The bus at one end; for a transformer, its primary." },
  to: { takes: text, help: "The bus at the other end. A new name makes a bus." },
};

const cable = section("StudyCable", {
  ...ENDS,
  length: { takes: parsed(scalar, readLength), help: "In metres, or with km or ft." },
  perKm: {
    takes: section("StudyPerKm", {
      resistance: { takes: perKm("Ω", 50, "0.16"), help: "Ohms of one phase." },
      reactance: { takes: perKm("Ω", 5, "0.1"), help: "Ohms of one phase at the fundamental." },
      capacitance: {
        takes: perKm("F", 2e-5, "0.35 µF"),
        help: "Of one phase to the neutral. None by default.",
      },
    }),
    help: "The cable's data for one kilometre.",
  },
});

const transformer = section("StudyNetworkTransformer", {
  ...ENDS,
  voltage: { takes: quantity("V", "positive"), help: "The nominal voltage of the bus that it feeds." },
  ...TRANSFORMER,
});

const load = section("StudyNetworkLoad", {
  name: ENDS.name,
  at: { takes: text, help: "Its bus." },
  power: { takes: power, help: "What it takes. It is balanced." },
  ...HARMONIC_SOURCES,
  profile: {
    takes: text,
    help: "Refused: a network is judged at stated loads, and at those of its scenarios.",
  },
});

export const network = section("StudyNetwork", {
  cables: { takes: listOf(cable, "cables"), help: "Each joins two buses of one voltage." },
  transformers: { takes: listOf(transformer, "transformers"), help: "Each is a Dyn." },
  loads: { takes: listOf(load, "loads"), help: "Each stands at a bus." },
});

/** A share over this is a percentage without its sign. */
const MOST_LOAD = 3;

function readShare(value: number | string): number {
  if (parseQuantity(value, "") > MOST_LOAD)
    throw new CpckitError(`This is a share of the load, up to 300%. Did you mean ${value}%?`);
  return readNumber(value, "", "notNegative");
}

export const scenario = section("StudyScenario", {
  name: { takes: text, help: "What the report calls it." },
  load: {
    takes: parsed(
      z.union([z.number(), z.string(), mapping], {
        error: "This takes a share such as 20%, or in a network {motors: 10%}.",
      }),
      (value) =>
        typeof value === "object"
          ? Object.fromEntries(readEntries(value, (name, each) => [name, readShare(each)] as const))
          : readShare(value),
    ),
    help: "The share of the load that is on; in a network also that of single loads, by name.",
  },
  power: {
    takes: power,
    help: "The load's own power there, which may lead or export. load then scales only its harmonic currents. Not in a network.",
  },
  generator: {
    takes: section("StudyGenerator", {
      rating: { takes: quantity("VA", "positive"), help: "The nameplate's apparent power." },
      reactance: { takes: quantity("", "share"), help: "The subtransient reactance, such as 16%." },
      xOverR: { takes: quantity("", "positive"), help: "20 by default." },
      at: { takes: text, help: "In a network: its bus. By default supply." },
    }),
    help: "It runs in the supply's place.",
  },
  without: { takes: someNames, help: "A network's cables and transformers that are out." },
});
