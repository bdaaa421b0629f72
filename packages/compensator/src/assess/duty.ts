import { magnitude } from "@cpckit/core";
import { branchAdmittance, resonanceOf, type Branch } from "../branch.js";
import type { Tolerance } from "../options.js";
import { fundamentalVoltage, omegaOf, type Plant } from "../plant.js";
import type { CapacitorRating } from "../result.js";
import { varied, VARIANTS } from "./corners.js";
import type { Judge } from "./judge.js";
import { IEEE_18 } from "./standards.js";

const NAMEPLATE_VOLTAGES = [
  120, 230, 250, 280, 300, 400, 440, 480, 525, 600, 690, 760, 800, 1000, 1200, 2400, 2770, 3300, 3600, 4160,
  4800, 5500, 6640, 7200, 7960, 8320, 9960, 11400, 12470, 13800, 14400, 15000, 17500, 19920, 21600, 24000,
  36000,
];

/** The highest rms current of a branch at any corner. */
export function worstCurrent(
  plant: Plant,
  branches: readonly Branch[],
  index: number,
  tolerance: Tolerance,
  judge: Judge,
): number {
  const squares = Array.from({ length: VARIANTS }, (_, variant) =>
    plant.harmonics.map(
      ({ order }) =>
        magnitude(branchAdmittance(varied(branches[index], variant, tolerance), order * omegaOf(plant))) ** 2,
    ),
  );
  let worst = 0;
  judge.forEachCorner(branches, ({ voltages }, corner) => {
    worst = Math.max(
      worst,
      squares[corner[index]].reduce((total, square, row) => total + square * voltages[row], 0),
    );
  });
  return Math.sqrt(worst);
}

/**
 * The lowest usual voltage at which the capacitor is never above its nameplate's rms voltage and keeps IEEE 18
 * at every corner. Peaks are added up, since the harmonics' phases may change.
 */
export function nameplateOf(
  plant: Plant,
  branches: readonly Branch[],
  index: number,
  tolerance: Tolerance,
  judge: Judge,
): Pick<CapacitorRating, "nameplate" | "duty"> {
  const omega = omegaOf(plant);
  const { capacitance: nominal = 0, ratedVoltage } = branches[index];
  // Each is the rated voltage, per phase, at which that duty would be 100 %.
  const full = { voltage: 0, peakVoltage: 0, current: 0, reactivePower: 0 };
  judge.forEachCorner(branches, ({ orders, voltages }, corner) => {
    const {
      inductance = 0,
      capacitance = 0,
      resistance = 0,
    } = varied(branches[index], corner[index], tolerance);
    let [square, peak, current, power] = [0, 0, 0, 0];
    for (let row = 0; row < plant.harmonics.length; row++) {
      const at = orders[row] * omega;
      const own =
        voltages[row] /
          ((1 - at * at * inductance * capacitance) ** 2 + (at * resistance * capacitance) ** 2) || 0;
      const admittance = (orders[row] * capacitance) / nominal;
      square += own;
      peak += Math.sqrt(at === 0 ? own / 2 : own);
      current += own * admittance ** 2;
      power += own * admittance;
    }
    full.voltage = Math.max(full.voltage, Math.sqrt(square));
    full.peakVoltage = Math.max(full.peakVoltage, peak);
    full.current = Math.max(full.current, Math.sqrt(current));
    full.reactivePower = Math.max(full.reactivePower, Math.sqrt(power));
  });
  const line = Math.sqrt(plant.phases ?? 1);
  const needed =
    line *
    Math.max(
      full.voltage,
      // With the load switched off, the voltage rises to the source's.
      resonanceOf(branches[index]) === 0 || resonanceOf(branches[index]) > omega
        ? fundamentalVoltage(plant)
        : 0,
      full.peakVoltage / IEEE_18.peakVoltage,
      full.current / IEEE_18.current,
      full.reactivePower / Math.sqrt(IEEE_18.reactivePower),
    );
  const step = 10 ** (Math.floor(Math.log10(needed)) - 1);
  const usual = NAMEPLATE_VOLTAGES.find((each) => each >= needed * (1 - 1e-12) && each < 1.35 * needed);
  const voltage = ratedVoltage ?? usual ?? Number((Math.ceil(needed / step - 1e-9) * step).toPrecision(3));
  const share = (own: number): number => (line * own) / voltage;
  return {
    nameplate: { voltage, reactivePower: omega * nominal * voltage ** 2 },
    duty: {
      voltage: share(full.voltage),
      peakVoltage: share(full.peakVoltage),
      current: share(full.current),
      reactivePower: share(full.reactivePower) ** 2,
    },
  };
}
