import { algebra, type Step } from "@cpckit/core";
import katex from "katex";
import type { Section, WordedBlock } from "./content/section.js";
import { outlineOf } from "./content/sections.js";
import type { Figure } from "./figures/canvas.js";
import { figuresOf } from "./figures/figures.js";
import { escape, tag } from "./markup.js";
import type { Subject } from "./subject.js";

/** A longer formula is no easier to read typeset. */
const LONGEST_TYPESET = 1500;

const STYLE = `
:root { color-scheme: light dark; --ink: #1c1c22; --paper: #fff; --faint: #5d5d68; --rule: #d8d8df; --wash: #f3f5f8 }
@media screen and (prefers-color-scheme: dark) { :root { --ink: #e2e2e8; --paper: #1b1b1f; --faint: #a5a5b0; --rule: #3c3c44; --wash: #26262c } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin: 0 0 1rem }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem; break-after: avoid }
.answer, .warnings { background: var(--wash); border-left: 4px solid #009e73; padding: .1rem 1rem }
.answer p:first-child { font-size: 1.15rem; font-weight: 600 }
.warnings, .missed { border-left-color: #d55e00 }
.warnings { margin-top: 1rem } .warnings h2 { margin-top: .8rem }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .7rem; text-align: right; white-space: nowrap; border-bottom: 1px solid var(--rule) }
th:first-child, td:first-child { text-align: left; padding-left: 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.2rem } dt, figcaption, footer { color: var(--faint) } dd { margin: 0 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 19.5rem + 10vw), 1fr)); gap: 1.5rem }
figure { margin: 0 } figure svg { width: 100%; height: auto } figcaption, footer { font-size: .85rem } footer { margin-top: 2rem }
.sheet { grid-column: 1 / -1 } .sheet svg { width: auto; max-width: 100% }
math { font-size: 1.15rem; math-style: normal }
.steps { display: grid; grid-template-columns: max-content max-content minmax(0, 1fr); gap: .55rem .4rem; align-items: baseline }
.steps > :nth-child(3n + 1) { text-align: right } .steps > * { break-inside: avoid } .steps .katex { display: inline-block; margin-block: .1rem }
figure, table, dl { break-inside: avoid }
@media (max-width: 480px) { th, td { padding-inline: .3rem; font-size: 13px } }
@media print { body { font-size: 10pt; padding: 0 } .figures { grid-template-columns: 1fr 1fr } }`;

const mathOf = (latex: string): string =>
  katex.renderToString(latex, { output: "mathml", throwOnError: false });

/** Equations aligned at their signs. A long sum comes in pieces, and so wraps to the page. */
function stepsHtml(steps: readonly Step[]): string {
  const cells = algebra
    .typeset(steps)
    .flatMap(({ name, formula, pieces }, at) => [
      tag("div", {}, mathOf(name)),
      tag("div", {}, mathOf("=")),
      tag(
        "div",
        {},
        formula.length > 4 * LONGEST_TYPESET
          ? tag("code", {}, escape(steps[at].formula))
          : pieces.map(mathOf).join(" "),
      ),
    ]);
  return tag("div", { class: "wide", tabindex: 0 }, tag("div", { class: "steps" }, ...cells));
}

function blockHtml(block: WordedBlock): string {
  if (typeof block === "string") return tag("p", {}, escape(block));
  if ("items" in block) return tag("ul", {}, ...block.items.map((item) => tag("li", {}, escape(item))));
  if ("facts" in block)
    return tag(
      "dl",
      {},
      ...block.facts.map(([label, text]) => tag("dt", {}, escape(label)) + tag("dd", {}, escape(text))),
    );
  if ("rows" in block) {
    const row = (cells: readonly string[], name: string): string =>
      tag("tr", {}, ...cells.map((cell) => tag(cell ? name : "td", {}, escape(cell))));
    return tag(
      "div",
      { class: "wide", tabindex: 0 },
      tag(
        "table",
        {},
        tag("thead", {}, row(block.header, "th")),
        tag("tbody", {}, ...block.rows.map((cells) => row(cells, "td"))),
      ),
    );
  }
  if ("steps" in block) return stepsHtml(block.steps);
  const { name, text, latex } = block;
  const formula = latex && latex.length <= LONGEST_TYPESET ? mathOf(latex) : tag("code", {}, escape(text));
  return tag("p", { class: "wide", tabindex: 0 }, `${escape(name.replace("omega", "ω"))} = `, formula);
}

function sectionHtml({ title, blocks }: Section<WordedBlock>, style?: string): string {
  return tag(
    "section",
    { class: style },
    title ? tag("h2", {}, escape(title)) : "",
    ...blocks.map(blockHtml),
  );
}

function gallery(title: string, figures: readonly Figure[]): string {
  if (figures.length === 0) return "";
  const drawn = figures.map(({ name, svg, caption }) =>
    tag(
      "figure",
      { class: name === "single-line" ? "sheet" : undefined },
      svg,
      tag("figcaption", {}, escape(caption)),
    ),
  );
  return tag("section", {}, tag("h2", {}, title), tag("div", { class: "figures" }, ...drawn));
}

/** One page that loads nothing and prints well: the answer, the warnings, the parts, the figures and the tables. */
export function htmlReport(subject: Subject): string {
  const {
    lead: [answer, ...lead],
    details,
    appendix,
  } = outlineOf(subject, "page");
  const { result, title = "Power factor study" } = subject;
  const warnings = (result.warnings ?? []).map(({ message }) => message);
  const verdict =
    "compensator" in result ? result.goal : "assessment" in result ? result.assessment : undefined;
  const figures = figuresOf(subject);
  const body = [
    tag("h1", {}, escape(title)),
    sectionHtml(answer, verdict?.met === false ? "answer missed" : "answer"),
    warnings.length > 0 ? sectionHtml({ title: "Warnings", blocks: warnings }, "warnings") : "",
    ...lead.map((section) => sectionHtml(section, "lead")),
    gallery("Figures", figures.main),
    ...details.map((section) => sectionHtml(section)),
    gallery("Appendix: the components of the current", figures.appendix),
    ...appendix.map((section) => sectionHtml(section)),
    tag("footer", {}, "Computed by cpckit, for steady operation."),
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
${tag("title", {}, escape(title))}
<style>${STYLE}
</style>
</head>
<body>
${body.join("\n")}
</body>
</html>
`;
}
