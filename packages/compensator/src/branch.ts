import { add, complex, CpckitError, divide, sum, type Complex } from "@cpckit/core";

/** Elements in series across the port, in H, F and Ω. For three phases, one phase of a star. */
export interface Branch {
  readonly inductance?: number;
  readonly capacitance?: number;
  readonly resistance?: number;
  /** The capacitor's nameplate voltage, if it is known; line to line for three phases. */
  readonly ratedVoltage?: number;
}

export function branchAdmittance(
  { inductance = 0, capacitance, resistance = 0 }: Branch,
  omega: number,
): Complex {
  if (omega === 0 && capacitance) return complex(0);
  const impedance = complex(resistance, omega * inductance - (capacitance ? 1 / (omega * capacitance) : 0));
  if (Math.hypot(impedance.re, impedance.im) > 1e-13 * omega * inductance)
    return divide(complex(1), impedance);
  throw omega === 0
    ? inductorAcrossDc()
    : new CpckitError(
        "A lossless branch is tuned exactly to a harmonic, and shorts it. Detune it, or give reactorQ.",
      );
}

export function inductorAcrossDc(): CpckitError {
  return new CpckitError(
    "This needs a shunt inductor, which would short the supply's DC term. Use --method best or full, which put a capacitor " +
      "before it. If the DC is a probe's offset, use --remove-dc.",
  );
}

export function shuntAdmittance(branches: readonly Branch[], omega: number): Complex {
  return branches.reduce((total, branch) => add(total, branchAdmittance(branch, omega)), complex(0));
}

/** The series resonance in rad/s, or 0 for a single element. */
export function resonanceOf({ inductance, capacitance }: Branch): number {
  return inductance && capacitance ? 1 / Math.sqrt(inductance * capacitance) : 0;
}

export const elementCount = (branches: readonly Branch[]): number =>
  sum(branches, ({ inductance, capacitance }) => (inductance ? 1 : 0) + (capacitance ? 1 : 0));

/** The capacitor or inductor with the susceptance `susceptance` at ω. */
export function singleElement(susceptance: number, omega: number): Branch {
  return susceptance > 0 ? { capacitance: susceptance / omega } : { inductance: -1 / (susceptance * omega) };
}

export function tunedBranch(capacitance: number, resonance: number): Branch {
  return { inductance: 1 / (resonance * resonance * capacitance), capacitance };
}

/** A reactor of quality Q has the resistance ωL/Q at every order, ω being the fundamental. */
export function withLosses(branch: Branch, omega: number, reactorQ: number | undefined): Branch {
  const { inductance, capacitance } = branch;
  if (!inductance || reactorQ === undefined) return branch;
  const resistance = (omega * inductance) / reactorQ;
  return capacitance ? { inductance, capacitance, resistance } : { inductance, resistance };
}

/** Single elements first, the capacitor before the inductor, then tuned branches by rising resonance. */
export function inOrder(branches: readonly Branch[]): Branch[] {
  return [...branches].sort(
    (a, b) => resonanceOf(a) - resonanceOf(b) || Number(!a.capacitance) - Number(!b.capacitance),
  );
}
