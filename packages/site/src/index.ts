/**
 * What a site is, and whether equipment is safe on it.
 *
 * @module @cpckit/site
 */

export type { Branch, Terminal } from "./model/branch.js";
export type {
  CompensatorOptions,
  GivenBank,
  GivenStagedBank,
  GivenStages,
  Goal,
  JudgingOptions,
  Method,
  Tariff,
  Tolerance,
} from "./model/options.js";
export { hasNeutral } from "./model/plant.js";
export { withNetwork } from "./model/network.js";
export type {
  Connection,
  ExistingBank,
  Network,
  NetworkLoad,
  Primary,
  Scenario,
  StandbyGenerator,
  LinesHarmonic,
  LoadProfile,
  Plant,
  PlantHarmonic,
  PlantLines,
  SourceImpedance,
} from "./model/plant.js";
export { withUnbalancedLoad } from "./model/lines/unbalanced.js";
export type {
  ActiveFilter,
  Alternative,
  BranchRatings,
  BusVoltage,
  CapacitorRating,
  CatalogueSize,
  Compensation,
  Compensator,
  Controller,
  Corner,
  Deviation,
  Duty,
  ExcessEnergy,
  Failure,
  FilterCurrent,
  FilterLine,
  GridResonances,
  GridView,
  HarmonicCurrent,
  LimitCheck,
  Limits,
  Nameplate,
  ParallelResonance,
  PartCurrent,
  PartVoltage,
  ProfileOutcome,
  RatedBranch,
  RatedExisting,
  Rating,
  ResistorRating,
  RobustGain,
  ScanPoint,
  ScenarioOutcome,
  SiteDecomposition,
  Step,
  Summary,
  ToleranceResult,
  Verdict,
} from "./model/result.js";
export { plantOfSpectrum, type MeasuredPlant, type SpectrumPlantOptions } from "./model/spectrum-plant.js";
export type { Specification, StageSpecification } from "./model/specification.js";
