import { formatPercent, formatQuantity, quote } from "@cpckit/core";
import { isNew, type Shunt } from "../cases/case.js";
import { resonanceOf } from "../plant/branch.js";
import type { Failure } from "./findings.js";
import type { Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** What utilities usually ask of a bank, so that it does not absorb their signal of this frequency in Hz. */
export function leastDetuningFor(signal: number | undefined): number {
  if (signal === undefined) return 0;
  return signal < 250 ? 0.14 : signal <= 350 ? 0.07 : 0.05;
}

/** The capacitors, new and old, that would absorb the signal: by how much each is off, and why. */
function faultsOf(trial: Trial): { by: number; message: () => string }[] {
  const { site, criteria, scenario } = trial;
  const signal = site.rippleControl;
  if (signal === undefined || scenario) return [];
  const { inductance, capacitance } = criteria.tolerance;
  const { shunts } = trial;
  const nameOf = (id: Shunt["id"]): string =>
    typeof id === "string"
      ? `The old bank ${quote(id)}`
      : shunts.filter(isNew).length > 1
        ? `Branch ${id + 1}`
        : "The bank";
  const least = leastDetuningFor(signal);
  return shunts.flatMap(({ id, branch }) => {
    const name = nameOf(id);
    if (!branch.capacitance) return [];
    const resonance = resonanceOf(branch);
    const detuning = resonance && (site.omega / resonance) ** 2;
    const [highest, lowest] = [0, 1].map(
      (end) => resonance / (2 * Math.PI * Math.sqrt((1 + inductance[end]) * (1 + capacitance[end]))),
    );
    const absorbs = (): string => `would absorb the ripple-control signal of ${formatQuantity(signal, "Hz")}`;
    if (detuning < least - 1e-9) {
      const state = (): string => (detuning ? `is detuned by ${formatPercent(detuning)}` : "has no reactor");
      const message = (): string =>
        `${name} ${state()}, and ${absorbs()}. That takes a detuning of at least ${formatPercent(least)}.`;
      return { by: (least - detuning) / least, message };
    }
    const inside = Math.min(highest / signal - 1, 1 - lowest / signal);
    const message = (): string => `${name} ${absorbs()}, to which it can be tuned within its tolerances.`;
    return inside > 0 ? { by: inside, message } : [];
  });
}

export const rippleControl: Rule = {
  rank: "safety",
  overuse: (trial) => faultsOf(trial).reduce((total, { by }) => total + by, 0),
  failures: (trial): Failure[] =>
    faultsOf(trial).map(({ message }) => ({ code: "ripple-control", message: message() })),
};
