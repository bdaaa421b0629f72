// The distortion at the buses downstream of the limits. One bound serves them all, and only what it doesn't clear is proved on its own.
import type { Case } from "../cases/case.js";
import { distortionBounds } from "../envelope/all-buses.js";
import { highestPeaks } from "../envelope/estimate.js";
import { firstBound, isWithin } from "../envelope/proof.js";
import { areProved, gatheredChecks, limitCheckOf, violationsOf, type GatheredCheck } from "./checks.js";
import type { LimitCheck } from "./findings.js";
import { limitChecksAt } from "./limit-checks.js";
import { THD_ELSEWHERE } from "./standards.js";
import type { Trial } from "./trial.js";

/** Among the buses, so many cases are looked at to find each one's highest value; and at least one for each. */
const CASES_TO_LOOK_AT = 40;

/** A bus's cases, that of the highest bound first. */
interface BusBounds {
  readonly bus: number;
  readonly cases: readonly { readonly at: Case; readonly bound: number }[];
}

/** Where the equipment stands, the proof of the limits has enclosed the voltage already. */
function boundsIn(trial: Trial, at: Case, lastOrder: number): (bus: number) => number {
  const { criteria } = trial;
  const position = trial.provingPositionIn(at);
  if (criteria.standard.others.every((bus) => at.buses.includes(bus)))
    return (bus) => firstBound({ measure: limitChecksAt(criteria, at, bus)[0].measure, position });
  const orders = at.point.orders.filter((order) => order > 1 && order <= lastOrder);
  const bounds = distortionBounds(position, orders);
  return (bus) => bounds[bus];
}

function boundsOf(trial: Trial): BusBounds[] {
  const { others, voltage } = trial.criteria.standard;
  if (!voltage || others.length === 0) return [];
  const all = trial.steady.map(({ settled: at }) => ({
    at,
    boundAt: boundsIn(trial, at, voltage.lastOrder),
  }));
  return others
    .map((bus) => ({
      bus,
      cases: all
        .filter(({ at }) => at.point.wiring.isLive[bus])
        .map(({ at, boundAt }) => ({ at, bound: boundAt(bus) }))
        .sort((a, b) => b.bound - a.bound || 0),
    }))
    .filter(({ cases }) => cases.length > 0);
}

const isCleared = ({ bound }: { bound: number }): boolean => isWithin(bound, THD_ELSEWHERE);

function gatheredAt(trial: Trial, bus: number, cases: BusBounds["cases"]): GatheredCheck[] {
  return gatheredChecks(
    trial,
    cases.map(({ at }) => at),
    (at) => limitChecksAt(trial.criteria, at, bus),
  );
}

function checkAt(trial: Trial, { bus, cases }: BusBounds, looked: number): LimitCheck {
  const [{ check, probes }] = gatheredAt(trial, bus, cases.slice(0, looked));
  const [peak] = highestPeaks([probes]);
  const doubtful = cases.filter((each) => !isCleared(each));
  trial.prover.note(peak.value, check.limit);
  if (doubtful.length === 0 || !isWithin(peak.value, check.limit))
    return limitCheckOf(trial, check, { ...peak, bound: Math.max(peak.value, cases[0].bound) });
  const proved = trial.prover.prove(gatheredAt(trial, bus, doubtful)[0].probes, peak, {
    limit: check.limit,
    boxesToTighten: 0,
  });
  trial.prover.note(proved.bound, check.limit);
  return limitCheckOf(trial, check, {
    ...proved,
    bound: Math.max(proved.bound, cases[doubtful.length]?.bound ?? 0),
  });
}

/** Each of these buses at its worst. The one that breaks its limit most is watched from then on. */
export function otherBusChecksOf(trial: Trial): LimitCheck[] {
  const all = boundsOf(trial);
  const checks = all.map((each) => checkAt(trial, each, Math.ceil(CASES_TO_LOOK_AT / all.length)));
  const [worst] = violationsOf(checks);
  if (worst) trial.criteria.watched.add(all[checks.indexOf(worst)].bus);
  return checks;
}

export const areOtherBusesProved = (trial: Trial): boolean =>
  boundsOf(trial).every(({ bus, cases }) =>
    areProved(
      trial,
      gatheredAt(
        trial,
        bus,
        cases.filter((each) => !isCleared(each)),
      ),
    ),
  );
