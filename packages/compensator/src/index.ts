/**
 * From admittances and a supply to inductors and capacitors, with their ratings and limits.
 *
 * @module @cpckit/compensator
 */

export { connect, methodsFor, runController, seriesLoad, shuntAdmittance, type Switching } from "./tools.js";
export { designCompensator, judgeBank } from "./design.js";
export { elementFormulas, type ElementFormulaOptions } from "./synthesis/paper-formulas.js";
export { billOf, type Bill, type BillOptions, type MonthBill } from "./money/bill.js";
export type { Rates } from "./money/charges.js";
export type { StampedProfile } from "./money/months.js";
export { offerOf, type Offer } from "./explain/offer.js";
export {
  assessSite,
  plantOfSpectrum,
  withUnbalancedLoad,
  type AssessedScenario,
  type Assessment,
  type AssessmentOptions,
  type Branch,
  type BusVoltage,
  type Connection,
  type Corner,
  type Deviation,
  type Duty,
  type ExistingBank,
  type Failure,
  type Goal,
  type LimitCheck,
  type Limits,
  type LinesHarmonic,
  type LoadMonth,
  type LoadProfile,
  type MeasuredPlant,
  type Plant,
  type PlantHarmonic,
  type PlantLines,
  type Primary,
  type Scenario,
  type ScenarioState,
  type SiteDecomposition,
  type SourceImpedance,
  type SpectrumPlantOptions,
  type StandbyGenerator,
  type Terminal,
  type Tolerance,
  type TransformerLoading,
  type TransformerRating,
} from "@cpckit/site";
export { hasNeutral, withNetwork, type Network, type NetworkLoad } from "@cpckit/site/internal";
export type {
  CompensatorOptions,
  GivenBank,
  GivenStagedBank,
  GivenStages,
  JudgingOptions,
  Method,
  Tariff,
} from "./job/options.js";
export type {
  ActiveFilter,
  Alternative,
  BranchRatings,
  CapacitorRating,
  CatalogueSize,
  Compensation,
  Compensator,
  Controller,
  ExcessEnergy,
  FilterCurrent,
  FilterLine,
  GridResonances,
  GridView,
  HarmonicCurrent,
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
  Step,
  Summary,
  ToleranceResult,
  Verdict,
} from "./job/result.js";
export type { Specification, StageSpecification } from "./job/specification.js";
