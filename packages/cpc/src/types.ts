import type { Phasor } from "@cpckit/core";

/** The voltage across a load and the current into it, by harmonic order. Order 0 is DC. */
export interface Spectrum {
  /** The fundamental, in Hz. */
  readonly frequency: number;
  readonly harmonics: readonly {
    readonly order: number;
    readonly voltage: Phasor;
    readonly current: Phasor;
  }[];
  /** What the harmonics leave of a measurement: its rms voltage and current, and their mean product. */
  readonly residual?: { readonly voltage: number; readonly current: number; readonly activePower: number };
}

/** One value for each component of the current. `reactive` is `iliovici` and `scatteredReactive` together. */
export interface Components<Value = number> {
  readonly active: Value;
  readonly scatteredActive: Value;
  readonly reactive: Value;
  readonly iliovici: Value;
  readonly scatteredReactive: Value;
  readonly generated: Value;
}

export interface Harmonic {
  readonly order: number;
  readonly voltage: Phasor;
  readonly current: Phasor;
  /** `null` at an order that does not count, where I/U is no admittance. */
  readonly conductance: number | null;
  readonly susceptance: number | null;
  readonly activePower: number;
  readonly reactivePower: number;
}

export type LoadClass = `${"passive" | "active"}-${"inductive" | "capacitive" | "resistive"}`;

/**
 * In SI units, with ratios as fractions and `null` for what is undefined. For three phases, voltages are line
 * to line, currents per line, powers in total and admittances per phase in star.
 */
export interface Decomposition {
  readonly frequency: number;
  readonly phases: 1 | 3;
  /** P/S, signed as P is. */
  readonly powerFactor: number | null;
  readonly displacementPowerFactor: number | null;
  /** |P|/√(P² + D_s² + D_h²), the most that a lossless shunt reaches on a linear load. */
  readonly powerFactorCeiling: number | null;
  readonly loadClass: LoadClass;
  readonly voltage: { readonly rms: number; readonly thd: number | null };
  readonly current: Components & { readonly rms: number; readonly thd: number | null };
  /** ‖u‖ times each current. Only `active` has a sign. */
  readonly power: Components & { readonly apparent: number };
  /** Gₑ = P/‖u‖² and Bₑ = ΣnBₙUₙ²/Σn²Uₙ². */
  readonly equivalent: { readonly conductance: number; readonly susceptance: number };
  /** Q_I = (1/2π)∮u di = ΣnQₙ. Positive for an inductive load. */
  readonly ilioviciIntegral: number;
  readonly budeanu: { readonly reactive: number; readonly distortion: number };
  readonly fryze: { readonly reactive: number };
  readonly cpt: { readonly reactive: number; readonly void: number };
  readonly ieee1459: Readonly<Record<"S1" | "P1" | "Q1" | "PH" | "SN" | "DI" | "DV" | "SH" | "N", number>>;
  readonly harmonics: readonly Harmonic[];
}
