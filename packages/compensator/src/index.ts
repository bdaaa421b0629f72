/**
 * From admittances and a supply to inductors and capacitors, with their ratings and limits.
 *
 * @module @cpckit/compensator
 */

export type { Branch, Terminal } from "@cpckit/site";
export { connect, runController, seriesLoad, shuntAdmittance, type Switching } from "./tools.js";
export { designCompensator, judgeBank } from "./design.js";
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
} from "@cpckit/site";
export { hasNeutral } from "@cpckit/site";
export { withNetwork } from "@cpckit/site";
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
} from "@cpckit/site";
export { withUnbalancedLoad } from "@cpckit/site";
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
} from "@cpckit/site";
export { plantOfSpectrum, type MeasuredPlant, type SpectrumPlantOptions } from "@cpckit/site";
export { elementFormulas, type ElementFormulaOptions } from "./methods/paper-formulas.js";
export type { Specification, StageSpecification } from "@cpckit/site";
export { billOf, type Bill, type BillOptions, type MonthBill } from "./money/bill.js";
export type { Rates } from "./money/charges.js";
export type { StampedProfile } from "./money/months.js";
export { offerOf, type Offer } from "./explain/offer.js";
