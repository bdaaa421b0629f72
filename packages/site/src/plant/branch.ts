import { sum } from "@cpckit/core";

export type Terminal = "a" | "b" | "c" | "n";

/** Elements in series across the port, in H, F and Ω. For three phases, one phase of a star. */
export interface Branch {
  readonly inductance?: number;
  readonly capacitance?: number;
  /** In series with the reactor. */
  readonly resistance?: number;
  /** Across the reactor and `resistance` together, which makes the branch a high-pass. */
  readonly dampingResistance?: number;
  /** The two lines, or the line and the neutral, that it alone joins. Its values and its nameplate are then its own. */
  readonly between?: readonly [Terminal, Terminal];
  /** The capacitor's nameplate voltage, if it is known; line to line for three phases. */
  readonly ratedVoltage?: number;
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
  const { inductance, capacitance, dampingResistance, between } = branch;
  if (!inductance || reactorQ === undefined) return branch;
  return { inductance, capacitance, resistance: (omega * inductance) / reactorQ, dampingResistance, between };
}

/** The susceptance at ω without losses or damping, which times U² is the output that a catalogue states. */
export function idealSusceptance({ inductance = 0, capacitance = Infinity }: Branch, omega: number): number {
  return 1 / (1 / (omega * capacitance) - omega * inductance);
}

/** The capacitor behind a reactor of X_L/X_C = `detuning` that has the ideal `susceptance` at ω. */
export function detunedBranch(susceptance: number, detuning: number, omega: number): Branch {
  const capacitance = (susceptance * (1 - detuning)) / omega;
  return detuning > 0 ? tunedBranch(capacitance, omega / Math.sqrt(detuning)) : { capacitance };
}

/** The branch of `factor` times the admittance. */
export function scaled(
  { inductance, capacitance, resistance, dampingResistance }: Branch,
  factor: number,
): Branch {
  return {
    inductance: inductance && inductance / factor,
    capacitance: capacitance && capacitance * factor,
    resistance: resistance && resistance / factor,
    dampingResistance: dampingResistance && dampingResistance / factor,
  };
}

/** Single elements first, the capacitor before the inductor, then tuned branches by rising resonance. */
export function inOrder(branches: readonly Branch[]): readonly Branch[] {
  const sorted = branches.toSorted(
    (a, b) => resonanceOf(a) - resonanceOf(b) || Number(!a.capacitance) - Number(!b.capacitance),
  );
  return sorted.every((branch, at) => branch === branches[at]) ? branches : sorted;
}
