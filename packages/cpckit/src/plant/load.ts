import type { Circuit } from "@cpckit/admittance";
import type { Plant } from "@cpckit/compensator";
import { listed, type Warning } from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { Recording } from "@cpckit/recording";
import type { TrendRow } from "../analysis.js";
import type { ReadStudy } from "../study/read.js";
import { recordedLoad, spectrumLoad } from "./measured.js";
import { netlistLoad, powerLoad } from "./modelled.js";
import { plantWarnings } from "./warnings.js";

/** A study's supply and load, whatever they were given as. */
export interface Load {
  readonly plant: Plant;
  /** The plant for capacitors and inductors, where it differs. */
  readonly shuntPlant?: Plant;
  readonly decomposition: Decomposition;
  /** What the load is, in words for the report. */
  readonly inputs: readonly (readonly [string, string])[];
  readonly warnings: readonly Warning[];
  readonly circuit?: Circuit;
  readonly recording?: Recording;
  readonly trend?: readonly TrendRow[];
}

type Key = keyof NonNullable<ReadStudy["load"]>;
const MEASURED: Key[] = ["maxHarmonic", "minHarmonic", "load"];

/** Each kind of load, with the keys that may stand beside it. */
const KINDS = {
  netlist: { noun: "a netlist", build: netlistLoad, keys: ["port", "subckt", "params", "harmonicCurrents"] },
  power: { noun: "a power load", build: powerLoad, keys: ["harmonicCurrents"] },
  recording: {
    noun: "a recording",
    build: recordedLoad,
    keys: [
      "time",
      "voltage",
      "current",
      "sampleRate",
      "voltageScale",
      "currentScale",
      "currentDelay",
      "from",
      "to",
      "removeDc",
      "trend",
      ...MEASURED,
    ],
  },
  current: { noun: "a spectrum", build: spectrumLoad, keys: MEASURED },
} satisfies Record<string, { noun: string; build(study: ReadStudy): Load | Promise<Load>; keys: Key[] }>;

export function kindOf({ load = {}, fault, lineOf }: ReadStudy): keyof typeof KINDS {
  const all = Object.keys(KINDS) as (keyof typeof KINDS)[];
  const given = all.filter((kind) =>
    kind === "current" ? Array.isArray(load.current) : load[kind] !== undefined,
  );
  const [kind, second] = given.sort((a, b) => (lineOf(["load", a]) ?? 0) - (lineOf(["load", b]) ?? 0));
  if (second) throw fault(["load", second], `The load is given as ${kind} already. Keep one of the two.`);
  if (!kind && load.current !== undefined)
    throw fault(["load", "current"], "A spectrum is a mapping by order, such as {1: 100@-30, 3: 20}.");
  if (!kind) throw fault(["load"], `The study needs a load: one of ${listed(all)}.`);
  const allowed: readonly string[] = [kind, ...KINDS[kind].keys];
  const [stray] =
    Object.entries(load).find(([key, value]) => value !== undefined && !allowed.includes(key)) ?? [];
  if (stray)
    throw fault(
      ["load", stray],
      `This does not apply to ${KINDS[kind].noun}. ${stray === "voltage" ? "The supply's voltage is --supply, or supply.voltage" : "Leave it out"}.`,
    );
  return kind;
}

export async function loadOf(study: ReadStudy): Promise<Load> {
  const load = await KINDS[kindOf(study)].build(study);
  return { ...load, warnings: [...load.warnings, ...plantWarnings(load)] };
}
