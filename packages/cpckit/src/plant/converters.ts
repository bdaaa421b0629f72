import { formatQuantity, listed, type Complex } from "@cpckit/core";
import type { Path } from "../study/document.js";
import { defaultsOf } from "../study/versions.js";
import type { ReadStudy } from "../study/read.js";
import { CONVERTER_KINDS, CONVERTERS, WITH_CHOKE } from "../study/schema/converter-kinds.js";

/** What a load says that it draws besides its own current, and where in the study that stands. */
export interface HarmonicSources extends Pick<
  NonNullable<ReadStudy["load"]>,
  "harmonicCurrents" | "converters"
> {
  readonly path: Path;
}

/** The rms currents that a load's converters draw together, by order. `voltage` and `admittance` are per phase. */
export function converterCurrents(
  study: ReadStudy,
  { converters = [], path: own }: HarmonicSources,
  voltage: number,
  admittance: Complex,
): Map<number, number> {
  const { phases, fault } = study;
  const currents = new Map<number, number>();
  const loadPower = 3 * voltage ** 2 * Math.abs(admittance.re);
  let total = 0;
  for (const [index, { kind, power, choke }] of converters.entries()) {
    const path = [...own, "converters", index];
    if (phases !== 3)
      throw fault(
        [...own, "converters"],
        "These are three-phase converters. Add phases: 3, or give a single-phase load's harmonicCurrents.",
      );
    if (!kind)
      throw fault([...path, "kind"], `A converter needs its kind. There are ${listed(CONVERTER_KINDS)}.`);
    if (!power) throw fault([...path, "power"], "A converter needs its power, such as 150 kW.");
    if (choke && kind !== "six-pulse")
      throw fault(
        [...path, "choke"],
        `This is the line reactor of a six-pulse drive, and the kind here is ${kind}. Write kind: six-pulse, or leave this out.`,
      );
    // Inverters feed the bus, and so may be larger than its load.
    total += kind === "active-front-end" ? 0 : power;
    // A metered bank's losses have been taken off the load.
    if (total > loadPower * (study.existing ? 1.01 : 1 + 1e-9)) {
      throw fault(
        [...path, "power"],
        `The converters take ${formatQuantity(total, "W")}, more than the whole load's ${formatQuantity(loadPower, "W")}. The load's power must include theirs.`,
      );
    }
    for (const [order, percent] of Object.entries(choke ? WITH_CHOKE[choke] : CONVERTERS[kind]).filter(
      ([each]) => Number(each) <= defaultsOf(study).lastConverterOrder,
    ))
      currents.set(
        Number(order),
        (currents.get(Number(order)) ?? 0) + ((percent / 100) * power) / (3 * voltage),
      );
  }
  return currents;
}

export function describeConverters({ load }: ReadStudy): [string, string][] {
  const each = (load?.converters ?? []).map(
    ({ kind, power = 0, choke }) =>
      `${formatQuantity(power, "W")} ${kind}${choke ? ` behind a choke of ${choke} %` : ""}`,
  );
  return each.length > 0 ? [["Converters", `${listed(each)}, with typical harmonics`]] : [];
}
