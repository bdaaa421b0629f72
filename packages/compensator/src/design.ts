import { check, CpckitError, defined } from "@cpckit/core";
import type {
  Compensation,
  CompensatorOptions,
  GivenBank,
  GivenStagedBank,
  JudgingOptions,
  Plant,
  Verdict,
} from "@cpckit/site";
import {
  aBank,
  checkPlacement,
  checkPlant,
  failuresOf,
  fundamentalVoltage,
  jobOf,
  limitsOf,
  withDefaults,
} from "@cpckit/site/internal";
import { isSupplyAtFault, withCauses } from "./explain/causes.js";
import { alternativesTo, stepsOf, summaryOf } from "./explain/choices.js";
import { fifthHarmonicRoom } from "./explain/fifth.js";
import { figuresOf } from "./explain/figures.js";
import type { Findings } from "./explain/findings.js";
import { filterCurrentOf, remediesFor } from "./explain/remedies.js";
import { warningsFor } from "./explain/warnings.js";
import { decide } from "./methods/placement.js";

/** Designs a shunt compensator for a plant, puts it through the verdict, and rates its parts. */
export function designCompensator(plant: Plant, options: CompensatorOptions = {}): Compensation {
  checkPlant(plant);
  if (fundamentalVoltage(plant) === 0)
    throw new CpckitError("The supply has no voltage at the fundamental. Give one.");
  const settings = withDefaults(options, plant.profile !== undefined);
  checkPlacement(plant, settings);
  const { trial, steps, unrounded, reasons } = decide(jobOf(plant, settings));
  const { job } = trial;
  const failures = withCauses(trial, failuresOf(trial));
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
    branches: trial.stated.members.flatMap(({ branch, unit }) => (typeof unit === "number" ? branch : [])),
    failures,
    exact: unrounded,
    isSupplyAtFault: isSupplyAtFault(job),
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
  });
}
