import type { Phasor, Warning } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { Branch } from "./branch.js";
import type { CompensatorOptions, Method, Tolerance } from "./options.js";

/** What one part bears at nominal values. Voltages are across the part, DC included. */
export interface Rating {
  readonly voltage: { readonly rms: number; readonly peak: number };
  /** `worst` is the rms value at the worst corner of the tolerances and grids. */
  readonly current: { readonly rms: number; readonly worst: number };
  /** Rms voltage times rms current, without DC, for all phases together. */
  readonly reactivePower: number;
}

export interface CapacitorRating extends Rating {
  /** For three phases: each of three capacitors in delta that do the same. */
  readonly deltaCapacitance?: number;
  /** The bank to order, or the one that was given: line to line, and for all phases together. */
  readonly nameplate: { readonly voltage: number; readonly reactivePower: number };
  /** Shares of the nameplate at the worst corner. IEEE 18 allows 1.1, 1.2, 1.35 and 1.35. */
  readonly duty: {
    readonly voltage: number;
    readonly peakVoltage: number;
    readonly current: number;
    readonly reactivePower: number;
  };
}

export interface RatedBranch extends Omit<Branch, "ratedVoltage"> {
  /** In Hz. */
  readonly resonance?: number;
  readonly ratings: { readonly inductor?: Rating; readonly capacitor?: CapacitorRating };
}

/** The current that an active filter draws from the port. */
export interface ActiveFilter {
  readonly components: NonNullable<CompensatorOptions["components"]>;
  readonly reference: readonly (Phasor & { readonly order: number })[];
  readonly current: { readonly rms: number; readonly peak: number };
}

export interface Compensator extends Partial<ActiveFilter> {
  readonly method: Method;
  readonly elementCount: number;
  readonly branches: readonly RatedBranch[];
  /** The sum of the parts' `reactivePower`, or an active filter's apparent power. */
  readonly totalRating: number;
  /** In watts, for all phases. */
  readonly losses: number;
}

/** A combination of the parts' extreme values and a grid. */
export interface Corner {
  /** By branch: each part's deviation from its nominal value, as a fraction. */
  readonly deviations: readonly { readonly inductance?: number; readonly capacitance?: number }[];
  /** `null` on a stiff supply. */
  readonly shortCircuitPower: number | null;
}

/** A limit and the worst value at any corner. Voltages are shares of U₁, and currents of the demand current. */
export interface LimitCheck {
  readonly quantity: "voltage" | "voltageThd" | "current" | "tdd" | "amplification";
  readonly order?: number;
  readonly value: number;
  readonly limit: number;
  readonly corner: Corner;
}

export interface Limits {
  readonly standard: "ieee519" | "en50160";
  readonly met: boolean;
  /** In amperes, on the nominal grid. */
  readonly demandCurrent: number;
  /** The checks that fail, the worst first. */
  readonly violations: readonly LimitCheck[];
  readonly checks: readonly LimitCheck[];
}

/** A peak of the impedance that the point of connection has, in Hz and Ω. */
export interface ParallelResonance {
  readonly frequency: number;
  readonly order: number;
  readonly impedance: number;
}

export interface GridView {
  readonly shortCircuitPower: number;
  /** By how much the compensator raises the rms voltage, as a fraction. */
  readonly voltageRise: number;
  readonly resonances: {
    readonly before: readonly ParallelResonance[];
    readonly after: readonly ParallelResonance[];
  };
  /** |Z| from the point of connection, in Ω per phase. */
  readonly scan: readonly { readonly frequency: number; readonly before: number; readonly after: number }[];
}

export interface Summary {
  readonly elementCount: number;
  readonly powerFactor: number | null;
  readonly totalRating: number;
}

export interface Compensation {
  readonly before: Decomposition;
  /** Computed by connecting the listed elements to the load. */
  readonly after: Decomposition;
  readonly compensator: Compensator;
  /** For `best`: the best design within each number of elements. */
  readonly steps?: readonly (Summary & { readonly maxElements: number; readonly meetsGoal?: boolean })[];
  /** Where no method was named: those that have a solution. */
  readonly alternatives?: readonly (Summary & { readonly method: Method })[];
  /** With `series`: the design before it was rounded. */
  readonly unrounded?: Summary;
  /** The lowest power factor within the parts' tolerances. */
  readonly tolerance?: Tolerance & { readonly worstPowerFactor: number };
  readonly goal?: {
    readonly met: boolean;
    readonly powerFactor: number | null;
    readonly advice: readonly string[];
  };
  readonly limits?: Limits;
  readonly grid?: GridView;
  readonly warnings: readonly Warning[];
}
