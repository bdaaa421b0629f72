// Equipment is a list. Each kind says what it connects and what its controller does, and no rule asks which kind it is.
import type { Site } from "../model/site.js";
import type { Case, Shunt } from "./case.js";
import type { Aims, StageDemand } from "./controller.js";
import type { Intervals } from "./intervals.js";

/** The lowest and highest deviation from the nominal value, as fractions. */
export interface Tolerance {
  readonly capacitance: readonly [number, number];
  readonly inductance: readonly [number, number];
}

/** A site, and what its controllers go by. */
export interface Setting {
  readonly site: Site;
  readonly aims: Aims;
  readonly tolerance: Tolerance;
  /** For a meter's profile. */
  readonly intervals?: Intervals;
}

/** What a controller that follows the power factor meets, and what it makes of that. */
export interface Regulation {
  /** A row for each load at which the goal is judged. */
  readonly demand: StageDemand;
  /** Rising from zero: what it can switch in, in var. */
  readonly totals: readonly number[];
  /** The smallest stage, or for a bank without any the smallest that could be bought. */
  readonly step: number;
  /** By row: what it has in. */
  readonly outputs: Float64Array;
}

/** The ways in which a site can stand in one scenario. A new one is a further case here, and no condition in a rule. */
export interface Cases {
  /** The load as it is stated, with what is then in. */
  readonly stated: Case;
  /** Those in which the site stays for long, and is held to the harmonic limits. */
  steady(): readonly Case[];
  /** Those that it can get into, if only until a controller reacts. It must be safe in all. */
  possible(): readonly Case[];
  /** Those in which no controller keeps the plant from leading. */
  uncontrolled(): readonly Case[];
  /** What stays in when the load falls. Nothing where the reactive power is followed both ways. */
  readonly leftIn?: readonly Shunt[];
  regulation?(): Regulation;
}

export interface Equipment {
  /** What it connects, and so what has a duty, in every size that it can have. */
  readonly shunts: readonly Shunt[];
  /**
   * For one that follows the load: the cases with it, from those `before` it. `beside` are the shunts of all that
   * has no controller, which those cases hold already.
   */
  control?(before: Cases, beside: readonly Shunt[]): Cases;
}
