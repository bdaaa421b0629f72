/**
 * From results to text, figures and a page.
 *
 * @module @cpckit/report
 */

export { drawFigures, type Figure } from "./figures/figures.js";
export { htmlReport } from "./html.js";
export type { Subject } from "./subject.js";
export { textReport } from "./text.js";
