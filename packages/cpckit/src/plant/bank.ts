import type { Branch } from "@cpckit/compensator";
import type { ReadStudy } from "../study/read.js";

/** The study's own bank as values: C = Q/(ωU²) from a nameplate, and L = p/(ω²C) from a detuning. */
export function bankOf({ compensator, fault }: ReadStudy, frequency: number): Branch[] | undefined {
  const omega = 2 * Math.PI * frequency;
  return compensator?.branches?.map(({ reactivePower, detuning, ...branch }, index) => {
    const refuse = (key: string, cause: string): never => {
      throw fault(["compensator", "branches", index, key], cause);
    };
    if (reactivePower && branch.capacitance) refuse("reactivePower", "Give this or capacitance, not both.");
    if (detuning && branch.inductance) refuse("detuning", "Give this or inductance, not both.");
    const rated =
      reactivePower &&
      (branch.ratedVoltage ??
        refuse("reactivePower", "This needs ratedVoltage, the voltage at which the nameplate states it."));
    const capacitance = reactivePower && rated ? reactivePower / (omega * rated ** 2) : branch.capacitance;
    if (!capacitance && (detuning || !branch.inductance))
      refuse("capacitance", "The branch needs a capacitance, or reactivePower with ratedVoltage.");
    return {
      ...branch,
      capacitance,
      inductance: detuning && capacitance ? detuning / (omega ** 2 * capacitance) : branch.inductance,
    };
  });
}
