import { CpckitError, option, quote, say } from "@cpckit/core";
import { section, type Circumstances, type Key } from "../keys.js";
import {
  choice,
  listOf,
  parsed,
  quantity,
  readNumber,
  scalar,
  someNames,
  text,
  type Field,
} from "../values.js";
import { branch, stages } from "./branch.js";

/** A price is a bare number: 2p would be pico. `prefix` is the one that it can be meant to have. */
export function price(prefix?: "m" | "k"): Field<number> {
  return parsed(scalar, (value) => {
    const suffix = /^[+-]?[\d.,]+(?:e[+-]?\d+)?\s*(.*)$/is.exec(String(value).trim())?.[1];
    if (suffix === "" || (prefix && suffix === prefix)) return readNumber(value, "", "notNegative");
    throw new CpckitError(
      `${quote(String(value))} is no bare number. Write a price in whole units of the currency, as 0.02 for 2 cents or pence.`,
    );
  });
}

const has = ({ valuesOf }: Circumstances, key: string): boolean => valuesOf(key).length > 0;
const needsEnergies: Key["lacks"] = ({ kind }) =>
  kind !== "profile" && say`without a meter's intervals or bills (${option("load.profile")})`;
const needsKvarh: Key["lacks"] = (design) =>
  needsEnergies(design) || (!has(design, "tariff.perKvarh") && say`without ${option("tariff.perKvarh")}`);

export const tariff = section("StudyTariff", {
  currency: {
    takes: text,
    help: "A label, such as EUR.",
    lacks: ({ isBilled, valuesOf }) =>
      !isBilled &&
      valuesOf("compensator.pricePerKvar").length + valuesOf("offers.price").length === 0 &&
      "with no price that applies",
  },
  perKvarh: {
    takes: price("m"),
    help: "The price of a lagging kvarh beyond the free share.",
    lacks: needsEnergies,
  },
  freeShare: {
    takes: parsed(scalar, (value) => {
      const share = readNumber(value, "", "notNegative");
      if (share > 2) throw new CpckitError(`This is the kvarh for each kWh. Did you mean ${value}%?`);
      return share;
    }),
    help: "The kvarh that are free for each kWh. By default tan φ of the goal.",
    lacks: needsKvarh,
  },
  netting: {
    takes: choice("interval", "month"),
    help: "Over what time kvarh and kWh are summed before they are compared. By default interval.",
    lacks: (design) =>
      needsKvarh(design) ||
      (design.isMonthly &&
        design.valuesOf("tariff.netting").includes("interval") &&
        "on bills, which are months"),
  },
  perLeadingKvarh: { takes: price(), help: "The price of a leading kvarh.", lacks: needsEnergies },
  perKva: { takes: price(), help: "The price of a kVA of a month's highest apparent power." },
  ratchet: {
    takes: quantity("", "upToOne"),
    help: "For perKva: at least this share of the highest in the eleven months before is billed.",
    lacks: needsEnergies,
  },
  perKw: {
    takes: price(),
    help: "The price of a kW of a month's highest demand, which a low power factor multiplies.",
  },
  belowPowerFactor: {
    takes: quantity("", "upToOne"),
    help: "For perKw: the demand is multiplied by this over the month's power factor, if that is lower.",
  },
  perKwh: { takes: price(), help: "The price of a kWh, for the bank's own losses.", lacks: needsEnergies },
});

export const offer = section("StudyOffer", {
  name: { takes: text, help: "What the report calls it." },
  price: { takes: price("k"), help: "In the tariff's currency." },
  stages: {
    takes: stages,
    help: "The outputs of its switched stages at the supply's voltage, as [25 kvar, 4 × 50 kvar].",
  },
  detuning: {
    takes: quantity("", "fraction"),
    help: "Of its reactors. Without it the capacitors are plain.",
  },
  ratedVoltage: { takes: quantity("V", "positive"), help: "The capacitors' nameplate voltage." },
  branches: { takes: listOf(branch, "branches"), help: "Those of a fixed bank, in place of stages." },
  at: { takes: text, help: "In a network: its bus." },
  retire: { takes: someNames, help: "The existing banks that go." },
  blockedIn: { takes: someNames, help: "The scenarios in which an interlock takes out all capacitors." },
});
