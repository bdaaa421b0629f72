// Rewrites the outputs and figures that are committed with the manual.
import { allPages, renderPage, ROOT, writeFiles } from "./samples.js";

for (const page of allPages()) writeFiles(ROOT, renderPage(page));
