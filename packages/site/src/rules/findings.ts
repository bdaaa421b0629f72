// What the verdict says.
import type { Warning } from "@cpckit/core";
import type { Corner } from "../envelope/corner.js";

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
  /** Where that current is from, unless it is stated or is today's at the load as it is stated. */
  readonly demandBasis?: readonly ("months" | "after")[];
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
    | "transformer-overload"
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
