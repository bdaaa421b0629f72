// What the rules that range over the envelope share: the quick estimate of their checks, and their proof.
import { quote } from "@cpckit/core";
import { cornerOf } from "../envelope/corner.js";
import { closePeak, highestPeaks, NEAR_THE_TOP, roughPeak, WORTH_CLIMBING } from "../envelope/estimate.js";
import type { HarmonicSum, Measure, Probe } from "../envelope/measure.js";
import type { Position } from "../envelope/position.js";
import { isWithin } from "../envelope/proof.js";
import type { Case } from "../model/case.js";
import type { Failure, LimitCheck } from "../model/result.js";
import { NORMAL } from "../model/site-arguments.js";
import type { Estimate } from "./rule.js";
import type { Trial } from "./trial.js";

/** A measure and its limit, at one operating point. */
export interface Allowance {
  readonly measure: HarmonicSum;
  readonly limit: number;
}

export interface RuleCheck extends Allowance, Pick<LimitCheck, "quantity" | "order" | "bus"> {}

/** Checks that share their solvers, and so are estimated together. It reads as the largest share of a limit. */
export class CheckGroup implements Measure {
  readonly solvers: Measure["solvers"];
  /** The largest share that each check has had since this was last cleared. */
  readonly shares: Float64Array;

  /** `screen` gives about the most that this can read, and may spare a search the estimate. */
  constructor(
    readonly checks: readonly Allowance[],
    readonly screen?: (position: Position) => number,
  ) {
    this.solvers = [...new Set(checks.flatMap(({ measure }) => measure.solvers))];
    this.shares = new Float64Array(checks.length);
  }

  read(position: Position): number {
    const { checks, shares } = this;
    let largest = 0;
    for (let at = 0; at < checks.length; at++) {
      const share = checks[at].measure.read(position) / checks[at].limit;
      if (share > shares[at]) shares[at] = share;
      if (share > largest) largest = share;
    }
    return largest;
  }
}

/** A screen is not quite a bound. */
const CLEARED = 0.97;
/** Past this share of its allowance a candidate is out, whatever a climb would add. */
const FAR_OVER = 1.1;

/** The logarithm of the largest share of an allowance, or 0 if all hold. It reorders the lists of `groupsOf`. */
export function estimatedOveruse(
  trial: Trial,
  cases: readonly Case[],
  groupsOf: (at: Case) => CheckGroup[],
  { climbs, room }: Estimate,
  enough: number,
): number {
  const most = (1 - room) * Math.exp(enough);
  let worst = 1 - room;
  for (const at of cases) {
    const groups = groupsOf(at);
    const position = trial.positionIn(at);
    for (let index = 0; index < groups.length && worst <= most; index++) {
      const group = groups[index];
      const was = worst;
      if (group.solvers.length === 0 || (group.screen?.(position) ?? Infinity) < CLEARED * worst) continue;
      group.shares.fill(0);
      worst = Math.max(worst, roughPeak({ measure: group, position }, most));
      for (
        let check = 0;
        climbs && worst <= Math.min(most, FAR_OVER) && check < group.checks.length;
        check++
      ) {
        const { measure, limit } = group.checks[check];
        if (group.shares[check] >= WORTH_CLIMBING * worst)
          worst = Math.max(worst, closePeak({ measure, position }, NEAR_THE_TOP).value / limit);
      }
      // What rules one candidate out likely rules out the next one too.
      if (worst > was) groups.copyWithin(1, 0, index)[0] = group;
    }
    if (worst > most) break;
  }
  return Math.log(worst / (1 - room));
}

/** Each check once, with a probe for each of the cases that have it. */
function gatheredChecks(
  trial: Trial,
  cases: readonly Case[],
  checksOf: (at: Case) => readonly RuleCheck[],
): { check: RuleCheck; probes: Probe<HarmonicSum>[] }[] {
  const gathered = new Map<string, { check: RuleCheck; probes: Probe<HarmonicSum>[] }>();
  for (const at of cases) {
    const positions = [trial.positionIn(at), trial.positionIn(at, true)];
    for (const check of checksOf(at)) {
      const key = `${check.quantity} ${check.order} ${check.bus}`;
      const probes = gathered.get(key)?.probes ?? [];
      probes.push({ measure: check.measure, position: positions[Number(check.measure.isOneOrder)] });
      gathered.set(key, { check, probes });
    }
  }
  return [...gathered.values()];
}

/** Whether all are proved, without the work of finding where each is worst. */
export function areProved(
  trial: Trial,
  cases: readonly Case[],
  checksOf: (at: Case) => readonly RuleCheck[],
): boolean {
  return gatheredChecks(trial, cases, checksOf).every(({ check: { limit }, probes }) => {
    const start = { probe: probes[0], point: new Float64Array(probes[0].position.size), value: 0 };
    return isWithin(trial.prover.prove(probes, start, { limit, boxesToTighten: 0 }).bound, limit);
  });
}

/** Each check at its worst over the cases, with its bound. */
export function provedChecks(
  trial: Trial,
  cases: readonly Case[],
  checksOf: (at: Case) => readonly RuleCheck[],
  boxesToTighten: number,
): LimitCheck[] {
  const gathered = gatheredChecks(trial, cases, checksOf);
  const starts = highestPeaks(gathered.map(({ probes }) => probes));
  const estimated = gathered.map((each, at) => ({ ...each, start: starts[at] }));
  for (const { check, start } of estimated) trial.prover.note(start.value, check.limit);
  return estimated.map(({ check: { quantity, order, bus, limit }, probes, start }) => {
    const peak = trial.prover.prove(probes, start, { limit, boxesToTighten });
    trial.prover.note(peak.bound, limit);
    const bound = peak.bound < Infinity ? peak.bound : null;
    return {
      quantity,
      ...(order && { order }),
      ...(bus !== undefined && { bus }),
      ...(trial.site.plant.scenarios?.length && { scenario: trial.scenario?.name ?? NORMAL }),
      limit,
      value: peak.value,
      bound,
      corner: cornerOf(peak),
    };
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
