// What the rules that range over the envelope share: the proof of their checks, and how a failed one is told.
import { quote } from "@cpckit/core";
import type { Case } from "../cases/case.js";
import { cornerOf } from "../envelope/corner.js";
import { highestPeaks } from "../envelope/estimate.js";
import type { HarmonicSum, Probe } from "../envelope/measure.js";
import { isWithin, type Bounded } from "../envelope/proof.js";
import { NORMAL } from "../plant/names.js";
import type { Failure, LimitCheck } from "./findings.js";
import type { Trial } from "./trial.js";

/** A measure and its limit, at one operating point. */
export interface Allowance {
  readonly measure: HarmonicSum;
  readonly limit: number;
}

export interface RuleCheck extends Allowance, Pick<LimitCheck, "quantity" | "order" | "bus"> {}

/** One check, with a probe for each of the cases that have it. */
export interface GatheredCheck {
  readonly check: RuleCheck;
  readonly probes: Probe<HarmonicSum>[];
}

export function gatheredChecks(
  trial: Trial,
  cases: readonly Case[],
  checksOf: (at: Case) => readonly RuleCheck[],
): GatheredCheck[] {
  const gathered = new Map<string, GatheredCheck>();
  for (const at of cases) {
    for (const check of checksOf(at)) {
      const key = `${check.quantity} ${check.order} ${check.bus}`;
      const probes = gathered.get(key)?.probes ?? [];
      probes.push({
        measure: check.measure,
        position: trial.provingPositionIn(at, check.measure.isOneOrder),
      });
      gathered.set(key, { check, probes });
    }
  }
  return [...gathered.values()];
}

/** Whether all are proved, without the work of finding where each is worst. */
export function areProved(trial: Trial, gathered: readonly GatheredCheck[]): boolean {
  return gathered.every(({ check: { limit }, probes }) => {
    const start = { probe: probes[0], point: new Float64Array(probes[0].position.dimension), value: 0 };
    return isWithin(trial.prover.prove(probes, start, { limit, boxesToTighten: 0 }).bound, limit);
  });
}

export function limitCheckOf(
  { site, scenario }: Trial,
  { quantity, order, bus, limit }: RuleCheck,
  peak: Bounded,
): LimitCheck {
  return {
    quantity,
    ...(order && { order }),
    ...(bus !== undefined && { bus }),
    ...(site.scenarios.length > 0 && { scenario: scenario?.name ?? NORMAL }),
    limit,
    value: peak.value,
    bound: peak.bound < Infinity ? peak.bound : null,
    corner: cornerOf(peak),
  };
}

/** Each check at its worst over its cases, with its bound. */
export function provedChecks(
  trial: Trial,
  gathered: readonly GatheredCheck[],
  boxesToTighten: number,
): LimitCheck[] {
  const starts = highestPeaks(gathered.map(({ probes }) => probes));
  gathered.forEach(({ check }, at) => trial.prover.note(starts[at].value, check.limit));
  return gathered.map(({ check, probes }, at) => {
    const peak = trial.prover.prove(probes, starts[at], { limit: check.limit, boxesToTighten });
    trial.prover.note(peak.bound, check.limit);
    return limitCheckOf(trial, check, peak);
  });
}

export const isBroken = ({ value, limit }: LimitCheck): boolean => !isWithin(value, limit);
const isProved = ({ bound, limit }: LimitCheck): boolean => isWithin(bound ?? Infinity, limit);

/** The checks that are broken, the worst first; or if none is, those that are not proved. */
export function violationsOf(checks: readonly LimitCheck[]): LimitCheck[] {
  const failed = checks.some(isBroken) ? checks.filter(isBroken) : checks.filter((check) => !isProved(check));
  return failed.sort((a, b) => b.value / b.limit - a.value / a.limit);
}

/** " at the bus lv", where the site has several. */
export const atBus = ({ bus }: LimitCheck): string => (bus === undefined ? "" : ` at the bus ${quote(bus)}`);

/** The failure of a check that nothing was found to break. `show` gives a figure with more digits than usual. */
export function unproved(
  subject: string,
  { value, bound, limit }: Pick<LimitCheck, "value" | "bound" | "limit">,
  show: (value: number, moreDigits: number) => string,
): Failure {
  const proved = bound ? `it is proved only to stay under ${show(bound, 2)}` : "no bound on it was found";
  return {
    code: "unproved",
    message: `${subject} is not proved to stay within ${show(limit, 0)}: the highest value found is ${show(value, 2)}, and ${proved}.`,
  };
}
