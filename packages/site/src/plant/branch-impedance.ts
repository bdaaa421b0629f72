import { add, complex, CpckitError, divide, magnitude, option, say, type Complex } from "@cpckit/core";
import type { Branch } from "./branch.js";

/** A capacitor blocks DC as it does a wave this slow. */
export const SLOWEST_ORDER = 1e-100;

/** A branch as its reactances at the fundamental, which may drift. It allocates nothing, since a search asks it millions of times. */
export class BranchImpedance {
  // A field that starts as a number is stored as one, and not as an object.
  readonly nominalInductive: number = 0;
  readonly nominalCapacitive: number = 0;
  readonly resistance: number = 0;
  /** The damping resistor's conductance. */
  readonly damping: number = 0;
  inductive = 0;
  capacitive = 0;
  /** So many of it stand side by side. Its impedance is that of one. */
  size = 1;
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

  /** Z = Zₐ/(1 + Zₐ/R_d) − jX_C/n, where the reactor's arm has Zₐ = R + jnX_L. */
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

  admittanceAt(order: number): Complex {
    this.respond(order);
    return divide(complex(this.size), this);
  }
}

export function inductorAcrossDc(): CpckitError {
  return new CpckitError(
    say`This needs a shunt inductor, which would short the supply's DC term. Use ${option("method", "best")} or full, which put a capacitor before it. If the DC is a probe's offset, use ${option("removeDc", "true")}.`,
  );
}

/** The admittance of branches side by side at `omega`. One that shorts the port there is refused. */
export function admittanceOf(branches: readonly Branch[], omega: number): Complex {
  return branches.reduce((total, branch) => {
    if (omega === 0 && branch.capacitance) return total;
    if (omega === 0 && !branch.resistance) throw inductorAcrossDc();
    const own = new BranchImpedance(branch, 0, omega || 1);
    const admittance = own.admittanceAt(Math.sign(omega));
    if (omega > 0 && !(magnitude(own) > 1e-13 * own.inductive))
      throw new CpckitError(
        say`A lossless branch is tuned exactly to a harmonic, and shorts it. Detune it, or give ${option("reactorQ")}.`,
      );
    return add(total, admittance);
  }, complex(0));
}
