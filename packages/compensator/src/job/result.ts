import type { Complex, Phasor, Warning } from "@cpckit/core";
import type {
  Branch,
  Connection,
  Duty,
  Failure,
  LimitCheck,
  Limits,
  ScenarioState,
  SiteDecomposition,
  Tolerance,
  TransformerLoading,
} from "@cpckit/site";
import type { CompensatorOptions, Method } from "./options.js";
import type { Specification } from "./specification.js";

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
  /** For an automatic bank, in var. The other figures are those of all of them. */
  readonly stages?: readonly number[];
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
  /** For a load without a profile: the share of it from which up the goal is reached. */
  readonly holdsFrom?: number;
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

export type Verdict = {
  /** Every rule holds in every case. The limits, the amplification and the duty are proved throughout the envelope. */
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
  /** For a fixed bank: the share of the load below which it makes the plant lead, and must be switched out. */
  readonly leadsBelow?: number;
  /** The share of the time in which the site leads beyond the bound without the bank, if it ever does. */
  readonly leadingShare?: number;
};

export interface ScenarioOutcome extends Partial<ScenarioState> {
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
  /** That of order 3, where it may be more than doubled, since the plant has next to no third harmonic. */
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
  /** With the compensator, at the highest load. */
  readonly transformers?: readonly TransformerLoading[];
  /** The first is `normal`, the study as it is written. */
  readonly scenarios?: readonly ScenarioOutcome[];
  readonly warnings: readonly Warning[];
}
