import type { Summary } from "@cpckit/compensator";
import { listed } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import { PART_NAMES, PARTS } from "../components.js";
import type { Design } from "../subject.js";
import { describeCheck, gridSection, limitsSection, standardName } from "./grid.js";
import { beyondShunts } from "./load.js";
import { capacitorsSection, filterSection, formulasSection, partsSection } from "./parts.js";
import { amount, counted, factor, share, type Section } from "./section.js";

/** The warnings that can make a design unsafe although it meets its goal. */
const GRAVE = [
  "capacitor-overload",
  "between-corners",
  "harmonic-angles",
  "amplification",
  "tolerance-sensitive",
  "weak-grid",
  "doubtful-channels",
  "clipped",
];

function headline({ before, after, compensator: { method, elementCount } }: Design): string {
  const [from, to] = [before, after].map(({ powerFactor }) => factor(powerFactor));
  if (before.powerFactor === null) return "The load draws no current, and needs no compensator.";
  if (method !== "active" && elementCount === 0) {
    const isLossless = before.powerFactorCeiling === null && method === "best";
    return `Power factor ${from}. ${isLossless ? "The load takes no active power, so nothing raises it; --method full cancels its current" : "No compensator is worth connecting"}.`;
  }
  const means =
    method === "active"
      ? "an active filter"
      : method === "given"
        ? "the given bank"
        : `${counted(elementCount, "element")} (method ${method})`;
  return after.powerFactor === null || after.current.rms < 1e-9 * before.current.rms
    ? `All the load's current is cancelled, with ${means}.`
    : `Power factor ${from} → ${to}, with ${means}.`;
}

function verdict({ goal, limits, after, compensator }: Design): string[] {
  if (!goal) return [];
  if (goal.met) {
    const aims = [
      goal.powerFactor === null ? [] : `a power factor of ${goal.powerFactor}`,
      limits
        ? `the limits of ${standardName(limits.standard)}${compensator.elementCount > 0 ? " at every corner of the tolerances" : ""}`
        : [],
    ];
    return [`The goal is met: ${listed(aims.flat())}.`];
  }
  const short = (goal.powerFactor ?? 0) - Math.abs(after.powerFactor ?? 1);
  const misses = [
    ...(short > 3e-9 ? [`the power factor is ${short.toPrecision(2)} short of ${goal.powerFactor}`] : []),
    ...(limits?.violations ?? [])
      .map(describeCheck)
      .map(([name, value, limit]) => `${name[0].toLowerCase()}${name.slice(1)} is ${value} against ${limit}`),
  ];
  return [`The goal is missed: ${listed(misses, 4)}.`, goal.advice.join(" ")];
}

export function designAnswer(design: Design): Section {
  return {
    blocks: [
      ...(design.compensator.method === "active"
        ? []
        : beyondShunts(design.before, design.grid !== undefined)),
      headline(design),
      ...verdict(design),
      ...(design.warnings.some(({ code }) => GRAVE.includes(code))
        ? ["Do not order from this before you have read the warnings."]
        : []),
    ].filter(Boolean),
  };
}

function comparison({ before, after }: Design): Section {
  const row = (label: string, show: (each: Decomposition) => string): string[] => [
    label,
    show(before),
    show(after),
  ];
  const rows = [
    row("Power factor", ({ powerFactor }) => factor(powerFactor)),
    row("Current", ({ current }) => amount(current.rms, "A", before.current.rms)),
    row("Apparent power (S)", ({ power }) => amount(power.apparent, "VA", before.power.apparent)),
    ...PART_NAMES.map((name) =>
      row(`${PARTS[name].label} (${PARTS[name].symbol})`, ({ power }) =>
        amount(power[name], PARTS[name].unit, before.power.apparent),
      ),
    ),
    row("Voltage THD", ({ voltage }) => share(voltage.thd)),
    row("Current THD", ({ current }) => share(current.rms < 1e-9 * before.current.rms ? null : current.thd)),
  ];
  return { title: "Before and after", blocks: [{ header: ["", "Before", "After"], rows }] };
}

function choices({ steps = [], alternatives = [], before, goal, grid }: Design): Section[] {
  const figures = ({ powerFactor, totalRating }: Summary): string[] => [
    factor(powerFactor, 4),
    amount(totalRating, "var"),
  ];
  const stepRows = steps.map((step) => [
    String(step.maxElements),
    String(step.elementCount),
    ...figures(step),
    ...(goal ? [step.meetsGoal ? "met" : "missed"] : []),
  ]);
  const ceiling =
    !grid && before.powerFactorCeiling !== null
      ? [`Cancelling all the reactive current gives ${factor(before.powerFactorCeiling, 4)}.`]
      : [];
  const methodRows = alternatives.map((each) => [each.method, String(each.elementCount), ...figures(each)]);
  const caveat = grid || goal ? ["Only best is held to the goal and to the bound on amplification."] : [];
  return [
    {
      title: "What each element buys",
      blocks:
        steps.length > 1
          ? [
              {
                header: ["Allowed", "Used", "Power factor", "Rating", ...(goal ? ["Goal"] : [])],
                rows: stepRows,
              },
              ...ceiling,
            ]
          : [],
    },
    {
      title: "Methods",
      blocks:
        steps.length > 1 && methodRows.length > 0
          ? [{ header: ["Method", "Elements", "Power factor", "Rating"], rows: methodRows }, ...caveat]
          : [],
    },
  ];
}

export function designDetails(design: Design, most: number): Section[] {
  return [
    partsSection(design),
    capacitorsSection(design),
    filterSection(design, most),
    formulasSection(design),
    comparison(design),
    gridSection(design),
    limitsSection(design, most),
    ...choices(design),
  ];
}
