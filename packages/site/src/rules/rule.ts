import { ROUNDING } from "../envelope/range.js";
import type { Failure } from "./findings.js";
import type { Trial } from "./trial.js";

/** How a search asks a rule. Only the verdict asks for proof. */
export interface Estimate {
  /** Most candidates are compared without the climb to the very top of each worst case. */
  readonly climbs: boolean;
  /** The share of each allowance that is to stay unused. */
  readonly room: number;
}

/** What a design leaves for its proof. */
export const ROOM = 0.005;
/** The allowances as the verdict has them. */
export const NO_ROOM: Estimate = { climbs: true, room: -ROUNDING };

/** What is judged at nominal values needs no proof, and only enough room that rounding can't tip it over. */
export const nominalRoom = ({ room }: Estimate): number => Math.max(-ROUNDING, Math.min(room, 1e-12));

export interface Rule {
  /** Where no bank keeps all rules, the best attempt keeps those of `safety` first, and the `limits` last. */
  readonly rank: "safety" | "power-factor" | "limits";
  /** By how much a bank goes over its allowance, or 0. The work may stop once that is past `enough`. */
  overuse(trial: Trial, estimate: Estimate, enough: number): number;
  /** The same question with proof, answered in words. */
  failures(trial: Trial): Failure[];
  /** Whether there are none, where that is much quicker to say than where each check is worst. */
  holds?(trial: Trial): boolean;
}
