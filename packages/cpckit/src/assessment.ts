import { assessSite, type Assessment } from "@cpckit/compensator";
import { CpckitError, say, warning, type Warning } from "@cpckit/core";
import { methodOf } from "./method.js";
import type { Load } from "./plant/types.js";
import { goalOf } from "./study/goal.js";
import type { ReadStudy } from "./study/read.js";

/** The site as it stands, for a study with a source impedance. The rest of a result doesn't depend on it. */
export function assessmentOf(study: ReadStudy, load: Load): { assessment?: Assessment; warnings: Warning[] } {
  const plant = load.shuntPlant ?? load.plant;
  const hasImpedance = plant.impedances?.some(({ resistance, reactance }) => resistance + reactance > 0);
  if (!hasImpedance && !plant.network) return { warnings: [] };
  try {
    const assessment = assessSite(plant, {
      goal: goalOf(study),
      tolerance: study.compensator?.tolerance,
      isByDisplacement: plant.profile !== undefined || methodOf(study, load).method === "automatic",
      onProgress: study.options.onProgress,
    });
    return { assessment, warnings: [] };
  } catch (error) {
    if (!(error instanceof CpckitError)) throw error;
    return {
      warnings: [warning("not-assessed", say`The site as it stands was not judged. ${error.phrase}`)],
    };
  }
}
