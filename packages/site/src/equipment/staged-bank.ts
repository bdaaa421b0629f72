import { atSize, Case, largestOf, waysOf, type Shunt } from "../cases/case.js";
import { idlePointsOf } from "../cases/cases.js";
import {
  outputsFor,
  tangentOf,
  totalFor,
  totalsOf,
  type LoadSpread,
  type StageDemand,
} from "../cases/controller.js";
import type { Cases, Equipment, Setting } from "../cases/equipment.js";
import { lazy } from "../model/lazy.js";
import { ON, pointAt, type LoadLevel } from "../model/load-levels.js";
import type { OperatingPoint } from "../model/operating-point.js";
import type { Branch } from "../plant/branch.js";
import type { Scenario } from "../plant/plant.js";
import { demandOfProfile } from "./profile-demand.js";
import { demandOfScenario, demandOfShares } from "./share-demand.js";
import { caseWithOutput, OUT_OF_REACH, outputsForSlopes, valuesOf } from "./stage-output.js";

/** A bank of more totals is judged in so many bands of them, each over all the loads that any of its totals can have. */
const MOST_BANDS = 128;

/** Each band of totals with the lightest and the heaviest load that it can have, whatever the parts and the grid are. */
function endsOf(spread: LoadSpread, totals: readonly number[]): { sizes: number[]; level: LoadLevel }[] {
  const width = Math.ceil(totals.length / MOST_BANDS);
  const ends: [lightest: number, heaviest: number][] = [];
  function bandAt(row: number, end: "least" | "most"): number {
    if (totals.length === 1) return 0;
    const { needed, allowed } = spread.askedAt(row, end);
    return Math.floor(totalFor(needed, allowed, totals) / width);
  }
  for (let row = 0; row < spread.count; row++) {
    const one = bandAt(row, "least");
    const other = bandAt(row, "most");
    for (let band = Math.min(one, other); band <= Math.max(one, other); band++) {
      const own = (ends[band] ??= [row, row]);
      if (spread.isHeavier(own[0], row)) own[0] = row;
      if (spread.isHeavier(row, own[1])) own[1] = row;
    }
  }
  // The heaviest loads are the likeliest to break a limit, and so come first.
  return ends
    .flatMap((rows, band) =>
      Array.from(new Set(rows), (row) => ({
        sizes: totals.slice(band * width, (band + 1) * width),
        level: spread.levelOf(row),
      })),
    )
    .reverse();
}

/** Switched stages of one detuning at one bus, under a controller that watches the meter. All banks of them share what the site asks. */
export class Stages {
  private readonly stage: Shunt;
  private readonly known = new Map<Scenario | undefined, Map<string, StageDemand>>();

  /** The `branch` gives one var at its bus's nominal voltage. */
  constructor(
    private readonly setting: Setting,
    branch: Branch,
    bus: number,
  ) {
    this.stage = { branch, bus, id: 0, label: "", sizes: [1], isStaged: true };
  }

  /** With all that stands `beside` them in. */
  demandIn(beside: readonly Shunt[], scenario?: Scenario): StageDemand {
    const { setting, stage } = this;
    const stages = { setting, stage, beside };
    const key = JSON.stringify(beside.map((shunt) => [shunt.id, largestOf(shunt)]));
    const known = this.known.get(scenario) ?? new Map<string, StageDemand>();
    const demand =
      known.get(key) ??
      (scenario
        ? demandOfScenario(stages, scenario)
        : setting.intervals
          ? demandOfProfile(stages, setting.intervals)
          : demandOfShares(stages));
    this.known.set(scenario, known.set(key, demand));
    return demand;
  }

  /** The case in which they just reach the goal at the stated load, in no steps; nothing if no output does. */
  justEnough(beside: readonly Shunt[]): Case | undefined {
    const { setting, stage } = this;
    const [stages, point] = [{ setting, stage, beside }, pointAt(setting.site, ON)];
    const [needed] = outputsForSlopes(point, valuesOf(stages), [tangentOf(setting.aims.powerFactor)], 1e-6);
    return needed < OUT_OF_REACH ? caseWithOutput(stages, point, Math.max(0, needed)) : undefined;
  }

  /** A bank of these `outputs`, rising, in var. One without any has the `step` of the smallest that could be bought. */
  bankOf(
    outputs: readonly number[],
    { ratedVoltage, step = outputs[0] ?? 0 }: { ratedVoltage?: number; step?: number } = {},
  ): Equipment {
    const totals = totalsOf(outputs);
    const shunt = { ...this.stage, branch: { ...this.stage.branch, ratedVoltage }, sizes: totals };
    return {
      shunts: outputs.length > 0 ? [shunt] : [],
      control: (before, beside) => this.casesOf(shunt, step, before, beside),
    };
  }

  private casesOf(
    shunt: Shunt,
    step: number,
    { stated: { point }, leftIn }: Cases,
    others: readonly Shunt[],
  ): Cases {
    const { site, scenario } = point;
    const totals = shunt.sizes;
    const caseOf = (at: OperatingPoint, sizes: readonly number[], beside: readonly Shunt[]): Case =>
      new Case(at, [{ ...shunt, sizes }, ...beside], sizes[sizes.length - 1]);
    const demand = this.demandIn(others, scenario);
    const [output] = outputsFor(demand.stated, totals);
    const stated = caseOf(
      point,
      [output],
      others.map((other) => atSize(other, largestOf(other))),
    );
    const steadyBeside = (way: readonly Shunt[]): Case[] => {
      const own = this.demandIn(way, scenario);
      const ends = endsOf(own.everyLoad, totals).map(({ sizes, level }) =>
        caseOf(pointAt(site, level, scenario), sizes, way),
      );
      const others = [
        caseOf(point, [outputsFor(own.stated, totals)[0]], way),
        ...idlePointsOf(point).map((idle) => caseOf(idle, [0], way)),
      ];
      return [
        ...ends,
        ...others.filter((at) => !ends.some((end) => end.point === at.point && end.output === at.output)),
      ];
    };
    return {
      stated,
      leftIn,
      steady: () => waysOf(others).flatMap(steadyBeside),
      possible: () =>
        [...idlePointsOf(point), point].map((at) =>
          caseOf(at, others.length > 0 || totals.length === 1 ? totals : totals.slice(1), others),
        ),
      // A generator can lose its voltage before a controller reacts. On the supply, only banks without a switch stay in.
      uncontrolled: () => [
        point.source.isRegulated
          ? caseOf(point, totals.slice(-1), others)
          : caseOf(
              point,
              [0],
              others.map((other) => atSize(other, other.sizes[0])),
            ),
      ],
      regulation: lazy(() => ({ demand, totals, step, outputs: outputsFor(demand, totals) })),
    };
  }
}
