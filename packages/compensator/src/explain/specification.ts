// What a vendor needs to know beside the parts' values.
import { defined, subtract, sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  dutiesOf,
  HarmonicSum,
  highestPeaks,
  impedanceAt,
  isUpTo,
  stagesAmong,
  stressAt,
  Transfers,
  valueAt,
  type Trial,
} from "@cpckit/site/internal";
import type { BankTrial } from "../job/bank.js";
import type { RatedBranch } from "../job/result.js";
import type { Specification, StageSpecification } from "../job/specification.js";
import { YEAR } from "../money/months.js";
import { inrushOf, switchgearFor } from "../parts/switchgear.js";

/** Orders under this share of the fundamental are not listed. */
const NOTABLE = 0.002;

/** A unit's currents by order, times its capacitor's nominal reactance: the higher of those at the worst rms value and at the worst peak. */
function spectrumOf({ inEachScenario }: Trial, unit: number): { order: number; size: number }[] {
  const duties = inEachScenario.flatMap((each) => dutiesOf(each).get(unit) ?? []);
  const sums = duties
    .flatMap(({ exposures }) => exposures)
    .map((exposure) => {
      const { measure, position } = stressAt(exposure, "current");
      return { position, measure: new HarmonicSum({ ...measure.form, power: 1, isRoot: false }) };
    });
  if (sums.length === 0) return [];
  const sizes = new Map<number, number>();
  const ofRms = duties.flatMap(({ capacitor }) => capacitor?.peaks.current ?? []);
  for (const { probe, point } of [...highestPeaks([sums]), ...ofRms])
    for (const term of probe.measure.form.terms) {
      const alone = new HarmonicSum({ ...probe.measure.form, terms: [term] });
      const { order } = term.solver;
      sizes.set(order, Math.max(sizes.get(order) ?? 0, valueAt({ ...probe, measure: alone }, point)));
    }
  return Array.from(sizes, ([order, size]) => ({ order, size })).sort((a, b) => a.order - b.order);
}

/** The lowest and the highest reactance that feeds the bank's bus, in Ω. */
function sourceRangeOf({
  inEachScenario,
  job: {
    placement: { bus },
  },
}: BankTrial): [number, number] {
  const reactances = inEachScenario
    .filter(({ isBlocked, stated }) => !isBlocked && stated.point.wiring.isLive[bus])
    .flatMap(({ stated: { point } }) =>
      point.source.grids.map((grid, _, [nominal]) => {
        const extra = subtract(impedanceAt(grid, 1), impedanceAt(nominal, 1));
        return Math.abs(
          new Transfers(point.circuitAt(1, "duty", { isUnloaded: true, extra })).at(bus, bus).im,
        );
      }),
    );
  return reactances.length > 0 ? [Math.min(...reactances), Math.max(...reactances)] : [0, 0];
}

/** By a stage's output: how often one of that size closes in a year, if equal stages take turns. */
function closingsOf(
  { site: { profile }, regulation }: Trial,
  stages: readonly number[],
): Map<number, number> | undefined {
  if (!profile || !regulation) return undefined;
  const { demand, outputs } = regulation;
  const [sizes, stagesAt] = [[...new Set(stages)], stagesAmong(stages)];
  const counts = new Map(
    Array.from(new Set(outputs), (output) => {
      const isIn = stagesAt(output);
      return [output, sizes.map((size) => stages.filter((each, at) => each === size && isIn[at]).length)];
    }),
  );
  const closings = sizes.map(() => 0);
  for (let row = 1; row < outputs.length; row++) {
    if (outputs[row] === outputs[row - 1]) continue;
    const [before = [], after = []] = [counts.get(outputs[row - 1]), counts.get(outputs[row])];
    after.forEach((count, at) => (closings[at] += Math.max(0, count - before[at])));
  }
  const years = ((demand.weights?.reduce((a, b) => a + b) ?? outputs.length) * profile.interval) / YEAR;
  return new Map(
    sizes.map((size, at) => [size, closings[at] / years / stages.filter((each) => each === size).length]),
  );
}

/** For a symmetrical bank of capacitors on the mains. */
export function specificationOf(trial: BankTrial, rated: readonly RatedBranch[]): Specification | undefined {
  const { job, bank, stated } = trial;
  const { site, bus, settings } = job;
  const isOnMains = site.frequency >= 16 && bus.voltage >= 100;
  if (!isOnMains || rated.length === 0 || rated.some((each) => each.between || !each.ratings.capacitor))
    return undefined;
  const omega = site.omega;
  const [strongest, weakest] = sourceRangeOf(trial);
  const total = sum(rated, ({ output }) => output);
  const crest = (Math.SQRT2 * bus.voltage * stated.point.source.highFactor) / Math.sqrt(bus.phases);
  const hasOldBanks = job.kept.shunts.length > 0;
  const closings = bank.stages && closingsOf(trial, bank.stages);
  const shared = bank.stages && spectrumOf(trial, 0);

  function specified(branch: RatedBranch, unit: number): StageSpecification {
    const { output, capacitance = 0, inductance = 0, ratings } = branch;
    const drifted: Branch = {
      ...branch,
      capacitance: capacitance * (1 + settings.tolerance.capacitance[1]),
      inductance: inductance * (1 + settings.tolerance.inductance[0]),
    };
    const inrush = (others: number, source: number): number | null => {
      const peak = inrushOf(drifted, { crest, omega, sourceInductance: source / omega, others });
      return Number.isFinite(peak) ? peak : null;
    };
    const currents = (shared ?? spectrumOf(trial, unit)).map(({ order, size }) => ({
      order,
      rms: size * omega * capacitance,
    }));
    const ratedCurrent = Math.abs(output) / Math.sqrt(bus.phases) / bus.voltage;
    const others = bank.stages ? total / output - 1 : 0;
    // An old bank holds the bus's voltage during the swing, as a stiff supply would.
    const beside = [inrush(others, strongest), ...(hasOldBanks ? [inrush(others, 0)] : [])];
    return defined({
      output,
      count: bank.stages ? bank.stages.filter((each) => each === output).length : 1,
      ratedCurrent,
      currents: currents.filter(({ rms }) => rms > NOTABLE * ratedCurrent),
      linearCurrent: inductance
        ? Math.max(
            sum(currents, ({ rms }) => rms),
            ratings.inductor?.current.worst ?? 0,
          )
        : undefined,
      ...(isUpTo(bus.voltage, 1000) && switchgearFor(ratedCurrent, ratings.capacitor?.current.worst ?? 0)),
      inrush: inrush(0, strongest),
      backToBackInrush:
        others > 1e-9 || hasOldBanks
          ? beside.includes(null)
            ? null
            : Math.max(...beside.map(Number))
          : undefined,
      closingsInYear: closings?.get(output),
    });
  }
  const largest = bank.stages ? Math.max(...bank.stages) : total;
  const heatOf = ({ resistance = 0, ratings: { inductor, resistor } }: RatedBranch): number =>
    bus.phases * resistance * (inductor?.current.worst ?? 0) ** 2 + (resistor?.worstPower ?? 0);
  return {
    stages: rated.flatMap((branch, unit) =>
      bank.stages && rated[unit - 1]?.output === branch.output ? [] : specified(branch, unit),
    ),
    voltageStep: (largest * weakest) / bus.voltage ** 2,
    heat: sum(rated, heatOf),
    ...(site.rippleControl !== undefined && { rippleControl: site.rippleControl }),
  };
}
