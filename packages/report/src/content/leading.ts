// When a plant leads: by itself, or with a bank that is always in.
import { quote } from "@cpckit/core";
import type { ReportedDesign } from "../subject.js";
import { factor, share } from "./section.js";

export function switchingOut({ goal }: ReportedDesign): string[] {
  if (goal?.leadsBelow === undefined || goal.failures.some(({ code }) => code === "leading")) return [];
  const below = Math.ceil(100 * goal.leadsBelow - 1e-6) / 100;
  const load = below < 1 ? `${share(below, 0)} of the load` : "the full load";
  return [`The bank makes the plant lead below ${load}, and must be switched out there.`];
}

export function leadingNote(leadingShare: number | undefined, how: string): string[] {
  if (leadingShare === undefined) return [];
  const when =
    leadingShare < 1 ? ` for ${leadingShare < 0.01 ? "under 1 %" : share(leadingShare, 0)} of the time` : "";
  return [`The plant leads ${how}${when}. No capacitor can mend that.`];
}

/** A failure says so itself. */
export function ownLeading({ goal, existing = [], scenarios = [], compensator }: ReportedDesign): string[] {
  if (goal?.failures.some(({ code }) => code === "leading")) return [];
  const bound = compensator.controller?.leadingPowerFactor ?? 0.99;
  return [
    ...leadingNote(
      goal?.leadingShare,
      existing.some(({ isRetired }) => !isRetired) ? "without the new bank" : "by itself",
    ),
    ...scenarios
      .slice(1)
      .filter(
        ({ isLeading, output, displacementPowerFactor }) =>
          isLeading && output === 0 && displacementPowerFactor < bound,
      )
      .map(
        ({ name, displacementPowerFactor }) =>
          `In the scenario ${quote(name)} the plant leads at ${factor(displacementPowerFactor)}, with no new capacitor in.`,
      ),
  ];
}
