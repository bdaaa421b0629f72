import type {
  Assessment,
  Bill,
  Compensation,
  Compensator,
  LoadProfile,
  Method,
  Offer,
  SiteDecomposition,
} from "@cpckit/compensator";
import type { Complex, Step, Warning, Wording } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";

/** An admittance in S, at a frequency in Hz. */
export interface ReportedPoint {
  readonly frequency: number;
  readonly conductance: number;
  readonly susceptance: number;
}

/** Formulas as plain text, or as LaTeX. */
export interface ReportedFormulas {
  readonly admittance?: string;
  readonly conductance?: string;
  readonly susceptance?: string;
  readonly impedance?: string;
  readonly resistance?: string;
  readonly reactance?: string;
  readonly transfer?: string;
  readonly matrix?: readonly (readonly string[])[];
  readonly inductance?: string;
  readonly capacitance?: string;
}

/** In V or A. */
export type Rms = {
  readonly rms: number;
};

/** An element's share of the port's powers. Where one phase stands for three, the powers are totals of the three. */
export interface BranchShare {
  readonly name: string;
  /** In W. */
  readonly activePower: number;
  /** In var. */
  readonly ilioviciIntegral: number;
  readonly voltage: Rms;
  readonly current: Rms;
}

export interface ReportedWindow extends Pick<Decomposition, "frequency" | "powerFactor" | "power"> {
  /** In seconds from the first sample. */
  readonly time: number;
}

/** One interval of a meter's profile. */
export interface MeteredInterval {
  /** Its stamp, as the meter's clock has it: `2026-03-02 14:15`. */
  readonly time: string;
  /** In W. */
  readonly active: number;
  /** In var; positive where the load lags. */
  readonly reactive: number;
}

/** What a meter's profile says of a load. Energies are in J and var·s. */
export interface ProfileSummary {
  /** It is from bills: its intervals are months, and `peak` is the load that a bank is designed for. */
  readonly isMonthly?: boolean;
  readonly intervals: number;
  /** Within the period, but without a reading. */
  readonly missingIntervals: number;
  /** In s. */
  readonly interval: number;
  /** Where the intervals differ: each length in s, and how many have it. */
  readonly lengths?: readonly { readonly interval: number; readonly count: number }[];
  readonly from: string;
  readonly to: string;
  /** Import less export. */
  readonly activeEnergy: number;
  readonly exportedEnergy: number;
  readonly laggingEnergy: number;
  readonly leadingEnergy: number;
  /** Of the active energy that flows either way, and the larger of the two reactive ones. */
  readonly powerFactor: number;
  /** The interval of highest apparent power, among those that draw power. */
  readonly peak: MeteredInterval;
  /** That of the lowest power factor, among those with at least a tenth of the peak's apparent power. */
  readonly worst: MeteredInterval;
}

/** A profile's intervals, for its figures. */
export interface ProfileSeries extends LoadProfile {
  /** In seconds since 1970, by the meter's clock. */
  readonly times: ArrayLike<number>;
}

export interface LayoutBus {
  readonly name: string;
  /** Nominal, in V. */
  readonly voltage: number;
}

/** A cable or a transformer, between two buses by their numbers. */
export interface LayoutLink {
  readonly kind: "cable" | "transformer";
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** In words: its rating or its length. */
  readonly size: string;
}

export interface LayoutLoad {
  readonly name: string;
  readonly bus: number;
  /** In words. */
  readonly size: string;
}

export interface LayoutBank {
  readonly name: string;
  /** Its bus, by name. */
  readonly at?: string;
  /** Of its reactor, in H. */
  readonly inductance?: number;
}

/** What a single-line diagram shows. The first bus is the supply's. */
export interface NetworkLayout {
  readonly buses: readonly LayoutBus[];
  readonly links: readonly LayoutLink[];
  readonly loads: readonly LayoutLoad[];
  /** Those that are there already. */
  readonly banks?: readonly LayoutBank[];
}

export interface ReportedLoad extends SiteDecomposition {
  readonly profile?: ProfileSummary;
  readonly bill?: Bill;
  readonly assessment?: Assessment;
  readonly branches?: readonly BranchShare[];
  readonly trend?: readonly ReportedWindow[];
  readonly derivation?: readonly Step[];
}

export interface ReportedCompensator extends Compensator {
  /** By branch. */
  readonly formula?: readonly ReportedFormulas[];
  readonly latex?: readonly ReportedFormulas[];
  readonly price?: number;
}

export interface ReportedDesign extends Compensation {
  readonly before: ReportedLoad;
  readonly compensator: ReportedCompensator;
  readonly bill?: Bill;
  readonly offers?: readonly Offer[];
  readonly assessment?: Assessment;
  readonly derivation?: readonly Step[];
}

export interface ReportedResonance {
  readonly kind: string;
  /** In Hz. */
  readonly frequency: number;
  readonly quality: number | null;
}

export interface ReportedSensitivity extends ReportedPoint {
  readonly name: string;
}

/** The admittances of three or four terminals in S, at a frequency in Hz. */
export interface ReportedMatrix {
  readonly frequency: number;
  readonly matrix: readonly (readonly Complex[])[];
}

export interface ReportedAdmittance {
  readonly port: readonly string[];
  readonly points?: readonly ReportedPoint[];
  readonly matrices?: readonly ReportedMatrix[];
  readonly derivation?: readonly Step[];
  readonly formula?: ReportedFormulas;
  readonly latex?: ReportedFormulas;
  /** In rad/s. */
  readonly poles?: readonly Complex[];
  readonly zeros?: readonly Complex[];
  readonly resonances?: readonly ReportedResonance[];
  readonly sensitivities?: readonly ReportedSensitivity[];
}

export interface WithWarnings {
  readonly warnings?: readonly Warning[];
}

/** What a report is about. */
export interface Subject {
  /** A decomposition, a compensation or an admittance, as the other packages return them. */
  readonly result: (ReportedLoad | ReportedDesign | ReportedAdmittance) & WithWarnings;
  readonly title?: string;
  /** What the result was computed from, as labels and texts. */
  readonly inputs?: readonly (readonly [string, string])[];
  /** The load's admittance between the harmonics, if it is known, in Hz and siemens. */
  readonly curve?: readonly ReportedPoint[];
  readonly series?: ProfileSeries;
  /** The load is known only by its power, so the components of its current come last. */
  readonly isNameplate?: boolean;
  readonly network?: NetworkLayout;
  /** The methods that take this load, of which alone the report advises any. By default all. */
  readonly methods?: readonly Method[];
  /** What prices are in, where the result has no bill to say it. */
  readonly currency?: string;
  /** Lines for the end of the answer. */
  readonly notes?: readonly string[];
  /** How the report names an option. By default as a program gives it. */
  readonly wording?: Wording;
}
