// What the other cpckit packages build on. It is no part of the public interface, and may change in any release.
export { Case, isNew, largestOf, nominalValues, outputOf, type Shunt } from "./cases/case.js";
export {
  demandOf,
  excessOf,
  MOST_STEPS,
  outputsFor,
  stagesAmong,
  tangentOf,
  totalsOf,
  type Demand,
} from "./cases/controller.js";
export type { Equipment, Regulation } from "./cases/equipment.js";
export { branchPowers, type BranchPowers } from "./cases/nominal.js";
export { PowerSums } from "./cases/power-sums.js";
export {
  connected,
  decomposeStates,
  lineStatesOf,
  residualsOf,
  statesOf,
  voltagesAt,
} from "./cases/states.js";
export { byStress, IEEE_18, ratedStress, type CapacitorDuty } from "./envelope/capacitor-duty.js";
export { cornerPeak, highestPeaks } from "./envelope/estimate.js";
export { HarmonicSum, valueAt } from "./envelope/measure.js";
export { isWithin } from "./envelope/proof.js";
export { ROUNDING } from "./envelope/range.js";
export { reactorStressAt, stressAt, STRESSES } from "./envelope/stress.js";
export { busOf, fixedBank } from "./equipment/fixed-bank.js";
export { filtering, idealFilter, rmsOfLines, type Components } from "./equipment/ideal-filter.js";
export { caseToday, oldBanks } from "./equipment/old-banks.js";
export { Stages } from "./equipment/staged-bank.js";
export { CouplingSolver, type PartValues } from "./model/coupling-solver.js";
export { fedAt } from "./model/coupling.js";
export { Effort } from "./model/effort.js";
export type { State } from "./model/flow.js";
export { lazy, oncePer } from "./model/lazy.js";
export { piSectionOf } from "./model/links.js";
export { ON, pointAt } from "./model/load-levels.js";
export { OperatingPoint } from "./model/operating-point.js";
export { siteOf } from "./model/read-plant.js";
export { fallingZero, secantStep, type Sample } from "./model/secant.js";
export {
  busNamed,
  METER_BUS,
  reachesBank,
  shortCircuitPower,
  type Bus,
  type Site,
  type Source,
} from "./model/site.js";
export {
  drawnSize,
  drawsHarmonics,
  hasDc,
  isInductive,
  liveOrders,
  nominalPower,
  notableOrders,
  supplyShare,
} from "./model/spectra.js";
export { Transfers } from "./model/transfers.js";
export { admittanceOf, BranchImpedance, inductorAcrossDc, SLOWEST_ORDER } from "./plant/branch-impedance.js";
export {
  detunedBranch,
  elementCount,
  idealSusceptance,
  inOrder,
  resonanceOf,
  scaled,
  singleElement,
  tunedBranch,
  withLosses,
} from "./plant/branch.js";
export { aBank, aProfile, checkPairs, checkPlant, checkSuppliedPlant, someBranches } from "./plant/checks.js";
export { across, incidenceOf, LINES, pairsOf, type LinePair } from "./plant/lines.js";
export { checkPlacement, NORMAL } from "./plant/names.js";
export {
  hasNeutral,
  impedanceAt,
  isUpTo,
  reachedFrom,
  seriesAdmittance,
  withNetwork,
  type Link,
  type Network,
  type NetworkLoad,
} from "./plant/plant.js";
export { amplification, amplificationChecksOf, lacksThird } from "./rules/amplification.js";
export { criteriaOf, type Criteria } from "./rules/criteria.js";
export { dutiesOf, duty, type BranchDuty } from "./rules/duty.js";
export { activeFilterCurrent } from "./rules/filter-current.js";
export { aGoal, aTolerance, requirementsOf, type Requirements } from "./rules/goal.js";
export { brokenByLaterDemand } from "./rules/later-demand.js";
export { leading, leadsBelow, overLead, ownLeadingShare } from "./rules/leading.js";
export { areLimitsProved, breaksIn, limits } from "./rules/limits.js";
export {
  creditedPowerFactor,
  driftOf,
  MOST_GAIN_FROM_LOSSES,
  powerFactor,
  robustNeedOf,
  shareThatMayBeLeft,
  wantedPowerFactor,
} from "./rules/power-factor.js";
export { leastDetuningFor, rippleControl } from "./rules/ripple-control.js";
export { NO_ROOM, ROOM, type Estimate, type Rule } from "./rules/rule.js";
export { scenarioStateOf, siteWarningsOf } from "./rules/site-warnings.js";
export { fundamentalOverload, loadingsOf, transformerLoad } from "./rules/transformers.js";
export { isBilled, Trial } from "./rules/trial.js";
export {
  failuresIn,
  failuresOf,
  firstBroken,
  isMet,
  isMetIn,
  limitsOf,
  RULES,
  wouldMeet,
} from "./rules/verdict.js";
