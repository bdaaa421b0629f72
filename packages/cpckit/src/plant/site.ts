// What a study says of its site besides the supply and the load.
import { connect, type ExistingBank, type Plant, type Scenario } from "@cpckit/compensator";
import { defined, formatPercent, formatQuantity, listed, sum } from "@cpckit/core";
import type { ReadStudy } from "../study/read.js";
import { defaultsOf, reactorQOf } from "../study/versions.js";
import { branchOf, nominalVoltage } from "./bank.js";
import { primaryOf, ratingOf } from "./grid.js";
import { asMetered } from "./metered.js";
import { complexPower } from "./nameplates.js";
import type { BareLoad, Load } from "./types.js";

const GENERATOR_X_OVER_R = 20;

function existingOf(study: ReadStudy, plant: Plant): ExistingBank[] | undefined {
  const quality = reactorQOf(study) ?? Infinity;
  return study.existing?.map(({ name, switched, stages, at, metered: _, ...given }, index) => {
    const [clash] = Object.keys(
      stages ? defined({ ...given, switched, detuning: undefined, ratedVoltage: undefined }) : {},
    );
    if (clash)
      throw study.fault(
        ["existing", index, clash],
        "A bank of stages is given by these, its detuning and its ratedVoltage. Leave this out.",
      );
    const whole = stages ? { ...given, output: sum(stages, (stage) => stage) } : given;
    const branch = branchOf(study, plant, whole, ["existing", index], at);
    if (!name)
      throw study.fault(["existing", index], "A bank that is there already needs a name, such as old.");
    const resistance =
      branch.resistance ?? (2 * Math.PI * plant.frequency * (branch.inductance ?? 0)) / quality;
    return defined({ ...branch, resistance, name, switched, stages, at });
  });
}

function scenariosOf(study: ReadStudy, plant: Plant): Scenario[] | undefined {
  const { scenarios, fault } = study;
  return scenarios?.map(({ name, load, without, generator, power: given }, index) => {
    if (!name) throw fault(["scenarios", index], "A scenario needs a name, such as night.");
    if (given?.between)
      throw fault(
        ["scenarios", index, "power", "between"],
        "A scenario's power is that of the whole load. Leave this out.",
      );
    const power = given && complexPower(study, given, ["scenarios", index, "power"]);
    if (!generator) return defined({ name, load, power, without });
    const { rating, reactance: share, xOverR = GENERATOR_X_OVER_R, at } = generator;
    if (!rating || !share)
      throw fault(
        ["scenarios", index, "generator"],
        "A generator needs its rating and its subtransient reactance, as in {rating: 1250 kVA, reactance: 16%}.",
      );
    const reactance = (share * nominalVoltage(plant, at) ** 2) / rating;
    return defined({
      name,
      load,
      power,
      without,
      generator: defined({ at, rating, impedance: { reactance, resistance: reactance / xOverR } }),
    });
  });
}

function describeSite({ existing = [], scenarios = [] }: ReadStudy, plant: Plant): [string, string][] {
  const shares = (load: number | Record<string, number>): string =>
    typeof load === "number"
      ? `${formatPercent(load)} of the load`
      : listed(Object.entries(load).map(([name, share]) => `${name} at ${formatPercent(share)}`));
  return [
    ...existing.map(({ name, switched, stages, metered }): [string, string] => [
      "Old bank",
      `${name}: ${stages ? "judged at each of its totals" : switched ? "judged in and out" : "always in"}${metered ? ", and in when the load was metered" : ""}`,
    ]),
    ...scenarios.map(({ name, load = 1, without, generator }, at): [string, string] => {
      const { power } = plant.scenarios?.[at] ?? {};
      const size = power
        ? `${formatQuantity(power.re, "W")} and ${formatQuantity(power.im, "var")}, with ${formatPercent(Number(load))} of the harmonic currents`
        : shares(load);
      const source =
        generator &&
        `on a generator of ${formatQuantity(generator.rating ?? 0, "VA")} at ${formatPercent(generator.reactance ?? 0)}, X/R ${generator.xOverR ?? GENERATOR_X_OVER_R}`;
      return [
        "Scenario",
        `${name}: ${[size, source, without && `without ${listed(without)}`].filter(Boolean).join(", ")}`,
      ];
    }),
  ];
}

/** The load on its site, and what the meter sees of them. */
export function onSite(study: ReadStudy, bare: BareLoad): Load {
  const isThreePhase = bare.plant.phases === 3;
  const site = defined({
    existing: existingOf(study, bare.plant),
    scenarios: scenariosOf(study, bare.plant),
    rippleControl: study.supply?.rippleControl,
    transformer: ratingOf(study.supply?.transformer),
    primary: primaryOf(study, nominalVoltage(bare.plant) ** 2),
    connection: isThreePhase ? (study.compensator?.connection ?? defaultsOf(study).connection) : undefined,
  });
  const placed = (load: BareLoad): BareLoad => ({
    ...load,
    plant: { ...load.plant, ...site },
    shuntPlant: load.shuntPlant && { ...load.shuntPlant, ...site },
  });
  const load = asMetered(study, bare, placed);
  const isAsMeasured = (study.existing ?? []).every(({ metered }) => metered);
  return {
    ...load,
    decomposition: (isAsMeasured && load.decomposition) || connect(load.plant),
    inputs: [...load.inputs, ...describeSite(study, load.plant)],
  };
}
