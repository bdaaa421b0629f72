import { check, defined } from "@cpckit/core";
import type { Plant } from "@cpckit/site";
import {
  aBank,
  checkPlacement,
  checkSuppliedPlant,
  failuresOf,
  isNew,
  largestOf,
  leadsBelow,
  limitsOf,
  ownLeadingShare,
  scaled,
} from "@cpckit/site/internal";
import { isSupplyAtFault, withCauses } from "./explain/causes.js";
import { alternativesTo, stepsOf, summaryOf } from "./explain/choices.js";
import { fifthHarmonicRoom } from "./explain/fifth.js";
import { figuresOf } from "./explain/figures.js";
import { isFixed, type Findings } from "./explain/findings.js";
import { filterCurrentOf, remediesFor } from "./explain/remedies.js";
import { warningsFor } from "./explain/warnings.js";
import { jobOf } from "./job/job.js";
import {
  withDefaults,
  type CompensatorOptions,
  type GivenBank,
  type GivenStagedBank,
  type JudgingOptions,
} from "./job/options.js";
import type { Compensation, Verdict } from "./job/result.js";
import { decide } from "./sizing/placement.js";

/** Advice may take as much work as the design, or a few tenths of a second if that is more. */
const LEAST_FOR_ADVICE = 4e6;

/** Designs a shunt compensator for a plant, puts it through the verdict, and rates its parts. */
export function designCompensator(plant: Plant, options: CompensatorOptions = {}): Compensation {
  checkSuppliedPlant(plant);
  const settings = withDefaults(options, plant.profile !== undefined);
  checkPlacement(plant, settings);
  const first = jobOf(plant, settings);
  const { effort } = first.site;
  effort.begin(0.8, 2e7);
  const { trial, steps, unrounded, reasons } = decide(first);
  const { job } = trial;
  effort.begin(1, Math.max(2e6, effort.spent / 4));
  const proved = failuresOf(trial);
  const isAdviceSpent = effort.budget(Math.max(LEAST_FOR_ADVICE, effort.spent));
  const failures = withCauses(trial, proved, isAdviceSpent);
  const { compensator, ...effects } = figuresOf(trial);
  const figures = {
    ...effects,
    compensator: reasons.length > 0 ? { ...compensator, reasons } : compensator,
    steps: steps && stepsOf(job, steps),
    alternatives: steps && !options.method ? alternativesTo(job, trial.bank.branches) : undefined,
    unrounded: unrounded && summaryOf(job, unrounded),
    limits: limitsOf(trial),
  };
  const findings = {
    ...figures,
    job,
    trial,
    branches: trial.stated.shunts
      .filter(isNew)
      .map((shunt) => (shunt.isStaged ? scaled(shunt.branch, largestOf(shunt)) : shunt.branch)),
    isAdviceSpent,
    failures,
    exact: unrounded,
    isSupplyAtFault: isSupplyAtFault(job.criteria),
  };
  return defined({ ...figures, goal: verdictOf(findings), warnings: warningsFor(findings) });
}

const aGivenBank = check.record({ branches: aBank });
const someStages = check.record({ stages: check.record({}) });

/** Puts a bank that is given through the same verdict as a design, and rates its parts. */
export function judgeBank(
  plant: Plant,
  bank: GivenBank | GivenStagedBank,
  options: JudgingOptions = {},
): Compensation {
  ("stages" in Object(bank) ? someStages : aGivenBank)(bank, "bank");
  check.record({})(options, "options");
  return designCompensator(plant, { ...options, ...bank, method: "given" });
}

function verdictOf(findings: Findings): Verdict | undefined {
  const { job, trial, failures, compensator } = findings;
  if (!job.settings.goal) return undefined;
  const activeFilterCurrent = filterCurrentOf(findings);
  const remedies = remediesFor(findings, activeFilterCurrent);
  return defined({
    met: failures.length === 0,
    powerFactor: job.settings.goal.powerFactor ?? null,
    failures,
    remedies,
    advice: remedies.map(({ message }) => message),
    activeFilterCurrent,
    fifthHarmonicRoom: failures.length === 0 ? fifthHarmonicRoom(trial, compensator.branches) : undefined,
    leadsBelow: isFixed(findings) ? leadsBelow(trial) : undefined,
    leadingShare: ownLeadingShare(trial),
  });
}
