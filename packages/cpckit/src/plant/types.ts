import type { Circuit } from "@cpckit/admittance";
import type { Branch, Plant, SiteDecomposition, StampedProfile } from "@cpckit/compensator";
import type { Complex, Warning } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { Recording } from "@cpckit/recording";
import type { NetworkLayout, ProfileSeries, ProfileSummary } from "@cpckit/report";

/** One window of a recording, from `time` seconds after its first sample. */
export interface TrendRow extends Pick<
  Decomposition,
  "frequency" | "powerFactor" | "displacementPowerFactor" | "voltage" | "current" | "power"
> {
  readonly time: number;
}

/** A series R-L or R-C: one phase of a balanced star, or a single-phase load `between` two terminals. */
export interface Nameplate extends Pick<Branch, "between"> {
  /** At the fundamental. */
  readonly admittance: Complex;
}

/** A study's supply and load, whatever they were given as, before its old banks and scenarios are added. */
export interface BareLoad {
  readonly plant: Plant;
  /** The plant for capacitors and inductors, where it differs. */
  readonly shuntPlant?: Plant;
  /** For a measurement. */
  readonly decomposition?: Decomposition;
  /** If it is known only by its power: the same load, with P + jQ more at some buses. */
  raisedBy?(powers: ReadonlyMap<string | undefined, Complex>): BareLoad;

  readonly layout?: NetworkLayout;
  /** What the load is, in words for the report. */
  readonly inputs: readonly (readonly [string, string])[];
  readonly warnings: readonly Warning[];
  /** If it is known only by its power. */
  readonly nameplates?: readonly Nameplate[];
  readonly circuit?: Circuit;
  readonly recording?: Recording;
  readonly profile?: ProfileSummary;
  readonly series?: ProfileSeries;
  /** The months of its bills. The plant is then that of the month that needs most. */
  readonly bills?: StampedProfile;
  readonly trend?: readonly TrendRow[];
}

export interface Load extends BareLoad {
  /** What the meter sees of the site as it is. */
  readonly decomposition: SiteDecomposition;
}
