import type { Case } from "../model/case.js";
import type { PartValues } from "../model/coupling.js";
import type { Tolerance } from "../model/options.js";
import type { SourceImpedance } from "../model/plant.js";
import { BranchImpedance } from "../model/reactances.js";

/**
 * A place in the envelope, as shares from 0 to 1: the grid from weakest to strongest, and then for each branch
 * its reactor and its capacitor from the lowest value to the highest.
 */
export type Point = Float64Array;
export const STRENGTH = 0;
export const reactorOf = (branch: number): number => 1 + 2 * branch;
export const capacitorOf = (branch: number): number => 2 + 2 * branch;

/** A case's branches and grid, at one place of the envelope at a time. They start at their nominal values. */
export class Position implements PartValues {
  readonly branches: readonly BranchImpedance[];
  extraResistance = 0;
  extraReactance = 0;
  /** From the weakest to the strongest. The impedance runs straight from each to the next. */
  readonly grids: readonly SourceImpedance[];
  /** A reactance is its nominal value times start + span · share. So a branch's impedance is straight in both. */
  readonly inductiveStart: number = 0;
  readonly inductiveSpan: number = 0;
  readonly capacitiveStart: number = 0;
  readonly capacitiveSpan: number = 0;

  /** By branch: the coordinate that moves its reactor. */
  readonly reactorSides: readonly number[];

  /**
   * For a measure of one order, an undamped branch is one reactance. Its two parts drifting together then give all
   * that they can apart, and with `isOneOrder` the capacitor's coordinate moves both.
   */
  constructor(
    readonly of: Case,
    { inductance, capacitance }: Tolerance,
    omega: number,
    isOneOrder = false,
  ) {
    this.grids = of.point.gridRange;
    this.branches = of.members.map(({ branch, bus }) => new BranchImpedance(branch, bus, omega));
    this.inductiveStart = 1 + inductance[0];
    this.inductiveSpan = inductance[1] - inductance[0];
    this.capacitiveStart = 1 / (1 + capacitance[0]);
    this.capacitiveSpan = 1 / (1 + capacitance[1]) - this.capacitiveStart;
    this.reactorSides = this.branches.map(({ damping, nominalCapacitive }, at) =>
      isOneOrder && damping === 0 && nominalCapacitive * this.capacitiveSpan !== 0
        ? capacitorOf(at)
        : reactorOf(at),
    );
  }

  get size(): number {
    return 1 + 2 * this.branches.length;
  }

  /** Whether anything moves along a coordinate. */
  varies(coordinate: number): boolean {
    if (coordinate === STRENGTH) return this.grids.length > 1;
    const at = (coordinate - 1) >> 1;
    const { nominalInductive, nominalCapacitive } = this.branches[at];
    if (coordinate === capacitorOf(at)) return nominalCapacitive * this.capacitiveSpan !== 0;
    return coordinate === this.reactorSides[at] && nominalInductive * this.inductiveSpan !== 0;
  }

  /** The index of the grid from which the impedance runs to the next, at a strength. */
  stretchAt(strength: number): number {
    return Math.max(0, Math.min(Math.floor(strength * (this.grids.length - 1)), this.grids.length - 2));
  }

  moveTo(point: Point): void {
    const { grids, branches } = this;
    if (grids.length > 1) {
      const stretch = this.stretchAt(point[STRENGTH]);
      const share = point[STRENGTH] * (grids.length - 1) - stretch;
      const from = grids[stretch];
      const to = grids[stretch + 1];
      const nominal = this.of.point.grids[0];
      this.extraResistance = from.resistance - nominal.resistance + share * (to.resistance - from.resistance);
      this.extraReactance = from.reactance - nominal.reactance + share * (to.reactance - from.reactance);
    }
    for (let at = 0; at < branches.length; at++) {
      const branch = branches[at];
      branch.inductive =
        branch.nominalInductive * (this.inductiveStart + this.inductiveSpan * point[this.reactorSides[at]]);
      branch.capacitive =
        branch.nominalCapacitive * (this.capacitiveStart + this.capacitiveSpan * point[capacitorOf(at)]);
    }
  }
}
