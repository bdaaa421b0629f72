import { formatApart, formatPercent, formatQuantity, sum } from "@cpckit/core";
import { oldMembersOf } from "../model/case.js";
import { isBilled, loadingIn, type Situation } from "../model/cases.js";
import { excessOf, outputsFor, sumsOf, tangentOf } from "../model/controller.js";
import { OUT_OF_REACH, outputForSlope, outputOf } from "../model/loading.js";
import type { Nominal } from "../model/nominal.js";
import type { Settings, Tolerance } from "../model/options.js";
import type { Failure } from "../model/result.js";
import { ON } from "../model/site.js";
import { NO_ROOM, nominalRoom, type Estimate, type Rule } from "./rule.js";
import { once, type Trial } from "./trial.js";

/** A meter counts a reactor's ordinary losses as active power. More than this of them would be burnt on purpose. */
export const MOST_GAIN_FROM_LOSSES = 0.002;

/** The power factor that a bank is given credit for. */
export function creditedPowerFactor({ powerFactor, lossFreePowerFactor }: Nominal): number {
  return Math.min(powerFactor, lossFreePowerFactor + MOST_GAIN_FROM_LOSSES);
}

/** The least power factor that reaches the goal. One of exactly 1 is reached only to within rounding. */
export function wantedPowerFactor({ goal }: Settings): number {
  return Math.min(goal?.powerFactor ?? 0, 1 - 2e-9);
}

/** The share of the excess that stages may leave. A metered profile has rare peaks that no stage is worth buying for. */
export const shareThatMayBeLeft = (isMetered: boolean): number => (isMetered ? 0.01 : 1e-12);

/** What the tolerances take off the power factor, if the bank is to be robust. */
export function driftOf(trial: Trial, climbs = true): number {
  return trial.job.settings.robust ? trial.nominal.powerFactor - trial.worstPowerFactor(climbs) : 0;
}

/** The least output with which stages like the bank's reach the goal while all their parts are at their lowest. */
export function robustOutputOf(
  { site, bank, aims, scenario }: Situation,
  { inductance, capacitance }: Tolerance,
): number {
  const [nominal] = bank.branches;
  const lowest = {
    ...nominal,
    inductance: (nominal.inductance ?? 0) * (1 + inductance[0]),
    capacitance: (nominal.capacitance ?? 0) * (1 + capacitance[0]),
  };
  const staging = { site, stage: lowest, old: oldMembersOf(site)[0] };
  const [atNominal, atLowest] = [nominal, lowest].map((branch) =>
    outputOf(site, { branch, bus: site.bankBus }),
  );
  return (
    (outputForSlope(staging, site.pointAt(ON, scenario), tangentOf(aims.powerFactor)) * atNominal) / atLowest
  );
}

/** What stages leave of the excess, beyond what they may; and what they lack of their robust output, as a share of it. */
const stagedShortfallOf = once((trial) => {
  const { job, bank, scenario } = trial;
  const { stages = [] } = bank;
  const loading = loadingIn(trial);
  const left = excessOf(loading, outputsFor(loading, sumsOf(stages))) / excessOf(loading) || 0;
  const total = sum(stages, (stage) => stage);
  const robust = job.settings.robust && total > 0 ? robustOutputOf(trial, job.settings.tolerance) : 0;
  return {
    left: left > shareThatMayBeLeft(job.plant.profile !== undefined && !scenario) * (1 + 1e-9) ? left : 0,
    lacking: robust > total * (1 + 1e-9) ? 1 - total / robust : 0,
    robust,
  };
});

/** Burning more power brings a bank no closer. */
function overuse(trial: Trial, estimate: Estimate, enough: number): number {
  const { job, bank } = trial;
  if (!job.settings.goal?.powerFactor || !isBilled(trial)) return 0;
  if (bank.stages) return stagedShortfallOf(trial).left + stagedShortfallOf(trial).lacking;
  const { nominal } = trial;
  const wanted = wantedPowerFactor(job.settings) + nominalRoom(estimate);
  const shortWith = (drift: number): number =>
    creditedPowerFactor(nominal) - drift >= wanted ? 0 : wanted + 1e-9 - nominal.ownPowerFactor + drift;
  return shortWith(0) > enough ? shortWith(0) : shortWith(driftOf(trial, estimate.climbs));
}

function describeStaged(trial: Trial): string {
  const { left, robust } = stagedShortfallOf(trial);
  if (left > 0) {
    const most = loadingIn(trial).needed.reduce((a, b) => Math.max(a, b));
    const cause =
      most > sum(trial.bank.stages ?? [], (stage) => stage)
        ? most < OUT_OF_REACH && ` The highest load needs ${formatQuantity(most, "var", 3)}.`
        : " Their steps are too coarse: at a light load, one more would make the plant lead.";
    return `The stages leave ${formatPercent(left)} of the reactive energy beyond the goal.${cause || ""}`;
  }
  return `With its parts at their lowest, the whole bank misses the goal at the highest load. That takes ${formatQuantity(robust, "var")}.`;
}

function describe(trial: Trial): string {
  const { job, bank, nominal } = trial;
  if (bank.stages) return describeStaged(trial);
  const goal = job.settings.goal?.powerFactor ?? 0;
  const shortOfGoal = (value: number): string =>
    `${formatApart(value, goal, (each, more) => each.toFixed(3 + more))[0]}, short of ${goal}`;
  if (nominal.powerFactor < goal) return `The power factor is ${shortOfGoal(nominal.powerFactor)}.`;
  if (creditedPowerFactor(nominal) >= goal)
    return `Within the parts' tolerances the power factor falls to ${shortOfGoal(creditedPowerFactor(nominal) - driftOf(trial))}.`;
  const burnt = formatQuantity(job.before.phases * nominal.losses, "W", 3);
  return `The bank reaches the power factor only by burning ${burnt}. Without that it is ${shortOfGoal(nominal.lossFreePowerFactor)}.`;
}

export const powerFactor: Rule = {
  rank: "power-factor",
  overuse,
  failures: (trial): Failure[] =>
    overuse(trial, NO_ROOM, Infinity) > 0 ? [{ code: "power-factor", message: describe(trial) }] : [],
};
