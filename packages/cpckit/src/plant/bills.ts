import { complex } from "@cpckit/core";
import type { MeterProfile } from "@cpckit/recording";
import type { ReadStudy } from "../study/read.js";
import { monthOf, withMonths } from "./months.js";
import { nameplateLoad } from "./nameplates.js";
import { summaryOf } from "./profile-summary.js";
import type { BareLoad } from "./types.js";

export const slopeOf = (powerFactor: number): number => Math.tan(Math.acos(powerFactor));

/** Bills, as the load of the month that needs most: its highest demand, at its mean power factor. */
export function billedLoad(study: ReadStudy, bills: MeterProfile, inputs: BareLoad["inputs"]): BareLoad {
  const { active, reactive, times, demands = active, missingIntervals, warnings } = bills;
  const slope = slopeOf(study.goal?.powerFactor ?? 1);
  const atDemand = (row: number): number =>
    active[row] > 0 ? (reactive[row] * demands[row]) / active[row] : reactive[row];
  const needs = demands.map((demand, row) => atDemand(row) - slope * demand);
  const row = needs.indexOf(Math.max(...needs));
  const peak = { time: monthOf(times[row]), active: demands[row], reactive: atDemand(row) };
  const { lengths: _, from, to, worst, ...summary } = summaryOf(bills, missingIntervals);
  const profile = {
    ...summary,
    isMonthly: true,
    from: from.slice(0, 7),
    to: to.slice(0, 7),
    peak,
    worst: { ...worst, time: worst.time.slice(0, 7) },
  };
  const label = bills.demands ? "Design load" : "Mean load";
  const withBills = (load: BareLoad): BareLoad => ({
    ...load,
    inputs: [...inputs, ...load.inputs.map(([own, text]) => [own === "Load" ? label : own, text] as const)],
    warnings: [...warnings, ...load.warnings],
    profile,
    bills,
    raisedBy: (powers) => withBills(load.raisedBy?.(powers) ?? load),
  });
  const months = Array.from(times, (time, at) => ({
    name: monthOf(time),
    highest: complex(demands[at], atDemand(at)),
    mean: complex(active[at], reactive[at]),
  }));
  return withBills(
    withMonths(nameplateLoad(study, [{ power: complex(peak.active, peak.reactive) }]), months),
  );
}
