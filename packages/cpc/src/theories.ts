import { norm, sum } from "@cpckit/core";
import type { Decomposition, Harmonic } from "./types.js";

/** √(whole² − part²). What is left of an exact cancellation is rounding, and counts as zero. */
function remainder(whole: number, part: number): number {
  const square = whole ** 2 - part ** 2;
  return square > 1e-14 * whole ** 2 ? Math.sqrt(square) : 0;
}

export interface Totals {
  readonly voltage: number;
  readonly activePower: number;
  readonly nonActivePower: number;
  /** U_H and I_H: all but the fundamental, DC included. */
  readonly harmonicVoltage: number;
  readonly harmonicCurrent: number;
}

/** Budeanu's, Fryze's and the Conservative Power Theory's powers, and those of IEEE 1459. */
export function otherTheories(
  harmonics: readonly Harmonic[],
  totals: Totals,
  phases: number,
): Pick<Decomposition, "budeanu" | "fryze" | "cpt" | "ieee1459"> {
  const { nonActivePower, harmonicVoltage, harmonicCurrent } = totals;
  const alternating = harmonics.filter(({ order }) => order > 0);
  const budeanu = sum(alternating, (row) => row.reactivePower);
  const integralRms = norm(alternating, (row) => row.voltage.rms / row.order);
  const conservative =
    (totals.voltage * sum(alternating, (row) => row.reactivePower / row.order)) / (integralRms || 1);

  const fundamental = harmonics.find(({ order }) => order === 1);
  const [U1, I1] = [fundamental?.voltage.rms ?? 0, fundamental?.current.rms ?? 0];
  const [S1, DI, DV, SH] = [
    U1 * I1,
    U1 * harmonicCurrent,
    harmonicVoltage * I1,
    harmonicVoltage * harmonicCurrent,
  ].map((product) => product * Math.sqrt(phases));
  const [P1, Q1] = [fundamental?.activePower ?? 0, fundamental?.reactivePower ?? 0];
  return {
    budeanu: { reactive: budeanu, distortion: remainder(nonActivePower, budeanu) },
    fryze: { reactive: nonActivePower },
    cpt: { reactive: conservative, void: remainder(nonActivePower, conservative) },
    ieee1459: {
      S1,
      P1,
      Q1,
      PH: totals.activePower - P1,
      SN: Math.hypot(DI, DV, SH),
      DI,
      DV,
      SH,
      N: nonActivePower,
    },
  };
}
