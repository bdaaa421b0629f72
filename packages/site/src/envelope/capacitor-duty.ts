import { cornerPeak, highestPeaks, type Peak } from "./estimate.js";
import { losslessLoopOf } from "./lossless-loop.js";
import type { HarmonicSum } from "./measure.js";
import { isNearLimit, isWithin, type Bounded, type Prover } from "./proof.js";
import { stressAt, STRESSES, type Duty, type Exposure, type Stress } from "./stress.js";

/** IEEE 18-2012: what a capacitor may bear, as shares of its nameplate. */
export const IEEE_18 = { voltage: 1.1, peakVoltage: 1.2, current: 1.35, reactivePower: 1.35 } as const;
/** A nameplate of our own choice is also never exceeded by the rms voltage. */
const OWN_CHOICE = { ...IEEE_18, voltage: 1 };
/** It leaves this room to IEEE 18, for the proof. */
const ROOM = 0.01;
/** A peak this far above the corners is a resonance that no loss limits. */
const UNBOUNDED = 1e4;

/** A nameplate of our own choice that so many boxes don't prove gives way to the one that their bound does. */
const BOXES_FOR_A_NAMEPLATE = 300;

const USUAL_VOLTAGES = [
  120, 230, 250, 280, 300, 400, 440, 480, 525, 600, 690, 760, 800, 1000, 1200, 2400, 2770, 3300, 3600, 4160,
  4800, 5500, 6640, 7200, 7960, 8320, 9960, 11400, 12470, 13800, 14400, 15000, 17500, 19920, 21600, 24000,
  36000,
];

function usualVoltage(needed: number): number {
  const step = 10 ** (Math.floor(Math.log10(needed)) - 1);
  const usual = USUAL_VOLTAGES.find((each) => each >= needed * (1 - 1e-12) && each < 1.35 * needed);
  return usual ?? Number((Math.ceil(needed / step - 1e-9) * step).toPrecision(3));
}

export function byStress<Value>(valueOf: (stress: Stress) => Value): Record<Stress, Value> {
  return Object.fromEntries(STRESSES.map((stress) => [stress, valueOf(stress)])) as Record<Stress, Value>;
}

const exponentOf = (stress: Stress): number => (stress === "reactivePower" ? 2 : 1);

/** What a stress is at the nameplate, whose voltage is line to line. */
export const ratedStress = (stress: Stress, voltage: number, phases: number): number =>
  (voltage / Math.sqrt(phases)) ** exponentOf(stress);

/** A capacitor's nameplate voltage, and what it bears as shares of its nameplate. */
export interface CapacitorDuty {
  readonly voltage: number;
  readonly duty: Duty;
  readonly bounds: Duty;
  readonly peaks: Record<Stress, Peak<HarmonicSum>>;
  /** A resonance without any loss lies within the envelope. `duty` is then that of the worst corner. */
  readonly isUnbounded: boolean;
}

/** The capacitor's given nameplate, or else the lowest usual one that is proved to hold. */
export function capacitorDutyOf(
  prover: Prover,
  exposures: readonly Exposure[],
  phases: number,
  given?: number,
): CapacitorDuty {
  const probes = byStress((stress) => exposures.map((exposure) => stressAt(exposure, stress)));
  const voltageFor = (values: Duty): number => {
    const needed = STRESSES.map(
      (stress) =>
        (values[stress] / Math.min(OWN_CHOICE[stress], (1 - ROOM) * IEEE_18[stress])) **
        (1 / exponentOf(stress)),
    );
    return given ?? usualVoltage(Math.sqrt(phases) * Math.max(...needed));
  };
  const sharesOf = (values: Duty, voltage: number): Duty =>
    byStress((stress) => values[stress] / ratedStress(stress, voltage, phases));
  const valuesOf = (peaks: Record<Stress, Peak>): Duty => byStress((stress) => peaks[stress].value);

  const starts = highestPeaks(STRESSES.map((stress) => probes[stress]));
  let peaks: Record<Stress, Peak<HarmonicSum>> = byStress((stress) => starts[STRESSES.indexOf(stress)]);
  exposures.forEach((exposure, at) => {
    const point = losslessLoopOf(exposure);
    if (point) peaks.current = { probe: probes.current[at], point, value: Infinity };
  });
  for (;;) {
    if (peaks.current.value > UNBOUNDED * cornerPeak(peaks.current.probe)) {
      prover.note(Infinity, 1);
      const values = byStress((stress) => Math.max(...probes[stress].map(cornerPeak)));
      const voltage = voltageFor(values);
      return {
        voltage,
        duty: sharesOf(values, voltage),
        bounds: byStress(() => Infinity),
        peaks,
        isUnbounded: true,
      };
    }
    const voltage = voltageFor(valuesOf(peaks));
    const limitOf = (stress: Stress): number =>
      (given ? IEEE_18 : OWN_CHOICE)[stress] * ratedStress(stress, voltage, phases);
    for (const stress of STRESSES) prover.note(peaks[stress].value, limitOf(stress));
    const proved: Record<Stress, Bounded> = byStress((stress) => {
      const found = prover.prove(probes[stress], peaks[stress], {
        limit: limitOf(stress),
        boxesToTighten: 4,
        boxesToSettle: given ? undefined : BOXES_FOR_A_NAMEPLATE,
      });
      if (given || (isWithin(found.value, limitOf(stress)) && !isNearLimit(found.bound, limitOf(stress))))
        prover.note(found.bound, IEEE_18[stress] * ratedStress(stress, voltage, phases));
      return found;
    });
    peaks = proved;
    // The proof may find more than the estimate did, and then a higher nameplate is needed.
    if (!given && STRESSES.some((stress) => !isWithin(proved[stress].value, limitOf(stress)))) continue;
    const highest = byStress((stress) => proved[stress].bound);
    const isOpen = !given && STRESSES.some((stress) => !isWithin(highest[stress], limitOf(stress)));
    const isNear = STRESSES.every((stress) => isNearLimit(highest[stress], limitOf(stress)));
    const rated = isOpen && isNear ? voltageFor(highest) : voltage;
    return {
      voltage: rated,
      duty: sharesOf(valuesOf(proved), rated),
      bounds: sharesOf(highest, rated),
      peaks,
      isUnbounded: false,
    };
  }
}
