import { complex, magnitude } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  creditedPowerFactor,
  driftOf,
  fallingZero,
  firstBroken,
  nominalPower,
  overLead,
  powerFactor,
  ROOM,
  scaled,
  secantStep,
  tangentOf,
  wantedPowerFactor,
} from "@cpckit/site/internal";
import { BankTrial, stockBranch, trialOf } from "../job/bank.js";
import { nonActivePowerOf, type Job } from "../job/job.js";
import { firstCrossing, highestPoint } from "../search/scalar.js";
import { CLOSE, isPromising } from "./weighing.js";

/** What would give the load's whole non-active power at the bank's bus, in siemens. */
export const nonActiveSusceptanceOf = (job: Job): number =>
  (job.bus.phases * nonActivePowerOf(job)) / job.bus.voltage ** 2;

/** The highest share of the load that any scenario has. */
const mostLoadOf = ({ site }: Job): number =>
  Math.max(
    1,
    ...site.scenarios.flatMap(({ load = 1, power }) =>
      power
        ? magnitude(power) / magnitude(nominalPower(site, site.loads))
        : typeof load === "number"
          ? load
          : Object.values(load),
    ),
  );

/** The sizes of one capacitor behind a reactor of a given detuning, as ideal susceptances in siemens. */
export class Sizing {
  private readonly most: number;

  /** A detuning of 0 is a plain capacitor. */
  constructor(
    private readonly job: Job,
    private readonly detuning: number,
  ) {
    this.most = 3 * nonActiveSusceptanceOf(job) * mostLoadOf(job);
  }

  bankOf(size: number): Branch[] {
    return [stockBranch(this.job, size * this.job.bus.voltage ** 2, this.detuning)];
  }

  /** The least that reaches the goal's power factor, or 0 if the load does alone. */
  forPowerFactor(): number | undefined {
    const reaches = (branches: readonly Branch[]): boolean =>
      new BankTrial(this.job, { branches }).inEachScenario.every(
        (trial) => powerFactor.overuse(trial, CLOSE, 0) === 0,
      );
    if (reaches([])) return 0;
    const holds = (size: number): boolean => reaches(this.bankOf(size));
    // A goal near the highest power factor is reached only in a range too narrow for the scan.
    return (
      firstCrossing(holds, this.most, { steps: 40, halvings: 36 }) ??
      firstCrossing(holds, this.forHighest(), { steps: 1 })
    );
  }

  /** The least bank, from the size `from` on, that is proved to keep all rules. */
  forGoal(from: number): Branch[] | undefined {
    const { job } = this;
    const proved = (bank: Branch[]): Branch[] | undefined =>
      firstBroken(trialOf(job, bank)) ? undefined : bank;
    const least = from > 0 && isPromising(job, this.bankOf(from), 0) && proved(this.bankOf(from));
    if (least) return least;
    const leads = (size: number): boolean => overLead(this.trialOf(size)) > 0;
    const most = firstCrossing(leads, this.most, { from, steps: 8, halvings: 16 }) ?? this.most;
    for (const room of [ROOM, 4 * ROOM, 16 * ROOM]) {
      const isFit = (size: number): boolean => isPromising(job, this.bankOf(size), room);
      const size = firstCrossing(isFit, most * (1 - 1e-4), { from, steps: 60, halvings: 12 });
      if (size === undefined) break;
      const bank = proved(this.bankOf(size));
      if (bank) return bank;
    }
    return undefined;
  }

  forHighest(): number {
    return highestPoint((size) => {
      const trial = this.trialOf(size);
      return trial.nominal.ownPowerFactor - driftOf(trial, false);
    }, this.most);
  }

  private trialOf(size: number): BankTrial {
    return new BankTrial(this.job, { branches: this.bankOf(size) });
  }
}

/** About the susceptance that takes the fundamental to a displacement power factor, lagging or leading. */
export function susceptanceFor(job: Job, powerFactor: number, side: "lagging" | "leading"): number {
  const { site, bare, bus } = job;
  // A load alone that doesn't hold its power sags as the bank does, and so counts at its nominal voltage.
  const isMetered = site.loads[0].holdsPower || site.isNetwork || site.existing.length > 0;
  const { re, im } = isMetered
    ? complex(bare().ieee1459.P1, bare().ieee1459.Q1)
    : nominalPower(site, site.loads);
  return (im + (side === "leading" ? 1 : -1) * Math.abs(re) * tangentOf(powerFactor)) / bus.voltage ** 2;
}

/**
 * Returns what scales a lagging plant's bank up until it just reaches the goal's power factor. The cheapest design
 * nearly always lies there, on a surface that a search would otherwise have to feel its way along. tan φ is almost
 * linear in the size, so the secant method needs few steps.
 */
export function scalerToGoal(job: Job): (branches: Branch[]) => Branch[] {
  const wanted = tangentOf(wantedPowerFactor(job.settings) + 1e-10);
  function missOf(branches: readonly Branch[]): number {
    const trial = new BankTrial(job, { branches });
    return tangentOf(creditedPowerFactor(trial.nominal)) - wanted;
  }
  const bare = missOf([]);
  return (branches) => {
    const miss = missOf(branches);
    if (!(miss > 0 && miss < bare)) return branches;
    const larger = (factor: number): Branch[] => branches.map((branch) => scaled(branch, factor));
    const missAt = (factor: number): number => (factor > 1 && factor < 1e4 ? missOf(larger(factor)) : NaN);
    const factor = fallingZero(missAt, [1, miss], secantStep([0, bare], [1, miss]), { precision: 1e-8 });
    return factor ? larger(factor) : branches;
  };
}
