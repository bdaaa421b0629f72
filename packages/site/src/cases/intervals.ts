import { complex, magnitude, sum } from "@cpckit/core";
import type { LoadLevel } from "../model/load-levels.js";
import { METER_BUS } from "../model/site.js";
import type { LoadProfile } from "../plant/plant.js";
import { outputOf, type Case } from "./case.js";

/** A meter's profile as the loads that the site runs at: what the load alone takes, without the old banks. */
export class Intervals {
  /** What the old banks give at their nominal voltage, in var. The profile is what the meter sees with them in. */
  readonly oldOutput: number;
  /** What a capacitor gives today over its output, where the load holds its power. */
  readonly outputFactor: number;
  private readonly mostActive: number = Number.MIN_VALUE;
  private readonly mostReactive: number = Number.MIN_VALUE;
  readonly heaviest: LoadLevel;

  constructor(
    readonly profile: LoadProfile,
    today: Case,
  ) {
    const { active } = profile;
    this.oldOutput = sum(today.shunts, (shunt) => outputOf(today.point.site, shunt));
    this.outputFactor = outputFactorIn(today);
    for (let row = 0; row < active.length; row++) {
      if (active[row] > this.mostActive) this.mostActive = active[row];
      if (this.reactiveIn(row) > this.mostReactive) this.mostReactive = this.reactiveIn(row);
    }
    let heaviest = 0;
    for (let row = 1; row < active.length; row++) if (this.isHeavier(row, heaviest)) heaviest = row;
    this.heaviest = this.levelOf(heaviest);
  }

  /**
   * The share of the harmonic currents in an interval is the larger of P/P_max and Q/Q_max, with P drawn and Q
   * lagging, since solar power hides the kW of running drives but not the kvar.
   */
  shareOf(row: number): number {
    return Math.max(0, this.profile.active[row] / this.mostActive, this.reactiveIn(row) / this.mostReactive);
  }

  isHeavier(row: number, other: number): boolean {
    return (
      (this.shareOf(row) - this.shareOf(other) || this.profile.active[row] - this.profile.active[other]) > 0
    );
  }

  levelOf(row: number): LoadLevel {
    return { share: this.shareOf(row), power: complex(this.profile.active[row], this.reactiveIn(row)) };
  }

  private reactiveIn(row: number): number {
    return this.profile.reactive[row] + this.outputFactor * this.oldOutput;
  }
}

/** The square of the meter's voltage over its nominal one. A load that doesn't hold its power sags as a capacitor does. */
export function outputFactorIn(at: Case): number {
  const { voltage, phases } = at.point.site.buses[METER_BUS];
  const solution = at.point.needsFlow && at.settled.fundamental;
  return solution ? (phases * magnitude(solution.voltageAt(METER_BUS)) ** 2) / voltage ** 2 : 1;
}
