import type { Complex, Phasor, Warning } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { Branch } from "./branch.js";
import type { CompensatorOptions, Method, Tolerance } from "./options.js";
import type { Connection } from "./plant.js";
import type { Specification } from "./specification.js";

/** Line to line, in V. */
export interface BusVoltage {
  readonly name: string;
  readonly voltage: { readonly rms: number; readonly thd: number };
}

export interface SiteDecomposition extends Decomposition {
  /** For a network. */
  readonly buses?: readonly BusVoltage[];
}

export type PartVoltage = {
  /** In V. */
  readonly rms: number;
  /** In V. */
  readonly peak: number;
};

export type PartCurrent = {
  /** In A. */
  readonly rms: number;
  /** The largest rms value in the envelope, with the supply high, in A. */
  readonly worst: number;
};

/** What one part bears at nominal values. Voltages are across the part, DC included. */
export interface Rating {
  readonly voltage: PartVoltage;
  readonly current: PartCurrent;
  /** Rms voltage times rms current, without DC, for all phases together, in var. */
  readonly reactivePower: number;
}

export type Nameplate = {
  /** Line to line, in V. */
  readonly voltage: number;
  /** The capacitor's own at that voltage, for all phases together, in var. */
  readonly reactivePower: number;
};

/** The largest shares of a capacitor's nameplate in the envelope. IEEE 18 allows 1.1, 1.2, 1.35 and 1.35. */
export type Duty = {
  readonly voltage: number;
  readonly peakVoltage: number;
  readonly current: number;
  readonly reactivePower: number;
};

export interface CapacitorRating extends Rating {
  /** For three phases: each of three capacitors in delta that do the same, in F. */
  readonly deltaCapacitance?: number;
  /** The bank to order, or the one that was given. */
  readonly nameplate: Nameplate;
  /** The most that was found. */
  readonly duty: Duty;
  /** What is proved not to be exceeded anywhere in the envelope, or `null` if no finite bound was found. */
  readonly dutyBound?: Duty | null;
}

/** What a damping resistor burns, for all phases together, in W. */
export interface ResistorRating {
  readonly power: number;
  /** The most in the envelope, with the supply high. */
  readonly worstPower: number;
}

export type BranchRatings = {
  readonly inductor?: Rating;
  readonly capacitor?: CapacitorRating;
  readonly resistor?: ResistorRating;
};

export interface RatedBranch extends Omit<Branch, "ratedVoltage"> {
  /** In Hz. */
  readonly resonance?: number;
  /** X_L/X_C at the fundamental. */
  readonly detuning?: number;
  /** The reactive power that it gives at the supply's voltage, without losses, in var. Negative if it is inductive. */
  readonly output: number;
  readonly ratings: BranchRatings;
  /** For a stage: whether it is in at the highest load, which `after` is for. */
  readonly isSwitchedIn?: boolean;
}

/** A bank that is there already: beside the new one, or if it is retired, as the site is today. */
export interface RatedExisting extends RatedBranch {
  readonly name: string;
  /** In a network: its bus. */
  readonly at?: string;
  readonly isRetired: boolean;
}

export interface HarmonicCurrent extends Phasor {
  readonly order: number;
}

export type FilterCurrent = {
  /** In A. */
  readonly rms: number;
  /** In A. */
  readonly peak: number;
};

/** The current that an active filter draws from the port. */
export interface ActiveFilter {
  readonly components: NonNullable<CompensatorOptions["components"]>;
  readonly reference: readonly HarmonicCurrent[];
  /** For three lines: the rms value of all three, and the highest peak. */
  readonly current: FilterCurrent;
  /** For three lines that are known each. `reference` is then that of line a. */
  readonly lines?: readonly FilterLine[];
}

export interface FilterLine extends Pick<ActiveFilter, "reference" | "current"> {
  readonly name: string;
}

/** The next size of a catalogue's bank with the same detuning, which meets the goal too. */
export interface CatalogueSize {
  /** In var, at the supply's voltage. */
  readonly output: number;
  readonly powerFactor: number;
  /** The least nameplate voltage of its capacitors, line to line, in V. */
  readonly ratedVoltage: number;
}

/** It switches in the fewest steps that reach `powerFactor`, and never so many that the plant leads too far. */
export interface Controller {
  /** The smallest stage's output, in var. */
  readonly step: number;
  /** How many different totals the stages give. */
  readonly steps: number;
  readonly powerFactor: number;
  readonly leadingPowerFactor: number;
  /** What a stage gives at its bus's real voltage, over its output, where the load holds its power. */
  readonly outputFactor?: number;
  /** The output of the old banks that are in the profile, and go. */
  readonly retiredOutput?: number;
}

/** The lagging reactive energy beyond the goal, in var·s. */
export interface ExcessEnergy {
  readonly before: number;
  readonly after: number;
}

/** What an automatic bank does over a profile. A load without one counts as ten intervals, and has no energies. */
export interface ProfileOutcome {
  readonly intervals: number;
  readonly intervalsBelowGoal: number;
  /** The lowest lagging displacement power factor that is left. */
  readonly lowestPowerFactor: number;
  readonly excessReactiveEnergy?: ExcessEnergy;
  /** Over 365 days, in the tariff's currency. */
  readonly yearlySaving?: number;
}

export interface Compensator extends Partial<ActiveFilter> {
  readonly method: Method;
  /** Inductors and capacitors. */
  readonly elementCount: number;
  readonly branches: readonly RatedBranch[];
  /** The nominal voltage of its bus, at which each `output` is stated, line to line, in V. */
  readonly supplyVoltage: number;
  /** The sum of the parts' `reactivePower`, or an active filter's apparent power. */
  readonly totalRating: number;
  /** In watts, for all phases. */
  readonly losses: number;
  readonly catalogueSize?: CatalogueSize;
  /** For a bank whose branches are stages. */
  readonly controller?: Controller;
  /** For a symmetrical bank of capacitors on the mains. */
  readonly specification?: Specification;
  /** For a symmetrical bank on three phases. Its values are those of a star in any case. */
  readonly connection?: Connection;
  /** In a network: its bus. */
  readonly at?: string;
  /** The names of the old banks that must go. */
  readonly retire?: readonly string[];
  /** The scenarios in which an interlock must take out all capacitors. */
  readonly blockedIn?: readonly string[];
  /** Why a design has to `retire`, needs an `interlock`, or has `no-stages`. */
  readonly reasons?: readonly Warning[];
}

/** How far a branch's parts are from their nominal values, as fractions. */
export type Deviation = {
  readonly inductance?: number;
  readonly capacitance?: number;
};

/** A place in the envelope: the parts' values, the grid and the load. It may lie between the extremes. */
export interface Corner {
  /** By branch. */
  readonly deviations: readonly Deviation[];
  /** By name, for the old banks that are in. */
  readonly existing?: Readonly<Record<string, Deviation>>;
  /** The supply's, in VA; `null` if it is stiff, or a generator runs. */
  readonly shortCircuitPower: number | null;
  readonly load: "on" | "off";
  /** For a part of the load: the share of its harmonic currents that it draws. */
  readonly loadShare?: number;
  /** For an automatic bank: what is switched in, in var. Its stages count as one branch. */
  readonly output?: number;
  /** All this in words. */
  readonly description: string;
}

/** A limit and the worst value in the envelope. Voltages are shares of U₁, and currents of the demand current. */
export interface LimitCheck {
  readonly quantity: "voltage" | "voltageThd" | "current" | "tdd" | "amplification";
  readonly order?: number;
  /** The highest that was found, which is reached at `corner`. */
  readonly value: number;
  /** What is proved not to be exceeded anywhere in the envelope, or `null` if no finite bound was found. */
  readonly bound?: number | null;
  readonly limit: number;
  readonly corner: Corner;
  /** Where the site has several. */
  readonly bus?: string;
  readonly scenario?: string;
}

export interface Limits {
  readonly standard: "ieee519" | "en50160";
  /** The standard's name and year. */
  readonly edition: string;
  readonly met: boolean;
  /** What the standard's tables here do not cover at this voltage. */
  readonly unchecked?: "current" | "voltage";
  /** In amperes at the place of the limits, on the nominal grid. */
  readonly demandCurrent: number;
  /** For IEEE 519: I_sc/I_L on the weakest grid, and the range of it that the table's row is for. */
  readonly shortCircuitRatio?: number;
  readonly row?: readonly [from: number, below: number | null];
  /** Where the site has several buses: that of the limits. */
  readonly at?: string;
  /** The checks that fail, the worst first. */
  readonly violations: readonly LimitCheck[];
  /** The standard's limits, and then the bounds on amplification. */
  readonly checks: readonly LimitCheck[];
}

/** A rule that a design breaks; or that is `unproved` though nothing was found to break it, or `unchecked`. */
export interface Failure extends Warning {
  readonly code:
    | "power-factor"
    | "limit"
    | "amplification"
    | "leading"
    | "capacitor-overload"
    | "ripple-control"
    | "unproved"
    | "unchecked";
  /** Where in the envelope it is worst. The power factor and leading are judged at nominal values. */
  readonly corner?: Corner;
  /** For a limit or an amplification. */
  readonly check?: LimitCheck;
  /** The limit breaks with no bank at all. */
  readonly withoutBank?: boolean;
  /** The limit would hold if the supply had no distortion of its own. */
  readonly throughSupply?: boolean;
  /** Where the site has several. */
  readonly scenario?: string;
  readonly bus?: string;
}

export type Verdict = {
  /** Every rule is proved to hold, in every case and throughout the envelope. */
  readonly met: boolean;
  readonly powerFactor: number | null;
  readonly failures: readonly Failure[];
  /** What would help. */
  readonly remedies: readonly Warning[];
  /** @deprecated These are the messages of `remedies`, which have codes too. */
  readonly advice: readonly string[];
  /** Where limits break: the rms current in a line, in A, that an active filter beside the bank must inject. */
  readonly activeFilterCurrent?: number;
  /** Where limits are met on a supply that is taken as clean: the largest fifth harmonic in it that the design bears. */
  readonly fifthHarmonicRoom?: number;
};

export interface ScenarioOutcome {
  readonly name: string;
  readonly met: boolean;
  readonly displacementPowerFactor: number;
  readonly isLeading: boolean;
  /** What is switched in of the new bank, in var. */
  readonly output: number;
}

/** A peak of the impedance that the point of connection has, in Hz and Ω. */
export interface ParallelResonance {
  readonly frequency: number;
  readonly order: number;
  readonly impedance: number;
}

/** |Z| from the point of connection, in Ω per phase, at a frequency in Hz. */
export type ScanPoint = {
  readonly frequency: number;
  readonly before: number;
  readonly after: number;
  /** For a bank of stages: the admittance with none of them in, in S. */
  readonly withoutStages?: Complex;
};

export type GridResonances = {
  readonly before: readonly ParallelResonance[];
  readonly after: readonly ParallelResonance[];
};

export interface GridView {
  /** In VA. */
  readonly shortCircuitPower: number;
  /** By how much the compensator raises the rms voltage, as a fraction. */
  readonly voltageRise: number;
  readonly resonances: GridResonances;
  /** Each order whose amplification is bounded, at its worst. */
  readonly amplification: readonly LimitCheck[];
  /** That of order 3, where it is exempt because the plant has no third harmonic. */
  readonly exemptThird?: LimitCheck;
  readonly scan: readonly ScanPoint[];
}

export interface Summary {
  readonly elementCount: number;
  readonly powerFactor: number | null;
  /** In var. */
  readonly totalRating: number;
}

export interface Step extends Summary {
  readonly maxElements: number;
  readonly meetsGoal?: boolean;
}

export interface Alternative extends Summary {
  readonly method: Method;
}

/** The sizes of the power factor that the option `robust` gives. */
export interface RobustGain {
  readonly powerFactor: number;
  readonly worstPowerFactor: number;
}

export interface ToleranceResult extends Tolerance {
  /** The lowest in the envelope, with the load on. */
  readonly worstPowerFactor: number;
  /** Beside the default design on a stiff supply, if it is better at worst by 0.02 or more. */
  readonly robust?: RobustGain;
}

export interface Compensation {
  readonly before: SiteDecomposition;
  /** Computed by connecting the listed elements to the load. */
  readonly after: SiteDecomposition;
  readonly compensator: Compensator;
  /** For `best`: the best design within each number of elements. */
  readonly steps?: readonly Step[];
  /** Where no method was named: those that have a solution. */
  readonly alternatives?: readonly Alternative[];
  /** With `series`: the design before it was rounded. */
  readonly unrounded?: Summary;
  readonly tolerance?: ToleranceResult;
  readonly profile?: ProfileOutcome;
  readonly goal?: Verdict;
  readonly limits?: Limits;
  readonly grid?: GridView;
  readonly existing?: readonly RatedExisting[];
  /** The first is `normal`, the study as it is written. */
  readonly scenarios?: readonly ScenarioOutcome[];
  readonly warnings: readonly Warning[];
}
