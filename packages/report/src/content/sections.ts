import type { Subject } from "../subject.js";
import { designAnswer, designDetails } from "./design.js";
import { loadAnswer, loadDetails, trendSection } from "./load.js";
import { onePortSections } from "./one-port.js";
import type { Section } from "./section.js";

/** A report's content, the answer first. A terminal gets shorter tables, and of a design not the load's details. */
export function sectionsOf({ result, inputs = [] }: Subject, medium: "terminal" | "page"): Section[] {
  const most = medium === "page" ? 50 : 10;
  let sections: Section[];
  if ("port" in result) sections = onePortSections(result, most, medium === "terminal");
  else if ("compensator" in result) {
    const load = loadDetails(result.before, most).map((section) => ({
      ...section,
      title: `The load alone: ${section.title?.toLowerCase()}`,
    }));
    sections = [
      designAnswer(result),
      ...designDetails(result, most),
      ...(medium === "page" ? load : [trendSection(result.before)]),
    ];
  } else sections = [loadAnswer(result), ...loadDetails(result, most)];
  const given = { title: "Inputs", blocks: inputs.length > 0 ? [{ facts: inputs }] : [] };
  return sections
    .toSpliced(medium === "page" ? 1 : sections.length, 0, given)
    .filter(({ blocks }) => blocks.length > 0);
}
