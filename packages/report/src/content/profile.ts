import { formatPercent, formatQuantity, listed } from "@cpckit/core";
import type { MeteredInterval, ProfileSummary, ReportedDesign } from "../subject.js";
import { amount, counted, factor, grouped, type Section } from "./section.js";

const energy = (value: number, unit: string): string => amount(value / 3600, `${unit}h`);

function duration(seconds: number): string {
  if (seconds % 3600 === 0) return `${seconds / 3600} h`;
  return seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`;
}

function describeInterval({ time, active, reactive }: MeteredInterval): string {
  const powerFactor = factor(Math.abs(active) / Math.hypot(active, reactive));
  return `${time}: ${amount(active, "W")} and ${amount(reactive, "var")}, a power factor of ${powerFactor}${reactive === 0 ? "" : reactive > 0 ? " lagging" : " leading"}`;
}

export function profileAnswer({
  powerFactor,
  laggingEnergy,
  leadingEnergy,
  worst,
  isMonthly,
}: ProfileSummary): Section {
  const sense = laggingEnergy >= leadingEnergy ? "lagging" : "leading";
  return {
    blocks: [
      `Power factor ${factor(powerFactor)} ${sense} over the period.${laggingEnergy === 0 ? " The load never lags, and needs no capacitor bank." : ""}`,
      `The worst ${isMonthly ? "month, by its mean power," : "interval"} is ${describeInterval(worst)}.`,
    ],
  };
}

export function profileSection(profile: ProfileSummary | undefined): Section {
  if (!profile) return { blocks: [] };
  const {
    intervals,
    missingIntervals,
    interval,
    lengths = [{ interval, count: intervals }],
    from,
    to,
    activeEnergy,
    exportedEnergy,
    laggingEnergy,
    leadingEnergy,
    peak,
    isMonthly,
  } = profile;
  const exported = exportedEnergy > 0 ? ` imported, ${energy(exportedEnergy, "W")} exported` : "";
  const facts = [
    ["Period", `${from} to ${to}`],
    [
      isMonthly ? "Months" : "Intervals",
      `${isMonthly ? intervals : listed(lengths.map((each) => `${grouped(each.count)} of ${duration(each.interval)}`))} used, ${missingIntervals > 0 ? grouped(missingIntervals) : "none"} missing`,
    ],
    ["Active energy", `${energy(activeEnergy + exportedEnergy, "W")}${exported}`],
    [
      "Reactive energy",
      `${energy(laggingEnergy, "var")} lagging${leadingEnergy > 0 ? `, ${energy(leadingEnergy, "var")} leading` : ""}`,
    ],
    [isMonthly ? "Needs most" : "Highest load", describeInterval(peak)],
  ] as const;
  return { title: isMonthly ? "What the bills say" : "The meter's profile", blocks: [{ facts }] };
}

/** The stages of equal size, with their count, rising. */
export function groupsOf({
  compensator: { branches },
}: ReportedDesign): [stage: (typeof branches)[number], count: number][] {
  const outputs = [...new Set(branches.map(({ output }) => output))];
  return outputs
    .map((output) => branches.filter((each) => each.output === output))
    .map((same) => [same[0], same.length]);
}

/** "275 kvar, 7 % detuned: 25 + 50 + 2 × 100". */
export function describeStages(design: ReportedDesign): string {
  const { branches } = design.compensator;
  const [{ detuning }] = branches;
  const total = branches.reduce((sum, { output }) => sum + output, 0);
  const [unit, size] = branches[0].output >= 1000 ? ["kvar", 1000] : ["var", 1];
  const inUnits = (output: number): number => Number((output / size).toPrecision(6));
  const stages = groupsOf(design).map(
    ([{ output }, count]) => `${count > 1 ? `${count} × ` : ""}${inUnits(output)}`,
  );
  return `${inUnits(total)} ${unit}, ${detuning ? `${formatPercent(detuning)} detuned` : "without reactors"}: ${stages.join(" + ")}`;
}

/** What the bank does over the profile, in the order of a buyer's questions. */
export function stagesOutcome({ profile, goal, before, compensator, bill }: ReportedDesign): string[] {
  if (!profile) return [];
  const {
    intervals,
    intervalsBelowGoal,
    lowestPowerFactor,
    holdsFrom,
    excessReactiveEnergy: excess,
    yearlySaving,
  } = profile;
  const aim = `${goal?.powerFactor}`;
  if (compensator.branches.length === 0 && intervalsBelowGoal === 0) {
    const leads = before.profile
      ? before.profile.laggingEnergy === 0 && before.profile.leadingEnergy > 0
      : before.ieee1459.Q1 < 0;
    return [
      leads
        ? "The load is leading throughout, and needs no bank."
        : `The load never lags beyond ${aim}, and needs no bank.`,
    ];
  }
  const lowest = `the lowest at ${factor(lowestPowerFactor)} lagging`;
  const inIntervals =
    intervalsBelowGoal > 0
      ? `${grouped(intervalsBelowGoal)} of ${grouped(intervals)} intervals ${intervalsBelowGoal === 1 ? "stays" : "stay"} below ${aim}, ${lowest}.`
      : `No interval lags beyond ${aim}.`;
  const inTenths =
    intervalsBelowGoal === 0
      ? `The displacement power factor reaches ${aim} in each tenth of the load, from 10 to 100 %.`
      : holdsFrom !== undefined && holdsFrom <= 1
        ? `The displacement power factor reaches ${aim} from ${Math.ceil(100 * holdsFrom - 1e-6)} % of the load up. Below that the steps are too coarse for some loads, ${lowest}.`
        : `${counted(intervalsBelowGoal, "tenth")} of the load ${intervalsBelowGoal === 1 ? "stays" : "stay"} below ${aim}, ${lowest}.`;
  const below = excess ? inIntervals : inTenths;
  const falls = excess
    ? `The reactive energy beyond the goal falls from ${energy(excess.before, "var")} to ${formatQuantity(excess.after / 3600, "varh", 3)}`
    : "";
  const saves =
    yearlySaving === undefined || bill
      ? ""
      : `, which saves ${grouped(yearlySaving)} a year in the tariff's currency`;
  return [`${falls && `${falls}${saves}. `}${below}`];
}
