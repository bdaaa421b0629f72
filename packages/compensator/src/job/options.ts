import { check, type Check } from "@cpckit/core";
import type { AllComponents } from "@cpckit/cpc";
import type { Branch, Goal, Tolerance } from "@cpckit/site";
import { aBank, aGoal, aTolerance, requirementsOf, type Requirements } from "@cpckit/site/internal";

export type Method =
  | "best"
  | "full"
  | "budeanu"
  | "iliovici"
  | "series-lc"
  | "detuned"
  | "automatic"
  | "balancing"
  | "active"
  | "given";

export interface Tariff {
  /** The price of a kvarh beyond the goal, in any currency. */
  readonly perKvarh: number;
}

export interface CompensatorOptions {
  /** By default `best`, with the other methods beside it; `given` if there are `branches`, and `automatic` for a profile. */
  readonly method?: Method;
  readonly goal?: Goal;
  /** Inductors and capacitors together; for `balancing`, in each place. 4 by default. */
  readonly maxElements?: number;
  /**
   * How far a nominal resonance stays from each harmonic, as a share of its order. Without it that is 0.03, and
   * on a stiff supply `best` keeps it at every value within the tolerances.
   */
  readonly margin?: number;
  /** The power factor counts at its worst within the tolerances; for stages, that of the whole bank at its lowest. */
  readonly robust?: boolean;
  /** The cap on the total rating, in units of the load's non-active power. 5 by default. */
  readonly maxRating?: number;
  /** The power factor that an element, or a rating of one non-active power, must buy. 0.001 by default. */
  readonly minGain?: number;
  /** X_L/X_C. By default 0.07 for `detuned`, and for `automatic` the first stock detuning that holds. */
  readonly detuning?: number;
  /** The most stages of an automatic bank. 12 by default. */
  readonly maxStages?: number;
  /** The outputs that its stages may have, in var. By default a catalogue's, from 2.5 to 100 kvar. */
  readonly stageSizes?: readonly number[];
  readonly tariff?: Tariff;
  /** Reactors are lossless without it. */
  readonly reactorQ?: number;
  /** By default −5 and +10 % for capacitors, and ±3 % for reactors. */
  readonly tolerance?: Partial<Tolerance>;
  /** Round to preferred values. */
  readonly series?: "E6" | "E12" | "E24";
  /** What `active` cancels; by default all but the active current. */
  readonly components?: readonly Exclude<keyof AllComponents, "active">[];
  /** A bank to judge, in place of a design. */
  readonly branches?: readonly Branch[];
  /** Stages to judge, in place of a design. */
  readonly stages?: GivenStages;
  /** In a network: the bank's bus. A design takes by default the cheapest of the supply's and those with a load, up to 1 kV first. */
  readonly at?: string;
  /** The old banks that go. A design retires by default the fewest that it must. */
  readonly retire?: readonly string[];
  /** The scenarios in which an interlock takes out all capacitors. A design adds the generators that it can't run on. */
  readonly blockedIn?: readonly string[];
  /** The method to turn to if no stages of `automatic` pass. */
  readonly fallback?: "best";
  /** Gets the share of the work that is done, which only rises. */
  readonly onProgress?: (done: number) => void;
}

/** Stages of any sizes and one detuning, of which a controller can switch in any sum. */
export interface GivenStages {
  /** In var, at the bus's nominal voltage. */
  readonly outputs: readonly number[];
  /** X_L/X_C. Without it the capacitors are plain. */
  readonly detuning?: number;
  /** The capacitors' nameplate voltage, line to line. */
  readonly ratedVoltage?: number;
}

/** An automatic bank that exists, or is on offer. */
export interface GivenStagedBank extends Pick<CompensatorOptions, "at" | "retire" | "blockedIn"> {
  readonly stages: GivenStages;
}

/** A fixed bank that exists, or is on offer. */
export interface GivenBank extends Pick<CompensatorOptions, "at" | "retire" | "blockedIn"> {
  readonly branches: readonly Branch[];
}

export type JudgingOptions = Pick<
  CompensatorOptions,
  "goal" | "robust" | "reactorQ" | "tolerance" | "onProgress"
>;

type Defaulted = "method" | "maxElements" | "margin" | "maxRating" | "minGain" | "detuning" | "maxStages";
export interface Settings
  extends
    Omit<CompensatorOptions, Defaulted | keyof Requirements>,
    Required<Pick<CompensatorOptions, Defaulted>>,
    Requirements {
  readonly isMarginGiven: boolean;
  readonly isDetuningGiven: boolean;
}

export const METHOD_NAMES: readonly Method[] = [
  "best",
  "full",
  "budeanu",
  "iliovici",
  "series-lc",
  "detuned",
  "automatic",
  "balancing",
  "active",
  "given",
];
const MOST_ELEMENTS = 16;
const { choice, number, positive } = check;

const someOptions = check.options({
  method: choice(...METHOD_NAMES),
  goal: aGoal,
  maxElements: check.whole(1, MOST_ELEMENTS),
  margin: number("from 0.001 to 0.5", (value) => value >= 0.001 && value <= 0.5, "Try 3%, which is 0.03."),
  robust: check.flag,
  maxRating: number("above zero", (value) => value > 0, "Try 5."),
  minGain: number("from 0 to below 1", (value) => value >= 0 && value < 1, "Try 0.001."),
  detuning: number("above 0 and below 1", (value) => value > 0 && value < 1, "Try 7%, which is 0.07."),
  maxStages: check.whole(1, 30),
  stageSizes: check.list(positive, 1, 50),
  tariff: check.record({ perKvarh: check.notNegative }),
  reactorQ: check.that("above zero", (value) => typeof value === "number" && value > 0, "Try 50."),
  tolerance: aTolerance,
  series: choice("E6", "E12", "E24"),
  components: check.list(
    choice("scatteredActive", "reactive", "iliovici", "scatteredReactive", "generated", "unbalanced"),
  ),
  branches: aBank,
  stages: check.record({
    outputs: check.list(positive, 1, 50),
    detuning: check.optional(number("from 0 to below 1", (value) => value >= 0 && value < 1)),
    ratedVoltage: check.optional(positive),
  }),
  at: check.text,
  retire: check.list(check.text),
  blockedIn: check.list(check.text),
  fallback: choice("best"),
  onProgress: check.callback,
} satisfies Record<keyof CompensatorOptions, Check>);

export function withDefaults(options: CompensatorOptions, hasProfile = false): Settings {
  someOptions(options, "");
  const { maxElements = 4, margin = 0.03, maxRating = 5, minGain = 0.001, detuning = 0.07 } = options;
  return {
    ...options,
    method:
      options.method ?? ((options.branches ?? options.stages) ? "given" : hasProfile ? "automatic" : "best"),
    maxElements,
    margin,
    isMarginGiven: options.margin !== undefined,
    maxRating,
    minGain,
    detuning,
    isDetuningGiven: options.detuning !== undefined,
    maxStages: options.maxStages ?? 12,
    ...requirementsOf(options),
  };
}
