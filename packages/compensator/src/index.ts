/**
 * From admittances and a supply to inductors and capacitors, with their ratings and limits.
 *
 * @module @cpckit/compensator
 */

export { shuntAdmittance, type Branch } from "./branch.js";
export { designCompensator } from "./design.js";
export type { CompensatorOptions, Goal, Method, Tolerance } from "./options.js";
export { connect, seriesLoad, type Plant, type SourceImpedance } from "./plant.js";
export type {
  ActiveFilter,
  CapacitorRating,
  Compensation,
  Compensator,
  Corner,
  GridView,
  LimitCheck,
  Limits,
  ParallelResonance,
  RatedBranch,
  Rating,
  Summary,
} from "./result.js";
