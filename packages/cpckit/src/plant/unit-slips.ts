import { formatQuantity, located, warning, type Warning } from "@cpckit/core";
import type { Path } from "../study/document.js";
import type { ReadStudy } from "../study/read.js";
import { powerEntries } from "./nameplates.js";

/** From this voltage on a supply is the mains. */
const MAINS = 100;
const UNITS = { active: "W", reactive: "var", apparent: "VA" } as const;

type Power = [Path, number | undefined, string];

/** The powers of a study's plant and grid. A small appliance's are left out. */
function powersOf({ phases, supply, load, network, existing = [], scenarios = [] }: ReadStudy): Power[] {
  const voltage = supply?.voltage?.rms ?? MAINS;
  if (voltage < MAINS) return [];
  const entries = [
    ...powerEntries(load?.power),
    ...(network?.loads ?? []).flatMap(({ power }, at) =>
      powerEntries(power, ["network", "loads", at, "power"]),
    ),
    ...scenarios.flatMap(({ power }, at) => powerEntries(power, ["scenarios", at, "power"])),
  ];
  const isPlant =
    phases === 3 ||
    voltage > 1000 ||
    entries.some(([{ active = 0, reactive = 0 }]) => Math.hypot(active, reactive) >= 1000);
  return [
    [["supply", "transformer", "rating"], supply?.transformer?.rating, "VA"],
    [
      ["supply", "impedance", "shortCircuitPower"],
      Math.min(...(supply?.impedance?.shortCircuitPower ?? [])),
      "VA",
    ],
    ...(isPlant ? entries : []).flatMap(([entry, path]) =>
      (["active", "reactive", "apparent"] as const).map((key): Power => [
        [...path, key],
        entry[key],
        UNITS[key],
      ]),
    ),
    ...(load?.converters ?? []).map(({ power }, at): Power => [
      ["load", "converters", at, "power"],
      power,
      "W",
    ]),
    ...(network?.loads ?? []).flatMap(({ converters = [] }, index) =>
      converters.map(({ power }, at): Power => [
        ["network", "loads", index, "converters", at, "power"],
        power,
        "W",
      ]),
    ),
    ...(network?.transformers ?? []).map(({ rating }, at): Power => [
      ["network", "transformers", at, "rating"],
      rating,
      "VA",
    ]),
    ...scenarios.map(({ generator }, at): Power => [
      ["scenarios", at, "generator", "rating"],
      generator?.rating,
      "VA",
    ]),
    ...(isPlant ? existing : []).map(({ output }, at): Power => [["existing", at, "output"], output, "var"]),
  ];
}

/** On the mains, a plant's or a grid's power of under one unit is mega written with a small m. */
export function refuseMilli(study: ReadStudy): void {
  const { phases, supply, compensator, fault } = study;
  if ((supply?.voltage?.rms ?? MAINS) < MAINS) return;
  const bare = compensator?.stageSizes?.findIndex((size) => phases === 3 && size <= 100) ?? -1;
  if (bare >= 0)
    throw fault(
      ["compensator", "stageSizes", bare],
      `A bare number is in var. Write ${compensator?.stageSizes?.[bare]} kvar.`,
    );
  for (const [path, value, unit] of powersOf(study)) {
    if (value && Math.abs(value) < 1)
      throw fault(
        path,
        `This is only ${formatQuantity(value, unit)}. A small m is milli: for mega write M${unit}.`,
      );
  }
}

/** A power without a unit that is under this share of the transformer's rating is most likely meant in thousands. */
const TOO_SMALL = 0.001;

export function barePowerWarnings(study: ReadStudy): Warning[] {
  const { supply, network, options, lineOf, isBare } = study;
  const ratings = [supply?.transformer, ...(network?.transformers ?? [])].flatMap(
    (each) => each?.rating ?? [],
  );
  const rating = Math.min(...ratings);
  return (ratings.length > 0 ? powersOf(study) : []).flatMap(([path, value, unit]) => {
    if (!value || Math.abs(value) >= TOO_SMALL * rating || !isBare(path)) return [];
    const message = `${path.join(".")}: A number without a unit is in ${unit}, and this is only ${formatQuantity(value, unit)} beside a transformer of ${formatQuantity(rating, "VA")}. Did you mean ${value} k${unit}?`;
    return warning("bare-power", located(message, { file: options.file, line: lineOf(path) }));
  });
}
