// The quick estimate of the checks that range over the envelope, for a search.
import type { Case } from "../cases/case.js";
import { closePeak, NEAR_THE_TOP, roughPeak, WORTH_CLIMBING } from "../envelope/estimate.js";
import type { Measure } from "../envelope/measure.js";
import type { Position } from "../envelope/position.js";
import type { Allowance } from "./checks.js";
import type { Estimate } from "./rule.js";
import type { Trial } from "./trial.js";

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

/** The groups of one case. What rules one candidate out likely rules out the next one too, and so is asked first. */
export class CheckQueue {
  constructor(private order: readonly CheckGroup[]) {}

  get groups(): readonly CheckGroup[] {
    return this.order;
  }

  putFirst(group: CheckGroup): void {
    if (group !== this.order[0]) this.order = [group, ...this.order.filter((other) => other !== group)];
  }
}

/** The largest share of an allowance in a group, if that is above `known`. The work ends past `most`. */
function largestShare(
  group: CheckGroup,
  position: Position,
  climbs: boolean,
  known: number,
  most: number,
): number {
  if (group.solvers.length === 0 || (group.screen?.(position) ?? Infinity) < CLEARED * known) return known;
  group.shares.fill(0);
  let worst = Math.max(known, roughPeak({ measure: group, position }, most));
  for (let at = 0; climbs && worst <= Math.min(most, FAR_OVER) && at < group.checks.length; at++) {
    const { measure, limit } = group.checks[at];
    if (group.shares[at] >= WORTH_CLIMBING * worst)
      worst = Math.max(worst, closePeak({ measure, position }, NEAR_THE_TOP).value / limit);
  }
  return worst;
}

/** The logarithm of the largest share of an allowance, or 0 if all hold. */
export function estimatedOveruse(
  trial: Trial,
  cases: readonly Case[],
  queueOf: (at: Case) => CheckQueue,
  { climbs, room }: Estimate,
  enough: number,
): number {
  const most = (1 - room) * Math.exp(enough);
  let worst = 1 - room;
  for (let index = 0; index < cases.length && worst <= most; index++) {
    const queue = queueOf(cases[index]);
    const position = trial.positionIn(cases[index]);
    let culprit: CheckGroup | undefined;
    for (const group of queue.groups) {
      const share = largestShare(group, position, climbs, worst, most);
      if (share > worst) culprit = group;
      worst = share;
      if (worst > most) break;
    }
    if (culprit) queue.putFirst(culprit);
    trial.site.effort.spend(5 + queue.groups.length);
  }
  return Math.log(worst / (1 - room));
}
