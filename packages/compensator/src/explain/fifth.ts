import { complex, magnitude } from "@cpckit/core";
import {
  areLimitsProved,
  duty,
  firstBroken,
  limits,
  ROUNDING,
  secantStep,
  supplyShare,
  type Sample,
  type Shunt,
  type Trial,
} from "@cpckit/site/internal";
import type { RatedBranch } from "../job/result.js";
import { onSupply } from "./causes.js";

/** The answer is rounded down to this share of the fundamental. */
const STEP = 0.0005;

/** By what share the worst allowance is overused, as estimated. */
function excessIn(trials: readonly Trial[]): number {
  const overuses = trials.flatMap((each) =>
    [limits, duty].map(({ overuse }) => overuse(each, { climbs: false, room: 0 }, Infinity)),
  );
  return Math.expm1(Math.max(...overuses));
}

const passes = (trials: readonly Trial[]): boolean =>
  trials.every((each) => areLimitsProved(each, 5) && !firstBroken(each, [duty]));

/** Each share of an allowance is convex in the fifth, so secants come down to the answer from above. */
function largestShare(
  most: number,
  trialsWith: (share: number) => Trial[],
  holds: (trials: Trial[]) => boolean,
): number {
  let [share, last]: [number, Sample] = [most, [0, 0]];
  for (let back = STEP; share > 0;) {
    const trials = trialsWith(share);
    if (holds(trials)) return share;
    const excess = excessIn(trials);
    const next = last[1] > excess ? secantStep(last, [share, excess]) : share / (1 + excess);
    if (!(next < share - back)) back *= 2;
    last = [share, excess];
    share = Number((STEP * Math.floor(Math.min(next, share - back / 2) / STEP + 1e-9)).toFixed(6));
  }
  return 0;
}

/**
 * Where limits are met on a supply that is taken as clean: the largest fifth harmonic in it with which the bank, as
 * it is ordered, is still proved to keep them and its duty. It is at most the standard's own limit for that order.
 */
export function fifthHarmonicRoom(
  { site, criteria, inEachScenario }: Trial,
  ordered: readonly RatedBranch[],
): number | undefined {
  const most = criteria.standard.voltage?.at(5);
  const isClean = site.orders.every((order) => order <= 1 || supplyShare(site, order) === 0);
  if (!most || site.isMeasured || site.wires || !isClean) return undefined;
  const asOrdered = (shunt: Shunt): Shunt =>
    typeof shunt.id === "string"
      ? shunt
      : {
          ...shunt,
          branch: { ...shunt.branch, ratedVoltage: ordered[shunt.id].ratings.capacitor?.nameplate.voltage },
        };
  const { voltages } = site.supply;
  const fundamental = magnitude(voltages.get(1)?.value ?? complex(0));
  const trialsAt = (orders: readonly number[]) => (share: number) => {
    const withFifth = onSupply(new Map(voltages).set(5, { value: complex(share * fundamental) }), orders);
    return inEachScenario
      .filter(({ scenario }) => !scenario?.generator)
      .map((each) => each.supposing((at) => withFifth(at.settled.alike(at.point, at.shunts.map(asOrdered)))));
  };
  // The fifth alone is far quicker to estimate, and the other harmonics seldom take anything off its answer.
  const alone = largestShare(most, trialsAt([1, 5]), (trials) => excessIn(trials) <= ROUNDING);
  return largestShare(alone, trialsAt([...new Set([...site.orders, 5])]), passes);
}
