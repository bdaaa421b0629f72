import { defined, quote } from "@cpckit/core";
import { NORMAL } from "../plant/names.js";
import { amplification, amplificationChecksOf } from "./amplification.js";
import { violationsOf } from "./checks.js";
import { duty } from "./duty.js";
import type { Failure, Limits } from "./findings.js";
import { leading } from "./leading.js";
import { limitChecksOf, limits } from "./limits.js";
import { powerFactor } from "./power-factor.js";
import { rippleControl } from "./ripple-control.js";
import type { Rule } from "./rule.js";
import { EDITIONS, rowFor } from "./standards.js";
import { transformerLoad } from "./transformers.js";
import type { Trial } from "./trial.js";
import { uncheckedOf } from "./unchecked.js";

/** All that a bank must keep, the quickest to ask first. Searches, advice, tables and the exit status all ask these. */
export const RULES: readonly Rule[] = [
  rippleControl,
  leading,
  powerFactor,
  amplification,
  transformerLoad,
  limits,
  duty,
];

const IN_A_REPORT: readonly Failure["code"][] = [
  "power-factor",
  "limit",
  "amplification",
  "leading",
  "capacitor-overload",
  "transformer-overload",
  "ripple-control",
  "unproved",
];

/** What a bank is not proved to keep in one scenario. */
export function failuresIn(trial: Trial, rules = RULES): Failure[] {
  const failures = rules.flatMap((rule) => rule.failures(trial));
  // Beside a point that breaks a rule, the other proofs are cut short, and what they leave open says nothing.
  const isBroken = failures.some(({ code, corner }) => corner && code !== "unproved");
  const name = trial.scenario?.name;
  const scenario = trial.site.scenarios.length > 0 ? (name ?? NORMAL) : undefined;
  return failures
    .filter(({ code }) => !isBroken || code !== "unproved")
    .sort((a, b) => IN_A_REPORT.indexOf(a.code) - IN_A_REPORT.indexOf(b.code))
    .map((failure) => {
      const message = name === undefined ? failure.message : `Scenario ${quote(name)}: ${failure.message}`;
      return defined({ ...failure, message, scenario, bus: failure.check?.bus });
    });
}

/** The one verdict: every rule that a compensator is not proved to keep. None means that it may be ordered. */
export const failuresOf = (trial: Trial): Failure[] => [
  ...uncheckedOf(trial),
  ...trial.inEachScenario.flatMap((each) => failuresIn(each)),
];

/** The first of some rules that a bank is not proved to keep, without the work for the rest. */
export function firstBroken({ inEachScenario }: Trial, rules = RULES): Rule | undefined {
  return rules.find((rule) => inEachScenario.some((each) => rule.failures(each).length > 0));
}

/** Whether `failuresOf` has none. */
export const isMet = (trial: Trial): boolean => uncheckedOf(trial).length === 0 && !firstBroken(trial);

/** The same for equipment that advice only names, and whose worst cases no table shows. */
export const wouldMeet = (trial: Trial): boolean =>
  uncheckedOf(trial).length === 0 &&
  RULES.every(({ holds, failures }) =>
    trial.inEachScenario.every((each) => holds?.(each) ?? failures(each).length === 0),
  );

/** The same for one scenario alone. */
export const isMetIn = (trial: Trial): boolean => uncheckedOf(trial).length + failuresIn(trial).length === 0;

export function limitsOf(trial: Trial): Limits | undefined {
  const { standard, goal, site } = trial.criteria;
  const name = goal?.limits;
  if (!name) return undefined;
  const checks = [limitChecksOf, amplificationChecksOf].flatMap((checksOf) =>
    trial.inEachScenario.flatMap(checksOf),
  );
  const ratio = Number.isFinite(standard.shortCircuitRatio) ? standard.shortCircuitRatio : undefined;
  const violations = violationsOf(checks);
  return defined<Limits>({
    standard: name,
    edition: EDITIONS[name],
    met: violations.length === 0 && uncheckedOf(trial).length === 0,
    unchecked: name === "ieee519" && !standard.current ? "current" : standard.voltage ? undefined : "voltage",
    demandCurrent: standard.demandCurrent,
    demandBasis: standard.demandBasis,
    shortCircuitRatio: ratio,
    row: ratio === undefined ? undefined : rowFor(ratio),
    at: site.buses[standard.bus].name,
    violations,
    checks,
  });
}
