// What @cpckit/compensator builds on. It is no part of the public interface, and may change in any release.
export { highestPeaks } from "./envelope/estimate.js";
export { HarmonicSum, valueAt } from "./envelope/measure.js";
export { IEEE_18 } from "./envelope/nameplate.js";
export { isWithin } from "./envelope/proof.js";
export { joined, peakOf, rateBranch, totalsOf } from "./envelope/ratings.js";
export { stressAt, STRESSES } from "./envelope/stress.js";
export { filteredStates, sizeOf, type Components } from "./model/active.js";
export { aBank, aProfile, checkPlaces, checkPlant, someBranches } from "./model/arguments.js";
export {
  admittanceOf,
  detunedBranch,
  elementCount,
  idealSusceptance,
  inductorAcrossDc,
  inOrder,
  resonanceOf,
  scaled,
  singleElement,
  tunedBranch,
  withLosses,
} from "./model/branch.js";
export { caseOf, oldMembersOf, type Case, type Shunt } from "./model/case.js";
export { isBilled, isBlocked, loadingIn } from "./model/cases.js";
export { closedAt } from "./model/circuitry.js";
export {
  demandOf,
  excessOf,
  MOST_STEPS,
  outputsFor,
  stagesAmong,
  sumsOf,
  tangentOf,
  type Demand,
} from "./model/controller.js";
export { GRID, type Coupling } from "./model/coupling.js";
export { meterOf, transformerLoads } from "./model/flow.js";
export { across, incidenceOf, LINES, pairsOf, type LinePair } from "./model/lines/places.js";
export { OUT_OF_REACH, outputForSlope, outputOf } from "./model/loading.js";
export { withDefaults, type Settings } from "./model/options.js";
export {
  connectionOf,
  countedOrders,
  fundamentalAdmittance,
  fundamentalVoltage,
  gridsOf,
  hasDc,
  isInductive,
  isStiff,
  isUpTo,
  lineVoltage,
  liveOrders,
  loadAdmittance,
  notableHarmonics,
  omegaOf,
  reachesBank,
  seriesAdmittance,
  shortCircuitPower,
  type State,
} from "./model/plant.js";
export { checkPlacement, NORMAL } from "./model/site-arguments.js";
export { busNamed, ON, siteOf, type Site } from "./model/site.js";
export { allStatesOf, caseWith, connected, decomposeStates, statesOf } from "./model/states.js";
export { amplificationChecksOf, exemptThirdOf } from "./rules/amplification.js";
export { isBroken } from "./rules/checks.js";
export { duty, servicesOf } from "./rules/duty.js";
export { activeFilterCurrent } from "./rules/filter-current.js";
export { jobOf, needsNothing, nonActivePowerOf, placed, supposing, type Job } from "./rules/job.js";
export { overLead } from "./rules/leading.js";
export { holdsWith, limitChecksOf, limits } from "./rules/limits.js";
export {
  creditedPowerFactor,
  driftOf,
  MOST_GAIN_FROM_LOSSES,
  powerFactor,
  robustOutputOf,
  shareThatMayBeLeft,
  wantedPowerFactor,
} from "./rules/power-factor.js";
export { leastDetuningFor } from "./rules/ripple-control.js";
export { NO_ROOM, ROOM, type Estimate, type Rule } from "./rules/rule.js";
export { Trial, trialOf } from "./rules/trial.js";
export { uncheckedOf } from "./rules/unchecked.js";
export { failuresIn, failuresOf, firstBroken, isMet, limitsOf, RULES } from "./rules/verdict.js";
