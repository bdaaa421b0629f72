import { CpckitError, formatPercent, norm, sum, type Warning } from "@cpckit/core";
import { describeHarmonics } from "./harmonics.js";
import type { Spectrum } from "./types.js";

export interface MeasurementOptions {
  /** Higher orders go into the residual. 50 by default. */
  readonly maxHarmonic?: number;
  /** An order counts only if its voltage is at least this share of the fundamental. 0.005 by default. */
  readonly minHarmonic?: number;
  /** Overrides the test for a load that is a source of harmonics. */
  readonly load?: "linear" | "nonlinear";
}

const NONLINEAR_SCORE = 0.02;

/**
 * Decides at which orders a measured I/U is an admittance. If the harmonics that send power back carry more
 * than 2 % of the AC current, the load is nonlinear and only the fundamental counts.
 */
export function judgeMeasurement(
  measured: Spectrum,
  { maxHarmonic = 50, minHarmonic = 0.005, load }: MeasurementOptions = {},
): { spectrum: Spectrum; orders: number[]; warnings: Warning[] } {
  const all = describeHarmonics(measured);
  const rows = all.filter(({ order }) => order <= maxHarmonic);
  const beyond = all.slice(rows.length);
  const fundamental = rows.find(({ order }) => order === 1);
  if (!fundamental?.voltage.rms)
    throw new CpckitError("The supply has no voltage at the fundamental. Give one.");
  const residual = {
    voltage: Math.hypot(
      measured.residual?.voltage ?? 0,
      norm(beyond, (row) => row.voltage.rms),
    ),
    current: Math.hypot(
      measured.residual?.current ?? 0,
      norm(beyond, (row) => row.current.rms),
    ),
    activePower: (measured.residual?.activePower ?? 0) + sum(beyond, (row) => row.activePower),
  };

  const returning = rows.filter((row) => row.order > 1 && row.activePower * fundamental.activePower < 0);
  const alternating = Math.hypot(
    residual.current,
    norm(rows, (row) => (row.order > 0 ? row.current.rms : 0)),
  );
  const score = norm(returning, (row) => row.activePower / row.voltage.rms) / (alternating || 1);
  const detected = load === undefined && score > NONLINEAR_SCORE;
  const least = minHarmonic * fundamental.voltage.rms * (1 - 1e-12);
  const orders =
    detected || load === "nonlinear"
      ? [1]
      : rows.filter((row) => row.voltage.rms >= least).map(({ order }) => order);

  const warnings: Warning[] = [];
  if (detected) {
    const message =
      `The load is a source of harmonics: those that send power back carry ${formatPercent(score)} of its current. So only the ` +
      "fundamental counts as an admittance, and the rest is generated current. --load linear overrides this.";
    warnings.push({ code: "harmonic-source", message });
  }
  if (
    sum(rows, (row) => row.activePower) + residual.activePower <
    -1e-9 * fundamental.voltage.rms * fundamental.current.rms
  ) {
    const message =
      "The active power is negative. Unless the load is a generator, a probe is reversed: change the sign of --current-scale.";
    warnings.push({ code: "negative-power", message });
  }
  return { spectrum: { frequency: measured.frequency, harmonics: rows, residual }, orders, warnings };
}
