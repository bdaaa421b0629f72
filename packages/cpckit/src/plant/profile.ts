import { complex, formatQuantity, listed, quote } from "@cpckit/core";
import type { ColumnRole, LeftOut, MeterProfile } from "@cpckit/recording";
import type { ReadStudy } from "../study/read.js";
import { billedLoad } from "./bills.js";
import { monthsOfProfile, withMonths } from "./months.js";
import { nameplateLoad } from "./nameplates.js";
import { summaryOf } from "./profile-summary.js";
import type { BareLoad } from "./types.js";

const LABELS: Record<ColumnRole, string> = {
  active: "Active",
  export: "Export",
  reactive: "Reactive",
  leading: "Leading",
  apparent: "Apparent",
  powerFactor: "Power factor",
  demand: "Demand",
};
const REASONS: Record<keyof LeftOut, string> = {
  gaps: "with no row in the file",
  emptyCells: "with an empty reading",
  errorCodes: "with an error code",
  registerBreaks: "at a register's break or gap",
};

function describeReading(profile: MeterProfile, scale?: number): (readonly [string, string])[] {
  const { sheet, columns, interval, durations = [interval], leftOut } = profile;
  const lengths = [...new Set(durations)].map((each) =>
    each < 60 ? formatQuantity(each, "s") : `${Number((each / 60).toPrecision(6))} min`,
  );
  const lost = Object.entries(REASONS).flatMap(([reason, words]) => {
    const count = leftOut?.[reason as keyof LeftOut];
    return count ? `${count} ${words}` : [];
  });
  return [
    ...(sheet === undefined ? [] : [["Sheet", quote(sheet)] as const]),
    ...columns.map(({ role, title, number, unit, isRegister }, at) => {
      const words = [
        columns[at - 1]?.role === role ? `plus ${quote(title)}` : quote(title),
        number && `column ${number}`,
        unit && `in ${unit}`,
        scale && role !== "powerFactor" && `times ${scale}`,
      ];
      const register = isRegister ? "; a register that counts up, so its differences are the intervals" : "";
      return [LABELS[role], words.filter(Boolean).join(", ") + register] as const;
    }),
    [
      "Intervals",
      `${profile.isMonthly ? "Whole months" : `${listed(lengths)} long`}${lost.length > 0 ? `. Left out: ${listed(lost)}` : ", and none left out"}`,
    ],
  ];
}

/** A meter's profile. Of the intervals that draw power, that of the highest apparent power stands for it where one is needed. */
export async function profileLoad(study: ReadStudy): Promise<BareLoad> {
  const {
    load = {},
    options: { file, readFile, streamFile },
    fault,
  } = study;
  const found = (streamFile ?? readFile)?.(load.profile ?? "", file);
  if (!found)
    throw fault(
      ["load", "profile"],
      `There is no file ${quote(load.profile ?? "")}. A path starts from the study's folder.`,
    );
  const { readProfile } = await import("@cpckit/recording");
  const metered = await readProfile(found, load);
  const { missingIntervals, warnings, times, active, reactive, interval, durations } = metered;
  const series = { times, active, reactive, interval, ...(durations && { durations }) };
  const inputs = [["Profile", found.name] as const, ...describeReading(metered, load.scale)];
  if (metered.isMonthly) return billedLoad(study, metered, inputs);
  const profile = summaryOf(series, missingIntervals);
  const withProfile = (atPeak: BareLoad): BareLoad => ({
    ...atPeak,
    plant: { ...atPeak.plant, profile: series },
    inputs: [
      ...inputs,
      ...atPeak.inputs.map(([label, text]) => [label === "Load" ? "Highest load" : label, text] as const),
    ],
    warnings,
    profile,
    series,
    raisedBy: (powers) => withProfile(atPeak.raisedBy?.(powers) ?? atPeak),
  });
  const atPeak = nameplateLoad(study, [{ power: complex(profile.peak.active, profile.peak.reactive) }]);
  return withProfile(withMonths(atPeak, monthsOfProfile(series)));
}
