import { formatApart, listed, option, say } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { ReportedDesign, Subject } from "../subject.js";
import { failureList } from "./assessment.js";
import { decisionOf, describeBank, premisesOf, reasonsOf } from "./decision.js";
import { ownLeading, switchingOut } from "./leading.js";
import { unbalanceNote } from "./lines.js";
import { isAtPrimary } from "./grid.js";
import { beyondShunts } from "./load.js";
import { savingOf } from "./money.js";
import { offersAnswer } from "./offers.js";
import { describeStages, stagesOutcome } from "./profile.js";
import { amount, factor, share, type Block, type Methods, type Section } from "./section.js";

/** The warnings that put a design's figures in doubt. */
const GRAVE = [
  "capacitor-overload",
  "amplification",
  "unproved",
  "tolerance-sensitive",
  "weak-grid",
  "transformer-overload",
  "generator-overload",
  "bare-power",
  "metered-assumed",
  "phase-shift",
  "bus-voltage",
  "doubtful-channels",
  "clipped",
];

/** The power factor, with the side that the fundamental current is on. */
export function withSense({ powerFactor, ieee1459: { Q1, S1 } }: Decomposition): string {
  const sense = Math.abs(Q1) <= 1e-6 * S1 ? "" : Q1 > 0 ? " lagging" : " leading";
  return factor(powerFactor) + sense;
}

const switchedIn = (branches: ReportedDesign["compensator"]["branches"]): number =>
  branches.reduce((sum, { output, isSwitchedIn }) => sum + (isSwitchedIn ? output : 0), 0);

function meansOf(design: ReportedDesign): string {
  const { method, branches } = design.compensator;
  if (method === "active") return "an active filter";
  if (design.compensator.controller) return `${amount(switchedIn(branches), "var")} switched in`;
  return method === "given" ? "the given bank" : describeBank(design);
}

function headline(design: ReportedDesign, subject = "Power factor"): string {
  const { before, after, compensator, tolerance, goal } = design;
  if (before.powerFactor === null) return "The load draws no current, and needs no compensator.";
  if (compensator.method !== "active" && compensator.elementCount === 0) {
    if (compensator.retire?.length && after.powerFactor !== null)
      return `${subject} ${factor(before.powerFactor)} → ${withSense(after)}, with no new bank.`;
    if (before.powerFactorCeiling === null && compensator.method === "best")
      return `Power factor ${factor(before.powerFactor)}. The load takes no active power, so nothing raises it; the method full cancels its current.`;
    const outlook = goal
      ? goal.met
        ? "It needs no compensator"
        : "This is the load with no bank"
      : "No compensator is worth connecting";
    return `Power factor ${withSense(before)}. ${outlook}.`;
  }
  if (after.powerFactor === null || after.current.rms < 1e-9 * before.current.rms)
    return `All the load's current is cancelled, with ${meansOf(design)}.`;
  const worst = tolerance ? ` (${factor(tolerance.worstPowerFactor)} at worst)` : "";
  return `${subject} ${factor(before.powerFactor)} → ${withSense(after)}${worst}, with ${meansOf(design)}.`;
}

/** What the stages leave below the goal is part of the verdict's sentence, so that nobody quotes one without the other. */
function reservation({ goal, profile, after }: ReportedDesign): string {
  if (!profile) return "";
  const wanted = goal?.powerFactor ?? 0;
  const atPeak = after.ieee1459.Q1 > 0 ? Math.abs(after.displacementPowerFactor ?? 1) : 1;
  const [shown] = formatApart(atPeak, wanted, (each, more) => factor(each, 3 + more));
  const stays = atPeak < wanted ? `, though at the highest load it stays at ${shown}` : "";
  const rest = profile.excessReactiveEnergy
    ? ", with at most 1 % of the excess left"
    : ", except at light load";
  const left = profile.intervalsBelowGoal > 0 ? rest : "";
  return left || stays ? `${left}${stays},` : "";
}

function missed({ goal, compensator }: ReportedDesign): string {
  const codes = goal?.failures.map(({ code }) => code) ?? [];
  if (codes.includes("unchecked")) return "The goal is not met, since the study leaves something unchecked.";
  if (codes.every((code) => code === "unproved")) return "The goal is not met, since it could not be proved.";
  if (compensator.method !== "best" && compensator.method !== "balancing") return "The goal is missed.";
  return `No passive bank was found that meets the goal.${compensator.elementCount > 0 ? " What follows is the best attempt." : ""}`;
}

function verdict(design: ReportedDesign): string[] {
  const { goal, limits, compensator } = design;
  if (!goal) return [];
  if (!goal.met) return [missed(design)];
  const kind = compensator.controller ? "displacement " : "";
  const aims = [
    ...(goal.powerFactor === null
      ? []
      : [`a ${kind}power factor of ${goal.powerFactor}${reservation(design)}`]),
    ...(limits
      ? [`the harmonic limits of ${limits.edition}${isAtPrimary(design) ? " at the primary" : ""}`]
      : []),
  ];
  return [`The goal is met: ${listed(aims).replace(/,$/, "")}.`];
}

/** What the verdict has proved of a bank on a grid. */
function proved({ goal, grid, limits, compensator, existing = [], scenarios = [] }: ReportedDesign): string {
  if (!goal?.met || !grid || compensator.elementCount === 0) return "";
  const claims = [
    ...(limits ? ["keeps these limits"] : []),
    "passes the resonance check",
    `overloads no capacitor${existing.some(({ isRetired }) => !isRetired) ? ", old or new" : ""}`,
  ];
  const states = listed([
    ...(compensator.controller ? ["at every step of the bank"] : []),
    ...(scenarios.length > 1 ? ["in every scenario"] : []),
    "at every load",
  ]);
  return `It is proved that the bank ${listed(claims)}: for all values within the parts' tolerances, every grid strength and every harmonic angle, ${states}.`;
}

function failures({ goal }: ReportedDesign): Block[] {
  return goal?.failures.length
    ? [failureList(goal.failures), goal.remedies.map(({ message }) => message).join(" ")]
    : [];
}

function caveats(design: ReportedDesign): Block[] {
  const { goal, grid, compensator, tolerance, warnings } = design;
  const { robust } = tolerance ?? {};
  return [
    proved(design),
    goal?.fifthHarmonicRoom === undefined
      ? ""
      : `The supply is taken as clean. The limits and the capacitors bear a fifth harmonic of up to ${share(Math.floor(1000 * goal.fifthHarmonicRoom + 1e-6) / 1000)} in it: measure that before you order.`,
    compensator.branches[0]?.between
      ? "The branches suit this load alone, and unbalance the supply when it is off: switch them with it. Resonance with the grid is not checked."
      : "",
    goal && !grid && compensator.elementCount > 0 && !compensator.branches[0].between
      ? say`The supply is taken as stiff, so resonance with the grid is not checked. Before you order a bank, give ${option("impedances")} or the transformer.`
      : "",
    robust
      ? say`With ${option("robust", "true")}, the worst power factor is ${factor(robust.worstPowerFactor)}, and the nominal one ${factor(robust.powerFactor)}.`
      : "",
    warnings.some(({ code }) => GRAVE.includes(code))
      ? "Do not order from this before you have read the warnings."
      : "",
  ];
}

/** An automatic bank's answer is the order itself. */
function stagesAnswer(design: ReportedDesign): Block[] {
  const { goal, compensator, after } = design;
  if (compensator.branches.length === 0)
    return [...verdict(design), ...stagesOutcome(design), ...failures(design)];
  const order = `${describeStages(design)}.`;
  return [
    ...(goal?.met
      ? [decisionOf(design) ? "" : order, ...stagesOutcome(design), ...verdict(design)]
      : [
          ...verdict(design),
          `The ${compensator.method === "given" ? "given bank" : "best attempt"} is ${order}`,
          ...stagesOutcome(design),
        ]),
    headline(design, "At the highest load: power factor"),
    (after.displacementPowerFactor ?? 0) - (after.powerFactor ?? 0) > 0.01
      ? `The stages follow the displacement power factor, which a meter of kvarh bills, and which is ${factor(after.displacementPowerFactor)} there. They remove neither harmonics nor unbalance.`
      : "",
    ...failures(design),
  ];
}

function bankAnswer(design: ReportedDesign, methods: Methods): Block[] {
  const limit =
    design.compensator.method === "active"
      ? []
      : beyondShunts(design.before, design.grid !== undefined, methods);
  return design.goal
    ? [...verdict(design), headline(design), ...failures(design), ...limit]
    : [...limit, headline(design)];
}

export function designAnswer(design: ReportedDesign, { currency, methods, isNameplate }: Subject): Section {
  const { method, branches, controller } = design.compensator;
  const isSymmetrical =
    method !== "active" && method !== "balancing" && !branches.some(({ between }) => between);
  const isAdvised = design.goal?.remedies.some(({ code }) => code === "balancing");
  const decision = decisionOf(design);
  const blocks = [
    design.warnings.some(({ code }) => code === "bank-not-judged")
      ? "The study's own bank was not judged, since another method was named. All that follows is about a new design."
      : "",
    decision,
    ...(controller ? stagesAnswer(design) : bankAnswer(design, methods)),
    ...(isNameplate ? switchingOut(design) : []),
    ...ownLeading(design),
    ...savingOf(design.bill, design.compensator.price, currency),
    ...offersAnswer(design),
    decision ? "" : premisesOf(design),
    ...reasonsOf(design),
    ...(isSymmetrical && !isAdvised ? unbalanceNote(design.before, methods, true) : []),
    ...caveats(design),
  ];
  return { blocks: blocks.filter(Boolean) };
}
