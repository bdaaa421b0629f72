import { formatPercent, formatQuantity, quote } from "@cpckit/core";
import { resonanceOf, type Branch } from "../model/branch.js";
import { oldMembersOf } from "../model/case.js";
import { omegaOf } from "../model/plant.js";
import type { Failure } from "../model/result.js";
import type { Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** What utilities usually ask of a bank, so that it does not absorb their signal of this frequency in Hz. */
export function leastDetuningFor(signal: number | undefined): number {
  if (signal === undefined) return 0;
  return signal < 250 ? 0.14 : signal <= 350 ? 0.07 : 0.05;
}

/** The capacitors, new and old, that would absorb the signal: by how much each is off, and why. */
function faultsOf({ site, bank, job, scenario }: Trial): { by: number; message: () => string }[] {
  const signal = site.plant.rippleControl;
  if (signal === undefined || scenario) return [];
  const { inductance, capacitance } = job.settings.tolerance;
  const units: [string, Branch][] = [
    ...(bank.stages ? bank.branches.slice(0, 1) : bank.branches).map((branch, at, all): [string, Branch] => [
      all.length > 1 ? `Branch ${at + 1}` : "The bank",
      branch,
    ]),
    ...oldMembersOf(site)[0].map(({ unit, branch }): [string, Branch] => [
      `The old bank ${quote(String(unit))}`,
      branch,
    ]),
  ];
  const least = leastDetuningFor(signal);
  return units.flatMap(([name, branch]) => {
    if (!branch.capacitance) return [];
    const resonance = resonanceOf(branch);
    const detuning = resonance && (omegaOf(site.plant) / resonance) ** 2;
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
