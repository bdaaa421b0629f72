import type { Branch } from "@cpckit/site";

/** IEC 60831-1 lets a capacitor draw 1.3 times its current, and have 15 % more capacitance. */
const THERMAL_FACTOR = 1.5;
/** Makers of capacitors ask for a gG fuse of 1.6 to 1.8 times the current. */
const FUSE_FACTOR = 1.6;
const FUSES = [
  2, 4, 6, 10, 16, 20, 25, 32, 40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250,
];

/** The least ratings up to 1 kV, in A, for a stage of this `rated` current that draws `worst` in the envelope. */
export function switchgearFor(
  rated: number,
  worst: number,
): { contactor: number; fuse: number; cable: number } {
  const thermal = Math.max(THERMAL_FACTOR * rated, worst);
  const least = Math.max(FUSE_FACTOR * rated, worst);
  return { contactor: thermal, fuse: FUSES.find((size) => size >= least) ?? least, cable: thermal };
}

export interface Closing {
  /** The bus's peak voltage to the star point, in V. */
  readonly crest: number;
  readonly omega: number;
  /** The supply's, in H. */
  readonly sourceInductance: number;
  /** The output of the stages that are in, over this one's. */
  readonly others: number;
}

/**
 * A bound on the peak current when a discharged stage closes, with no losses; Infinity where only the wiring limits it.
 * With k times its output in, at the capacitors' crest Û_C, three currents add up: the steady ωCÛ_C, the swing against
 * the other stages, Û_C·√(C/L)·k/(1 + k), and the whole bank's against the supply, Û_C·√(C/(L + (1 + k)L_s))/(1 + k).
 */
export function inrushOf(
  { inductance = 0, capacitance = 0, dampingResistance = Infinity }: Branch,
  { crest, omega, sourceInductance, others }: Closing,
): number {
  const whole = inductance + (1 + others) * sourceInductance;
  const charged = crest / Math.abs(1 - omega ** 2 * whole * capacitance);
  const between = others > 0 ? others * Math.sqrt(capacitance / inductance) : 0;
  const swings = (between + Math.sqrt(capacitance / whole)) / (1 + others);
  return charged * (omega * capacitance + swings) + crest / dampingResistance;
}
