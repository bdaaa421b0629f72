import type { LoadKind } from "../study/keys.js";
import type { ReadStudy } from "../study/read.js";
import { kindOf } from "./kind.js";
import { spectrumLoad } from "./measured.js";
import { barePowerWarnings, refuseMilli } from "./unit-slips.js";
import { powerLoad } from "./nameplates.js";
import { netlistLoad } from "./netlist.js";
import { profileLoad } from "./profile.js";
import { recordedLoad } from "./recorded.js";
import { networkLoad } from "./network/load.js";
import { onSite } from "./site.js";
import type { BareLoad, Load } from "./types.js";
import { plantWarnings } from "./warnings.js";

const BUILDERS: Record<LoadKind, (study: ReadStudy) => BareLoad | Promise<BareLoad>> = {
  netlist: netlistLoad,
  power: powerLoad,
  profile: profileLoad,
  recording: recordedLoad,
  current: spectrumLoad,
  network: networkLoad,
};

export async function loadOf(study: ReadStudy): Promise<Load> {
  refuseMilli(study);
  const load = onSite(study, await BUILDERS[kindOf(study)](study));
  const { inputs, warnings } = study.tables;
  return {
    ...load,
    inputs: [...load.inputs, ...inputs],
    warnings: [...warnings, ...barePowerWarnings(study), ...load.warnings, ...plantWarnings(study, load)],
  };
}
