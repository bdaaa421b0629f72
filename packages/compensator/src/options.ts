import { CpckitError } from "@cpckit/core";
import type { Components } from "@cpckit/cpc";
import type { Branch } from "./branch.js";

export type Method = "best" | "full" | "budeanu" | "iliovici" | "series-lc" | "detuned" | "active" | "given";

/** The lowest and highest deviation from the nominal value, as fractions. */
export interface Tolerance {
  readonly capacitance: readonly [number, number];
  readonly inductance: readonly [number, number];
}

export interface Goal {
  readonly powerFactor?: number;
  readonly limits?: "ieee519" | "en50160";
  /** I_L in amperes; by default the fundamental current without a compensator. */
  readonly demandCurrent?: number;
}

export interface CompensatorOptions {
  /** By default `best`, with the other methods beside it; or `given` if there are `branches`. */
  readonly method?: Method;
  readonly goal?: Goal;
  /** Inductors and capacitors together. 4 by default. */
  readonly maxElements?: number;
  /** How far a resonance stays from each harmonic, as a share of its order. 0.03 by default. */
  readonly margin?: number;
  /** The cap on the total rating, in units of the load's non-active power. 5 by default. */
  readonly maxRating?: number;
  /** The power factor that an element, or a rating of one non-active power, must buy. 0.001 by default. */
  readonly minGain?: number;
  /** X_L/X_C for `detuned`. 0.07 by default. */
  readonly detuning?: number;
  /** Reactors are lossless without it. */
  readonly reactorQ?: number;
  /** By default −5 and +10 % for capacitors, and ±3 % for reactors. */
  readonly tolerance?: Partial<Tolerance>;
  /** Round to preferred values. */
  readonly series?: "E6" | "E12" | "E24";
  /** What `active` cancels; by default all but the active current. */
  readonly components?: readonly Exclude<keyof Components, "active">[];
  /** A bank to judge, in place of a design. */
  readonly branches?: readonly Branch[];
  /** Gets the share of a search that is done. */
  readonly onProgress?: (done: number) => void;
}

type Defaulted = "maxElements" | "margin" | "maxRating" | "minGain" | "detuning";
export type Settings = Omit<CompensatorOptions, "tolerance"> &
  Required<Pick<CompensatorOptions, Defaulted>> & { readonly tolerance: Tolerance };

const MOST_ELEMENTS = 16;

export function withDefaults(options: CompensatorOptions): Settings {
  const {
    maxElements = 4,
    margin = 0.03,
    maxRating = 5,
    minGain = 0.001,
    detuning = 0.07,
    reactorQ,
    goal,
  } = options;
  const { capacitance = [-0.05, 0.1], inductance = [-0.03, 0.03] } = options.tolerance ?? {};
  const rules: [holds: boolean, message: string][] = [
    [
      Number.isInteger(maxElements) && maxElements >= 1 && maxElements <= MOST_ELEMENTS,
      `--max-elements must be a whole number from 1 to ${MOST_ELEMENTS}, not ${maxElements}. --method full takes as many as it needs.`,
    ],
    [margin >= 0.001 && margin <= 0.5, `--margin must be from 0.1 % to 50 %, not ${100 * margin} %. Try 3%.`],
    [maxRating > 0 && maxRating < Infinity, `--max-rating must be above zero, not ${maxRating}. Try 5.`],
    [minGain >= 0 && minGain < 1, `--min-gain must be from 0 to below 1, not ${minGain}. Try 0.001.`],
    [
      detuning > 0 && detuning < 1,
      `--detuning must be above 0 and below 100 %, not ${100 * detuning} %. Try 7%.`,
    ],
    [reactorQ === undefined || reactorQ > 0, `reactorQ must be above zero, not ${reactorQ}. Try 50.`],
    [
      [capacitance, inductance].every(([low, high]) => low > -0.5 && low <= 0 && high >= 0 && high <= 1),
      "A tolerance runs from above −50 % to at most +100 %, and holds zero. Try 5%.",
    ],
    [
      (goal?.powerFactor ?? 1) > 0 && (goal?.powerFactor ?? 1) <= 1,
      "The goal's power factor must be above 0 and at most 1. Try 0.95.",
    ],
    [(goal?.demandCurrent ?? 1) > 0, "The demand current must be above zero."],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw new CpckitError(broken[1]);
  const hasGoal = goal?.powerFactor !== undefined || goal?.limits !== undefined;
  return {
    ...options,
    maxElements,
    margin,
    maxRating,
    minGain,
    detuning,
    tolerance: { capacitance, inductance },
    goal: hasGoal ? goal : undefined,
  };
}
