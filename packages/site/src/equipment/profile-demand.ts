// What a meter's intervals ask of stages.
import { complex, sum } from "@cpckit/core";
import { atSize, nominalValues, outputOf, type Shunt } from "../cases/case.js";
import { demandOf, tangentOf, type LoadSpread, type StageDemand } from "../cases/controller.js";
import type { Setting } from "../cases/equipment.js";
import { outputFactorIn, type Intervals } from "../cases/intervals.js";
import { lazy } from "../model/lazy.js";
import { ON, pointAt } from "../model/load-levels.js";
import { nominalPower } from "../model/spectra.js";
import {
  caseWithOutput,
  drift,
  OUT_OF_REACH,
  outputsForSlopes,
  robustOutputOf,
  valuesOf,
  type StagesBeside,
} from "./stage-output.js";

/** What shunts give with their parts at one end of their tolerances, in var. */
function outputAtEnd({ site, tolerance }: Setting, shunts: readonly Shunt[], end: 0 | 1): number {
  return sum(nominalValues(site, shunts).branches, (branch) => {
    drift(branch, tolerance, end);
    return (branch.size * site.buses[branch.bus].voltage ** 2) / (branch.capacitive - branch.inductive);
  });
}

/** A light interval has nearly the nominal voltage. So besides the parts, the factor ranges from that of the highest load towards 1. */
function spreadOf(
  { setting, stage, beside }: StagesBeside,
  intervals: Intervals,
  factor: number,
): LoadSpread {
  const { active, reactive } = intervals.profile;
  const [lagging, leading] = [setting.aims.powerFactor, setting.aims.leadingPowerFactor].map(tangentOf);
  const [most, least] = ([0, 1] as const).map((end) => ({
    gain: outputAtEnd(setting, [atSize(stage, 1)], end),
    retired: intervals.oldOutput - outputAtEnd(setting, beside, end),
    pick: end === 0 ? Math.max : Math.min,
  }));
  return {
    count: active.length,
    askedAt(row, end) {
      const { gain, retired, pick } = end === "least" ? least : most;
      const own = 1 + (factor - 1) * intervals.shareOf(row);
      const needed = reactive[row] - lagging * Math.abs(active[row]);
      const allowed = reactive[row] + leading * Math.abs(active[row]);
      return {
        needed: (pick(needed / factor, needed / own) + retired) / gain,
        allowed: (pick(allowed / factor, allowed / own) + retired) / gain,
      };
    },
    isHeavier: (row, other) => intervals.isHeavier(row, other),
    levelOf: (row) => intervals.levelOf(row),
  };
}

/** The profile is what the meter sees with all old banks in. One factor, that of the highest load, serves all its intervals. */
export function demandOfProfile(stages: StagesBeside, intervals: Intervals): StageDemand {
  const { site, aims } = stages.setting;
  const { profile, oldOutput } = intervals;
  const point = pointAt(site, ON);
  const [needed] = point.needsFlow
    ? outputsForSlopes(point, valuesOf(stages), [tangentOf(aims.powerFactor)])
    : [0];
  const factor = outputFactorIn(
    caseWithOutput(stages, point, needed > 0 && needed < OUT_OF_REACH ? needed : 0),
  );
  const kept = sum(stages.beside, (shunt) => outputOf(site, shunt));
  const settings = {
    ...(factor !== 1 && { outputFactor: factor }),
    ...(oldOutput !== kept && { retiredOutput: oldOutput - kept }),
  };
  const peak = nominalPower(site, point.loads);
  return {
    ...demandOf(profile, { ...aims, ...settings }),
    settings,
    isMetered: true,
    stated: demandOf(
      { active: [peak.re], reactive: [peak.im - factor * kept] },
      { ...aims, outputFactor: factor },
    ),
    powerAt: (row, output) =>
      complex(profile.active[row], profile.reactive[row] + factor * (oldOutput - kept - output)),
    robustOutput: lazy(() => robustOutputOf(stages, point)),
    everyLoad: spreadOf(stages, intervals, factor),
  };
}
