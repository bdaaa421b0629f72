import type { PlantHarmonic, RatedBranch } from "@cpckit/site";
import {
  duty,
  firstBroken,
  fundamentalVoltage,
  holdsWith,
  limits,
  loadAdmittance,
  supposing,
  Trial,
} from "@cpckit/site/internal";

/** The answer is rounded down to this share of the fundamental. */
const STEP = 0.0005;

/** By what share the worst allowance is overused, as estimated. */
function excessOf({ inEachScenario }: Trial): number {
  const overuses = inEachScenario.flatMap((each) =>
    [limits, duty].map(({ overuse }) => overuse(each, { climbs: false, room: 0 }, Infinity)),
  );
  return Math.expm1(Math.max(...overuses));
}

const passes = (trial: Trial): boolean =>
  trial.inEachScenario.every((each) => holdsWith(each, 5)) && !firstBroken(trial, [duty]);

/** Each share of an allowance is convex in the fifth, so secants come down to the answer from above. */
function largestShare(most: number, trialWith: (share: number) => Trial): number {
  let [share, last, lastExcess] = [most, 0, 0];
  for (let back = STEP; share > 0;) {
    const trial = trialWith(share);
    if (passes(trial)) return share;
    const excess = excessOf(trial);
    const next =
      lastExcess > excess ? share - (excess * (last - share)) / (lastExcess - excess) : share / (1 + excess);
    if (!(next < share - back)) back *= 2;
    [last, lastExcess] = [share, excess];
    share = Number((STEP * Math.floor(Math.min(next, share - back / 2) / STEP + 1e-9)).toFixed(6));
  }
  return 0;
}

/**
 * Where limits are met on a supply that is taken as clean: the largest fifth harmonic in it with which the bank, as
 * it is ordered, is still proved to keep them and its duty. It is at most the standard's own limit for that order.
 */
export function fifthHarmonicRoom({ job, bank }: Trial, ordered: readonly RatedBranch[]): number | undefined {
  const { plant, standard } = job;
  const most = standard.voltage?.at(5);
  const isClean = plant.harmonics.every(({ order, voltage }) => order <= 1 || voltage.rms === 0);
  if (!most || plant.measured || plant.lines || !isClean) return undefined;
  const branches = bank.branches.map((branch, at) => ({
    ...branch,
    ratedVoltage: ordered[at].ratings.capacitor?.nameplate.voltage,
  }));
  const fifth = plant.harmonics.find(({ order }) => order === 5) ?? {
    order: 5,
    admittance: loadAdmittance(plant, 5),
  };
  const trialsBeside = (others: readonly PlantHarmonic[]) => (share: number) => {
    const voltage = { rms: share * fundamentalVoltage(plant), phase: 0 };
    const harmonics = [...others, { ...fifth, voltage, isAngleKnown: false }];
    return new Trial(supposing(job, { harmonics }), { ...bank, branches });
  };
  // The fifth alone is far quicker to judge, and the other harmonics seldom take anything off its answer.
  const alone = largestShare(most, trialsBeside(plant.harmonics.filter(({ order }) => order === 1)));
  return largestShare(alone, trialsBeside(plant.harmonics.filter(({ order }) => order !== 5)));
}
