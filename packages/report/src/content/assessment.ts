// The site as it stands, and the list of a verdict's failures.
import type { Assessment, Failure } from "@cpckit/compensator";
import type { ReportedLoad } from "../subject.js";
import { limitsSection } from "./grid.js";
import { leadingNote } from "./leading.js";
import { counted, type Block, type List, type Section } from "./section.js";
import { assessedScenariosSection, transformersSection } from "./site.js";

const MOST_LIMITS = 3;

/** Of the orders that one resonance amplifies, the worst stands for all. */
export function failureList(all: readonly Failure[]): List {
  const limits = all.filter(({ code }) => code === "limit");
  const amplified = all.filter(({ code }) => code === "amplification");
  const left = [...limits.slice(MOST_LIMITS), ...amplified.slice(1)];
  const items = all.filter((failure) => !left.includes(failure)).map(({ message }) => message);
  if (left.length > 0)
    items.push(
      `There ${left.length === 1 ? "is" : "are"} ${counted(left.length, "more failure")} of these kinds.`,
    );
  return { items };
}

export function assessmentAnswer({ met, failures = [], leadingShare }: Assessment): Block[] {
  const verdict = met
    ? ["As it stands, the site meets the goal."]
    : ["As it stands, the site misses the goal.", failureList(failures)];
  const isTold = failures.some(({ code }) => code === "leading");
  return [
    ...(met === undefined ? [] : verdict),
    ...(isTold || leadingShare === 1 ? [] : leadingNote(leadingShare, "as it stands")),
  ];
}

export function assessmentSections(load: ReportedLoad, most: number): Section[] {
  const { assessment } = load;
  if (!assessment) return [];
  return [
    transformersSection(assessment, most),
    assessedScenariosSection(assessment),
    limitsSection({ before: load, limits: assessment.limits, scenarios: assessment.scenarios }, most),
  ];
}
