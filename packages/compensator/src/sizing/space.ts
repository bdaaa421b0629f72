import type { Branch } from "@cpckit/site";
import { hasDc, isInductive, withLosses } from "@cpckit/site/internal";
import type { Job } from "../job/job.js";
import { CAPACITOR, INDUCTOR, shape, toBranch } from "../synthesis/columns.js";
import { orderIn } from "../synthesis/margin.js";
import type { Structure } from "../synthesis/structure.js";
import { nonActiveSusceptanceOf, scalerToGoal, susceptanceFor } from "./fixed-size.js";
import { slotsOf, type Slot } from "./slots.js";

/** A damping resistor is from this many to that many times √(L/C). */
const [HEAVIEST_DAMPING, LIGHTEST_DAMPING] = [0.5, 100];
/** The price leaves a resistor out, so a search would burn any power in it. It may take this share of the output. */
const MOST_DAMPING_LOSS = 0.02;

/** How many numbers describe a branch in this slot: its position, its size, and a high-pass's damping. */
export const widthOf = ({ isHighPass }: Slot): number => (isHighPass ? 3 : 2);

/**
 * Maps the unit cube onto compensators. A point holds the numbers of each tuned branch, and then the sizes of the
 * capacitor and the inductor. A size is a susceptance at the fundamental.
 */
export class Space {
  readonly slots: readonly Slot[];
  readonly allowsInductor: boolean;
  private readonly largest: number;
  private readonly smallest: number;
  private readonly toGoal?: (branches: Branch[]) => Branch[];

  constructor(private readonly job: Job) {
    const { site, settings } = job;
    const isBank = !site.isStiff && isInductive(site);
    const capped = Math.min(settings.maxRating, 20) * nonActiveSusceptanceOf(job);
    // Nobody builds a token branch, which would keep the rule on the lowest tuning in its letter alone.
    this.smallest = isBank ? 0.02 : 1e-7;
    this.slots = slotsOf(site, settings);
    this.allowsInductor = !hasDc(site) && !isBank;
    this.largest = isBank
      ? Math.min(capped, 1.01 * susceptanceFor(job, settings.aims.leadingPowerFactor, "leading"))
      : capped;
    if (isBank && settings.goal?.powerFactor) this.toGoal = scalerToGoal(job);
  }

  /** Where the numbers of the tuned branch with this index begin. */
  offsetOf({ gaps }: Structure, index = gaps.length): number {
    return gaps.slice(0, index).reduce((total, gap) => total + widthOf(this.slots[gap]), 0);
  }

  dimensionOf(structure: Structure): number {
    return this.offsetOf(structure) + Number(structure.capacitor) + Number(structure.inductor);
  }

  branchesOf({ capacitor, inductor, gaps }: Structure, point: readonly number[]): Branch[] {
    const branches: Branch[] = [];
    let at = 0;
    for (const gap of gaps) {
      const slot = this.slots[gap];
      const tuning = orderIn(slot, point[at]);
      const branch = this.branchOf(tuning, point[at + 1]);
      branches.push(slot.isHighPass ? damped(branch, tuning, point[at + 2]) : branch);
      at += widthOf(slot);
    }
    if (capacitor) branches.push(this.branchOf(CAPACITOR, point[at++]));
    if (inductor) branches.push(this.branchOf(INDUCTOR, point[at]));
    return this.toGoal?.(branches) ?? branches;
  }

  private branchOf(resonance: number, size: number): Branch {
    const omega = this.job.site.omega;
    // The cube gives small branches their due.
    const susceptance = this.largest * (size ** 3 + this.smallest);
    return withLosses(
      toBranch(resonance, susceptance / Math.abs(shape(resonance, 1)), omega),
      omega,
      this.job.settings.reactorQ,
    );
  }
}

/** With R = m·√(L/C) and the tuning ν, the resistor burns about 1/(mν³) of the branch's output. */
function damped(
  { inductance = 0, capacitance = 0, resistance }: Branch,
  tuning: number,
  share: number,
): Branch {
  const heaviest = Math.max(HEAVIEST_DAMPING, 1 / (MOST_DAMPING_LOSS * tuning ** 3));
  const dampingResistance =
    heaviest * (LIGHTEST_DAMPING / heaviest) ** share * Math.sqrt(inductance / capacitance);
  return { inductance, capacitance, resistance, dampingResistance };
}
