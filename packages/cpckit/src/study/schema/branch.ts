import { CpckitError, quote } from "@cpckit/core";
import { section } from "../keys.js";
import { flag, listOf, parsed, quantity, readNumber, scalar, text } from "../values.js";
import { place } from "./load.js";

const PARTS = {
  inductance: { takes: quantity("H", "positive"), help: "Per phase in star." },
  capacitance: { takes: quantity("F", "positive"), help: "Per phase in star." },
  resistance: { takes: quantity("Ω", "notNegative"), help: "In series. By default that of reactorQ." },
  dampingResistance: {
    takes: quantity("Ω", "positive"),
    help: "Across the reactor, which makes the branch a high-pass.",
  },
  output: {
    takes: quantity("var", "positive"),
    help: "The branch's reactive power at the supply's voltage, in place of capacitance.",
  },
  reactivePower: {
    takes: quantity("var", "positive"),
    help: "The capacitor's nameplate at ratedVoltage, in place of capacitance.",
  },
  ratedVoltage: {
    takes: quantity("V", "positive"),
    help: "The capacitor's nameplate voltage; line to line for three phases.",
  },
  detuning: {
    takes: quantity("", "fraction"),
    help: "The reactor's share of the capacitor's reactance, in place of inductance.",
  },
};

export const branch = section("StudyBranch", {
  between: {
    takes: place,
    help: "For a single-phase branch on an unbalanced load: its two lines, as ab, or an.",
  },
  ...PARTS,
});

const MOST_STAGES = 50;

/** "50 kvar", or "4 × 50 kvar". */
function readStages(value: number | string): number[] {
  const [, count = "1", size] = /^(?:(\d+)\s*[×xX*]\s*)?(.*)$/s.exec(String(value).trim()) ?? [];
  const isSize = /^[\d.]+\s*([kM]?var|[kM])$/i.test(size) || Number(size) > 100;
  if (!isSize || Number(count) < 1 || Number(count) > MOST_STAGES)
    throw new CpckitError(`${quote(String(value))} is no size of a stage. Write 50 kvar, or 4 × 50 kvar.`);
  return Array<number>(Number(count)).fill(readNumber(size, "var", "positive"));
}

export const stages = parsed(
  listOf(parsed(scalar, readStages), "sizes, such as [25 kvar, 4 × 50 kvar]"),
  (groups) => {
    const all = groups.flat();
    if (all.length >= 1 && all.length <= MOST_STAGES) return all;
    throw new CpckitError(`A bank has from 1 to ${MOST_STAGES} stages, and this has ${all.length}.`);
  },
);

export const existing = section("StudyExisting", {
  name: { takes: text, help: "What the report calls it." },
  ...PARTS,
  stages: {
    takes: stages,
    help: "For an automatic bank, in place of output: its stages, as [25 kvar, 4 × 50 kvar]. It may be at any of their totals.",
  },
  switched: { takes: flag, help: "It may be out at any time, and is judged in and out." },
  metered: { takes: flag, help: "The load's figures were taken with this bank in." },
  at: { takes: text, help: "In a network: its bus." },
});
