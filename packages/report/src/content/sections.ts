import { worded, type Phrase } from "@cpckit/core";
import { checkSubject } from "../check.js";
import type { ReportedDesign, Subject } from "../subject.js";
import { designAnswer } from "./answer.js";
import { assessmentAnswer, assessmentSections } from "./assessment.js";
import { derivationSection } from "./derivation.js";
import { comparison, designDetails } from "./design.js";
import { tightestSection } from "./grid.js";
import { loadAnswer, loadDetails, trendSection } from "./load.js";
import { billSection, costOf } from "./money.js";
import { offersSection } from "./offers.js";
import { onePortSections } from "./one-port.js";
import { orderSection, stagesSection } from "./order.js";
import { filterSection } from "./parts.js";
import { profileAnswer, profileSection } from "./profile.js";
import type { Block, Section, WordedBlock } from "./section.js";
import { busesSection, oldBanksSection, scenariosSection, transformersSection } from "./site.js";
import { specificationSection } from "./specification.js";
import { terminalSections } from "./terminals.js";

type Medium = "terminal" | "page";

/** A report in the order of an engineer's questions. A page has its figures between the lead and the details. */
export interface Outline<Content = Block> {
  readonly lead: readonly Section<Content>[];
  readonly details: readonly Section<Content>[];
  /** The theory of a load that is known only by its power. */
  readonly appendix: readonly Section<Content>[];
}

function designOutline(
  design: ReportedDesign,
  given: Section,
  subject: Subject,
  medium: Medium,
  most: number,
): Outline {
  const { isNameplate, currency } = subject;
  const { practice, theory } = designDetails(design, most);
  const load = loadDetails(design.before, most).map((section) => ({
    ...section,
    title: `The load alone: ${section.title?.toLowerCase()}`,
  }));
  const background = [...theory, ...(medium === "page" ? load : [trendSection(design.before)])];
  const lead = [
    designAnswer(design, subject),
    design.compensator.controller ? stagesSection(design) : orderSection(design),
    offersSection(design, currency),
    billSection(design.bill, most),
    filterSection(design, most),
    oldBanksSection(design),
    scenariosSection(design),
    tightestSection(design),
  ];
  const effect = [
    comparison(design),
    transformersSection(design.assessment, most, design.transformers),
    busesSection(design.before, most, design.after),
  ];
  return isNameplate
    ? {
        lead: [...lead, ...effect],
        details: [specificationSection(design), profileSection(design.before.profile), ...practice, given],
        appendix: background,
      }
    : {
        lead,
        details: [...effect, specificationSection(design), ...practice, ...background, given],
        appendix: [],
      };
}

function outline(subject: Subject, medium: Medium): Outline {
  const { result, inputs = [] } = subject;
  const most = medium === "page" ? 50 : 10;
  const given = { title: "Inputs", blocks: inputs.length > 0 ? [{ facts: inputs }] : [] };
  if ("compensator" in result) return designOutline(result, given, subject, medium, most);
  if ("port" in result && result.derivation) {
    const answer = {
      blocks: [`The powers of the load between ${result.port.join(" and ")}, in closed form.`],
    };
    return { lead: [answer, derivationSection(result.derivation)], details: [given], appendix: [] };
  }
  if ("port" in result) {
    const [answer, first, ...rest] =
      result.port.length > 2
        ? terminalSections(result, medium === "terminal" ? Infinity : most)
        : onePortSections(result, most, medium === "terminal");
    return { lead: [answer, first], details: [...rest, given], appendix: [] };
  }
  const [first, ...rest] = loadDetails(result, most);
  const answer = result.profile ? profileAnswer(result.profile) : loadAnswer(result, subject.methods);
  const today = result.assessment ? assessmentAnswer(result.assessment) : [];
  const lead = [
    { blocks: [...answer.blocks, ...today, ...costOf(result.bill)] },
    billSection(result.bill, most),
    ...assessmentSections(result, most),
  ];
  if (!result.profile)
    return {
      lead: [...lead, busesSection(result, most), first, derivationSection(result.derivation)],
      details: [...rest, given],
      appendix: [],
    };
  const atPeak = [first, ...rest].map((section) => ({
    ...section,
    title: `At the highest load: ${section.title?.toLowerCase()}`,
  }));
  return {
    lead: [...lead, profileSection(result.profile)],
    details: [given, ...atPeak],
    appendix: [],
  };
}

const isPhrase = (block: Block): block is Phrase => Array.isArray(block);

/** A terminal gets shorter tables, and of a design not the load's details. */
export function outlineOf(subject: Subject, medium: Medium): Outline<WordedBlock> {
  checkSubject(subject);
  const finished = (sections: readonly Section[]): Section<WordedBlock>[] =>
    sections
      .filter(({ blocks }) => blocks.length > 0)
      .map(({ title, blocks }) => ({
        title,
        blocks: blocks.map((block) => (isPhrase(block) ? worded(block, subject.wording) : block)),
      }));
  const {
    lead: [answer, ...lead],
    details,
    appendix,
  } = outline(subject, medium);
  return {
    lead: finished([{ blocks: [...answer.blocks, ...(subject.notes ?? [])] }, ...lead]),
    details: finished(details),
    appendix: finished(appendix),
  };
}
