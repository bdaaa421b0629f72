import { formatApart, formatPercent, formatQuantity } from "@cpckit/core";
import { excessOf, type StageDemand } from "../cases/controller.js";
import type { Regulation } from "../cases/equipment.js";
import type { Nominal } from "../cases/nominal.js";
import { OUT_OF_REACH } from "../equipment/stage-output.js";
import { oncePer } from "../model/lazy.js";
import type { Failure } from "./findings.js";
import type { Requirements } from "./goal.js";
import { NO_ROOM, nominalRoom, type Estimate, type Rule } from "./rule.js";
import { isBilled, type Trial } from "./trial.js";

/** A meter counts a reactor's ordinary losses as active power. More than this of them would be burnt on purpose. */
export const MOST_GAIN_FROM_LOSSES = 0.002;

/** The power factor that a bank is given credit for. */
export function creditedPowerFactor({ powerFactor, lossFreePowerFactor }: Nominal): number {
  return Math.min(powerFactor, lossFreePowerFactor + MOST_GAIN_FROM_LOSSES);
}

/** The least power factor that reaches the goal. One of exactly 1 is reached only to within rounding. */
export function wantedPowerFactor({ goal }: Requirements): number {
  return Math.min(goal?.powerFactor ?? 0, 1 - 2e-9);
}

/** The share of the excess that stages may leave. A metered profile has rare peaks that no stage is worth buying for. */
export const shareThatMayBeLeft = (isMetered: boolean): number => (isMetered ? 0.01 : 1e-12);

/** What the tolerances take off the power factor, if the bank is to be robust. */
export function driftOf(trial: Trial, climbs = true): number {
  return trial.criteria.robust ? trial.nominal.powerFactor - trial.worstPowerFactor(climbs) : 0;
}

/** The light loads at which one more step would make the plant lead count as if they reached the goal. */
function excusedOutputs({ demand, totals, step, outputs }: Regulation): Float64Array {
  const excused = demand.lightRows ? outputs.slice() : outputs;
  for (let row = 0; row < (demand.lightRows ?? 0); row++) {
    const next = totals.find((total) => total > outputs[row]) ?? outputs[row] + step;
    if (next > demand.allowed[row] + 1e-9 * step) excused[row] = Infinity;
  }
  return excused;
}

/** The whole bank reaches the goal at its lowest, but in a scenario that is light. */
export const robustNeedOf = (demand: StageDemand): number =>
  demand.lightRows === demand.needed.length ? 0 : demand.robustOutput();

/** What stages leave of the excess, beyond what they may; and what they lack of their robust output, as a share of it. */
const stagedShortfallOf = oncePer((trial: Trial) => {
  const regulation = trial.regulation as Regulation;
  const { demand, totals } = regulation;
  const left = excessOf(demand, excusedOutputs(regulation)) / excessOf(demand) || 0;
  const total = totals[totals.length - 1];
  const robust = trial.criteria.robust && total > 0 ? robustNeedOf(demand) : 0;
  return {
    left: left > shareThatMayBeLeft(demand.isMetered) * (1 + 1e-9) ? left : 0,
    lacking: robust > total * (1 + 1e-9) ? 1 - total / robust : 0,
    robust,
  };
});

/** Burning more power brings a bank no closer. */
function overuse(trial: Trial, estimate: Estimate, enough: number): number {
  const { criteria, scenario, installation, stated } = trial;
  if (!criteria.goal?.powerFactor || !isBilled(scenario, installation.blockedIn)) return 0;
  if (trial.regulation) return stagedShortfallOf(trial).left + stagedShortfallOf(trial).lacking;
  const { nominal } = trial;
  // An old automatic bank is judged with all of it in, of which its own controller would take some out.
  if (nominal.lead > 0 && stated.shunts.some(({ isStaged }) => isStaged)) return 0;
  const wanted = wantedPowerFactor(criteria) + nominalRoom(estimate);
  const shortWith = (drift: number): number =>
    creditedPowerFactor(nominal) - drift >= wanted ? 0 : wanted + 1e-9 - nominal.ownPowerFactor + drift;
  return shortWith(0) > enough ? shortWith(0) : shortWith(driftOf(trial, estimate.climbs));
}

const shortOf = (value: number, goal: number): string =>
  `${formatApart(value, goal, (each, more) => each.toFixed(3 + more))[0]}, short of ${goal}`;

/** Without any stage, what the site's own power factor is. */
function describeBare({ criteria: { aims } }: Trial, { needed, isMetered, powerAt }: StageDemand): string {
  const count = needed.filter((each) => each > 0).length;
  if (isMetered)
    return `The displacement power factor is below ${aims.powerFactor} in ${count} of ${needed.length} intervals.`;
  const { re, im } = powerAt(
    needed.findLastIndex((each) => each > 0),
    0,
  );
  return `The displacement power factor is ${shortOf(Math.abs(re) / Math.hypot(re, im), aims.powerFactor)}.`;
}

function describeStaged(trial: Trial, { demand, totals }: Regulation): string {
  const { left, robust } = stagedShortfallOf(trial);
  if (totals.length === 1) return describeBare(trial, demand);
  if (left > 0) {
    const most = demand.needed.reduce((a, b) => Math.max(a, b));
    const cause =
      most > totals[totals.length - 1]
        ? most < OUT_OF_REACH && ` The highest load needs ${formatQuantity(most, "var", 3)}.`
        : " Their steps are too coarse: at a part of the load, one more would make the plant lead.";
    return `The stages leave ${formatPercent(left)} of the reactive energy beyond the goal.${cause || ""}`;
  }
  return `With its parts at their lowest, the whole bank misses the goal at the highest load. That takes ${formatQuantity(robust, "var")}.`;
}

function describe(trial: Trial): string {
  const { site, criteria, regulation } = trial;
  if (regulation) return describeStaged(trial, regulation);
  const [{ nominal }, goal] = [trial, criteria.aims.powerFactor];
  const shortOfGoal = (value: number): string => shortOf(value, goal);
  if (nominal.powerFactor < goal) return `The power factor is ${shortOfGoal(nominal.powerFactor)}.`;
  if (creditedPowerFactor(nominal) >= goal)
    return `Within the parts' tolerances the power factor falls to ${shortOfGoal(creditedPowerFactor(nominal) - driftOf(trial))}.`;
  const burnt = formatQuantity(site.phases * nominal.losses, "W", 3);
  return `The bank reaches the power factor only by burning ${burnt}. Without that it is ${shortOfGoal(nominal.lossFreePowerFactor)}.`;
}

export const powerFactor: Rule = {
  rank: "power-factor",
  overuse,
  failures: (trial): Failure[] =>
    overuse(trial, NO_ROOM, Infinity) > 0 ? [{ code: "power-factor", message: describe(trial) }] : [],
};
