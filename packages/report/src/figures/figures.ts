import type { Subject } from "../subject.js";
import { admittanceFigure, scanFigure, sweepFigure } from "./frequency.js";
import { filterFigure, loopFigures, waveformFigure } from "./period.js";
import { powersFigure } from "./powers.js";
import { stepsFigure, trendFigure } from "./progress.js";
import { schematicFigure } from "./schematic.js";
import { spectrumFigure } from "./spectra.js";

export interface Figure {
  /** Fit for a file's name: `schematic`, `powers`, `loop-total` … */
  readonly name: string;
  readonly caption: string;
  /** Whole as a file, and it takes the colours of a page that it is put into. */
  readonly svg: string;
}

/** Every figure that a result has the data for. */
export function drawFigures({ result, curve }: Subject): Figure[] {
  if ("port" in result) return sweepFigure(result.points ?? curve ?? []);
  const design = "compensator" in result ? result : undefined;
  const load = "compensator" in result ? result.before : result;
  if (load.powerFactor === null) return [];
  const after =
    design && (design.compensator.elementCount > 0 || design.compensator.reference)
      ? design.after
      : undefined;
  return [
    ...(design ? [...schematicFigure(design), ...filterFigure(design)] : []),
    powersFigure(load, after),
    ...(design ? stepsFigure(design) : []),
    ...admittanceFigure(load, curve, design?.compensator.branches),
    ...(design?.grid ? [scanFigure(design.grid, load)] : []),
    ...trendFigure(load),
    waveformFigure(load, "waveforms", after ? "Before compensation" : "Voltage and currents"),
    ...(after ? [waveformFigure(after, "waveforms-after", "After compensation")] : []),
    ...spectrumFigure("current", load, after, design?.limits),
    ...spectrumFigure("voltage", load, after, design?.limits),
    ...loopFigures(load, after),
  ];
}
