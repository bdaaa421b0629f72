// The bundle splits here, so that a run that draws nothing loads neither d3 nor KaTeX.
export { drawFigures, htmlReport } from "@cpckit/report";
