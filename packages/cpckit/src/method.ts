import type { CompensatorOptions } from "@cpckit/compensator";
import type { Load } from "./plant/types.js";
import type { ReadStudy } from "./study/read.js";
import { defaultsOf } from "./study/versions.js";

/** The method that a study's keys or its version call for, if they call for one. */
export function methodOf(
  study: ReadStudy,
  { plant, nameplates }: Load,
): Pick<CompensatorOptions, "method" | "fallback"> {
  const { method, branches, components, stageSizes, maxStages, detuning } = study.compensator ?? {};
  if (method) return { method };
  if (branches) return { method: "given" };
  if (components) return { method: "active" };
  if (plant.profile ?? stageSizes ?? maxStages) return { method: "automatic" };
  const isBalancedPlant =
    plant.phases === 3 && (plant.network ?? nameplates?.every(({ between }) => !between));
  if (defaultsOf(study).prefersStages && isBalancedPlant && study.goal?.powerFactor)
    return { method: "automatic", fallback: detuning === undefined ? "best" : undefined };
  return { method: detuning === undefined ? undefined : "detuned" };
}
