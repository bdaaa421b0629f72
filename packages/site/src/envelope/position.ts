import { nominalValues, type Case } from "../cases/case.js";
import type { Tolerance } from "../cases/equipment.js";
import type { PartValues } from "../model/coupling-solver.js";
import type { BranchImpedance } from "../plant/branch-impedance.js";
import type { SourceImpedance } from "../plant/plant.js";

/**
 * A place in the envelope, as shares from 0 to 1: the grid from weakest to strongest, then for each branch its reactor
 * and its capacitor from the lowest value to the highest, and last the size of each shunt that has several.
 */
export type Point = Float64Array;
export const STRENGTH = 0;
export const reactorOf = (branch: number): number => 1 + 2 * branch;
export const capacitorOf = (branch: number): number => 2 + 2 * branch;

/** The coordinates of a point that move together. */
export type Axis = readonly number[];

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
  /** By branch: the coordinate of its size, or −1 if it has only one. */
  readonly sizeSides: readonly number[];
  readonly dimension: number;
  /** A search asks one position for many measures in a row, and all of them go along these axes. */
  roughAxes?: readonly Axis[];

  /**
   * For a measure of one order, an undamped branch is one reactance. Its two parts drifting together then give all
   * that they can apart, and with `isOneOrder` the capacitor's coordinate moves both.
   */
  constructor(
    readonly of: Case,
    { inductance, capacitance }: Tolerance,
    isOneOrder = false,
  ) {
    this.grids = of.point.source.gridRange;
    this.branches = nominalValues(of.point.site, of.shunts).branches;
    let dimension = 1 + 2 * of.shunts.length;
    this.sizeSides = of.shunts.map(({ sizes }) => (sizes.length > 1 ? dimension++ : -1));
    this.dimension = dimension;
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

  /** Whether a coordinate is a size, which has only some of the values between its ends. */
  isSize(coordinate: number): boolean {
    return coordinate > 2 * this.branches.length;
  }

  /** The shares along a size's coordinate that its shunt can have, rising. */
  stopsAlong(coordinate: number): number[] {
    const { sizes } = this.of.shunts[this.sizeSides.indexOf(coordinate)];
    return sizes.map((size) => (size - sizes[0]) / (sizes[sizes.length - 1] - sizes[0]));
  }

  /** A branch's size at a share of its range, whether it can have that or not. */
  sizeAt(branch: number, share: number): number {
    const { sizes } = this.of.shunts[branch];
    return sizes[0] + share * (sizes[sizes.length - 1] - sizes[0]);
  }

  /** Whether anything moves along a coordinate. */
  varies(coordinate: number): boolean {
    if (coordinate === STRENGTH) return this.grids.length > 1;
    if (this.isSize(coordinate)) return true;
    const at = (coordinate - 1) >> 1;
    const { nominalInductive, nominalCapacitive } = this.branches[at];
    if (coordinate === capacitorOf(at)) return nominalCapacitive * this.capacitiveSpan !== 0;
    return coordinate === this.reactorSides[at] && nominalInductive * this.inductiveSpan !== 0;
  }

  /** The index of the grid from which the impedance runs to the next, at a strength. */
  stretchAt(strength: number): number {
    return Math.max(0, Math.min(Math.floor(strength * (this.grids.length - 1)), this.grids.length - 2));
  }

  /** Each size goes to the nearest that its shunt can have. */
  moveTo(point: Point): void {
    const { grids, branches } = this;
    if (grids.length > 1) {
      const stretch = this.stretchAt(point[STRENGTH]);
      const share = point[STRENGTH] * (grids.length - 1) - stretch;
      const from = grids[stretch];
      const to = grids[stretch + 1];
      const nominal = this.of.point.source.grids[0];
      this.extraResistance = from.resistance - nominal.resistance + share * (to.resistance - from.resistance);
      this.extraReactance = from.reactance - nominal.reactance + share * (to.reactance - from.reactance);
    }
    for (let at = 0; at < branches.length; at++) {
      const branch = branches[at];
      branch.inductive =
        branch.nominalInductive * (this.inductiveStart + this.inductiveSpan * point[this.reactorSides[at]]);
      branch.capacitive =
        branch.nominalCapacitive * (this.capacitiveStart + this.capacitiveSpan * point[capacitorOf(at)]);
      if (this.sizeSides[at] >= 0) {
        const { sizes } = this.of.shunts[at];
        branch.size = sizes[nearestIn(sizes, this.sizeAt(at, point[this.sizeSides[at]]))];
      }
    }
  }
}

/** The place of the nearest among rising values. */
export function nearestIn(values: readonly number[], wanted: number): number {
  let low = 0;
  for (let high = values.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (values[middle] + values[middle + 1] >= 2 * wanted) high = middle;
    else low = middle + 1;
  }
  return low;
}
