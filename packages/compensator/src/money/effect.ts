// What a bank leaves of a load at the meter. Its active power is billed as before, and its losses apart.
import { sum } from "@cpckit/core";
import { demandOf, outputsFor, tangentOf, totalsOf } from "@cpckit/site/internal";
import type { Compensation } from "../job/result.js";
import type { Effect, StampedProfile } from "./months.js";

const totalOf = (branches: readonly { output: number }[]): number => sum(branches, ({ output }) => output);

/** What a fixed bank takes off the meter's reactive power at the load as it is stated, in var. */
function reliefOf({ before, after, compensator }: Compensation): number {
  const losses = Math.min(compensator.losses, Math.abs(after.ieee1459.P1) / 2);
  // A load that takes more at the higher voltage is compared at the power that it took before.
  const growth = (after.ieee1459.P1 - losses) / before.ieee1459.P1 || 1;
  return before.ieee1459.Q1 - after.ieee1459.Q1 / (growth > 0 && growth < Infinity ? growth : 1);
}

/** At the load as it is stated. */
export function statedEffect(design: Compensation): Effect {
  const { before, compensator } = design;
  const isIn = compensator.branches.filter(({ isSwitchedIn }) => isSwitchedIn !== false);
  const losses = compensator.losses * (totalOf(isIn) / totalOf(compensator.branches) || 0);
  return {
    reactive: [before.ieee1459.Q1 - reliefOf({ ...design, compensator: { ...compensator, losses } })],
  };
}

/** Bills don't show when the load runs. A month below the goal is taken to be at it, as far as the bank reaches. */
function onBills({ active, reactive, demands }: StampedProfile, design: Compensation): Effect {
  const { goal, compensator, existing = [] } = design;
  const total = totalOf(compensator.branches);
  const isShort = !goal?.powerFactor || goal.failures.some(({ code }) => code === "power-factor");
  const reach = total - totalOf(existing.filter(({ isRetired }) => isRetired));
  const left = Float64Array.from(reactive, (q, row) => {
    const atGoal = Math.min(q, tangentOf(goal?.powerFactor ?? 1) * Math.abs(active[row]));
    return isShort ? Math.max(atGoal, q - reach * (active[row] / (demands?.[row] || Infinity))) : atGoal;
  });
  const shareIn = (q: number, row: number): number =>
    compensator.controller ? Math.max(0, reactive[row] - q) / total || 0 : 1;
  return { reactive: left, losses: left.map((q, row) => compensator.losses * shareIn(q, row)) };
}

export function effectOn(profile: StampedProfile, design: Compensation): Effect {
  if (profile.isMonthly) return onBills(profile, design);
  const { before, after, compensator } = design;
  const { controller, branches, losses } = compensator;
  const reactive = Float64Array.from(profile.reactive);
  if (compensator.reference) {
    const share = after.ieee1459.Q1 / before.ieee1459.Q1 || 0;
    return { reactive: reactive.map((q) => q * share) };
  }
  if (!controller) {
    const relief = reliefOf(design);
    return { reactive: reactive.map((q) => q - relief), losses: reactive.map(() => losses) };
  }
  const { outputFactor = 1, retiredOutput = 0 } = controller;
  const outputs = outputsFor(demandOf(profile, controller), totalsOf(branches.map(({ output }) => output)));
  const lossesOfVar = losses / totalOf(branches) || 0;
  return {
    reactive: reactive.map((q, row) => q + outputFactor * (retiredOutput - outputs[row])),
    losses: outputs.map((output) => output * lossesOfVar),
  };
}
