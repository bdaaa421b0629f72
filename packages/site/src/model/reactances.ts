import type { Branch } from "./branch.js";

/** A capacitor blocks DC as it does a wave this slow. */
export const SLOWEST_ORDER = 1e-100;

/** A branch as its reactances at the fundamental, which may drift: the twin of `branchResponse` that allocates nothing. */
export class BranchImpedance {
  // A field that starts as a number is stored as one, and not as an object.
  readonly nominalInductive: number = 0;
  readonly nominalCapacitive: number = 0;
  readonly resistance: number = 0;
  /** The damping resistor's conductance. */
  readonly damping: number = 0;
  inductive = 0;
  capacitive = 0;
  /** After `respond`: the impedance, and the square of the share of the current that the reactor takes. */
  re = 0;
  im = 0;
  reactorSquare = 1;

  constructor(
    { inductance = 0, capacitance, resistance = 0, dampingResistance }: Branch,
    readonly bus: number,
    omega: number,
  ) {
    this.inductive = this.nominalInductive = omega * inductance;
    this.capacitive = this.nominalCapacitive = capacitance ? 1 / (omega * capacitance) : 0;
    this.resistance = resistance;
    this.damping = dampingResistance ? 1 / dampingResistance : 0;
  }

  respond(order: number): void {
    const { resistance, damping } = this;
    const inductive = order * this.inductive;
    const capacitive = this.capacitive && this.capacitive / (order || SLOWEST_ORDER);
    if (damping === 0) {
      this.re = resistance;
      // A lossless branch in exact tune is as near to a short as rounding allows, and no division by zero.
      this.im = inductive - capacitive || 1e-16 * this.inductive;
      return;
    }
    const real = 1 + resistance * damping;
    this.reactorSquare = 1 / (real * real + (inductive * damping) ** 2);
    this.re = (resistance * real + inductive * inductive * damping) * this.reactorSquare;
    this.im = inductive * this.reactorSquare - capacitive;
  }
}
