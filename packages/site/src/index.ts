/**
 * What a site is, and the verdict on it as it stands.
 *
 * @module @cpckit/site
 */

export { assessSite, type AssessedScenario, type Assessment, type AssessmentOptions } from "./assessment.js";
export type { Tolerance } from "./cases/equipment.js";
export type { BusVoltage, SiteDecomposition } from "./cases/states.js";
export type { TransformerLoading } from "./cases/transformers.js";
export type { Corner, Deviation } from "./envelope/corner.js";
export type { Duty } from "./envelope/stress.js";
export type { Branch, Terminal } from "./plant/branch.js";
export type {
  Connection,
  ExistingBank,
  LinesHarmonic,
  LoadMonth,
  LoadProfile,
  Plant,
  PlantHarmonic,
  PlantLines,
  Primary,
  Scenario,
  SourceImpedance,
  StandbyGenerator,
  TransformerRating,
} from "./plant/plant.js";
export { plantOfSpectrum, type MeasuredPlant, type SpectrumPlantOptions } from "./plant/spectrum-plant.js";
export { withUnbalancedLoad } from "./plant/unbalanced.js";
export type { Failure, LimitCheck, Limits } from "./rules/findings.js";
export type { Goal } from "./rules/goal.js";
export type { ScenarioState } from "./rules/site-warnings.js";
