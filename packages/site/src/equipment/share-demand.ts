// What a load asks of stages where no meter's intervals are known: it runs at every share, or at a scenario's one.
import { complex } from "@cpckit/core";
import { tangentOf, totalFor, type StageDemand } from "../cases/controller.js";
import type { Setting } from "../cases/equipment.js";
import type { PartValues } from "../model/coupling-solver.js";
import { lazy } from "../model/lazy.js";
import { ON, pointAt } from "../model/load-levels.js";
import type { OperatingPoint } from "../model/operating-point.js";
import { nominalPower } from "../model/spectra.js";
import type { Scenario } from "../plant/plant.js";
import {
  caseWithOutput,
  drift,
  OUT_OF_REACH,
  outputsForSlopes,
  robustOutputOf,
  valuesOf,
  type StagesBeside,
} from "./stage-output.js";

/** The load flow is solved at each tenth. In between, what the load asks is a straight line to within 0.02 % of it. */
const TENTHS = Array.from({ length: 11 }, (_, at) => at / 10);
/** The shares that are tried in between. Each stands for its neighbours too, with room for that error. */
const [FINE_SHARES, FINE_REACH] = [1000, 0.0013];
/** A tenth below half the load is light, and so is a scenario below this share of the full active power. */
const [LIGHT_TENTHS, LIGHT_SCENARIO] = [4, 0.1];

/** By operating point: the output that is needed, and that which is allowed. */
type Asked = readonly (readonly number[])[];

function askedWith(
  { aims }: Setting,
  points: readonly OperatingPoint[],
  values: PartValues,
  precision?: number,
): Asked {
  const slopes = [tangentOf(aims.powerFactor), -tangentOf(aims.leadingPowerFactor)];
  return points.map((point) => outputsForSlopes(point, values, slopes, precision));
}

/** High parts reach the goal with fewer var, and low ones with more. The grid moves the voltage at which they work. */
function extremesOf(
  stages: StagesBeside,
  points: readonly OperatingPoint[],
): Record<"least" | "most", Asked> {
  const { grids, gridRange } = points[0].source;
  const all = [...new Set([gridRange[0], gridRange[gridRange.length - 1]])].flatMap((grid) =>
    ([0, 1] as const).map((end) => {
      const { branches } = valuesOf(stages);
      for (const branch of branches) drift(branch, stages.setting.tolerance, end);
      const extraResistance = grid.resistance - grids[0].resistance;
      const values = { branches, extraResistance, extraReactance: grid.reactance - grids[0].reactance };
      return askedWith(stages.setting, points, values, 1e-4);
    }),
  );
  const extreme = (pick: (...values: number[]) => number): Asked =>
    points.map((_, row) => [0, 1].map((key) => pick(...all.map((asked) => asked[row][key]))));
  return { least: extreme(Math.min), most: extreme(Math.max) };
}

/** Between two tenths. Where one is out of reach, `pick` chooses. */
function between(asked: Asked, key: 0 | 1, share: number, pick: (a: number, b: number) => number): number {
  const place = 10 * Math.min(1, Math.max(0, share));
  const tenth = Math.min(9, Math.floor(place));
  const low = asked[tenth][key];
  const high = asked[tenth + 1][key];
  return Math.max(low, high) < OUT_OF_REACH ? low + (place - tenth) * (high - low) : pick(low, high);
}

function demandAt(
  stages: StagesBeside,
  points: readonly OperatingPoint[],
  asked: Asked,
): Omit<StageDemand, "everyLoad"> {
  const [needed, allowed] = [0, 1].map((key) => Float64Array.from(asked, (row) => row[key]));
  return {
    needed,
    allowed,
    settings: {},
    isMetered: false,
    stated: { needed: needed.slice(-1), allowed: allowed.slice(-1) },
    powerAt: (row, output) => caseWithOutput(stages, points[row], output).fundamental?.power ?? complex(0),
    robustOutput: lazy(() => robustOutputOf(stages, points[points.length - 1])),
  };
}

/** The goal is judged in each tenth of the load, and the harmonic limits at every share. */
export function demandOfShares(stages: StagesBeside): StageDemand {
  const points = TENTHS.map((share) => pointAt(stages.setting.site, { share }));
  const nominal = askedWith(stages.setting, points, valuesOf(stages));
  const extremes = lazy(() => extremesOf(stages, points));
  return {
    ...demandAt(stages, points.slice(1), nominal.slice(1)),
    lightRows: LIGHT_TENTHS,
    everyLoad: {
      count: FINE_SHARES + 1,
      askedAt(row, end) {
        const [pick, share] = [end === "least" ? Math.min : Math.max, row / FINE_SHARES];
        const around = (key: 0 | 1): number =>
          pick(
            between(extremes()[end], key, share - FINE_REACH, pick),
            between(extremes()[end], key, share + FINE_REACH, pick),
          );
        return { needed: around(0), allowed: around(1) };
      },
      isHeavier: (row, other) => row > other,
      levelOf: (row) => ({ share: row / FINE_SHARES }),
    },
    holdsFrom(totals) {
      for (let row = FINE_SHARES; row > 0; row--) {
        const [needed, allowed] = ([0, 1] as const).map((key) =>
          between(nominal, key, row / FINE_SHARES, Math.max),
        );
        if (totals[totalFor(needed, allowed, totals)] < needed * (1 - 1e-9)) return (row + 1) / FINE_SHARES;
      }
      return 0;
    },
  };
}

export function demandOfScenario(stages: StagesBeside, scenario: Scenario): StageDemand {
  const { site } = stages.setting;
  const point = pointAt(site, ON, scenario);
  const [own, full] = [point.loads, site.loads].map((loads) => Math.abs(nominalPower(site, loads).re));
  const extremes = lazy(() => extremesOf(stages, [point]));
  return {
    ...demandAt(stages, [point], askedWith(stages.setting, [point], valuesOf(stages))),
    lightRows: Number(own < LIGHT_SCENARIO * full * (1 - 1e-9)),
    everyLoad: {
      count: 1,
      askedAt: (_, end) => ({ needed: extremes()[end][0][0], allowed: extremes()[end][0][1] }),
      isHeavier: () => false,
      levelOf: () => ON,
    },
  };
}
