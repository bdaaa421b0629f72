import type { AdmittancePoint } from "@cpckit/admittance";
import { methodsFor, type Plant } from "@cpckit/compensator";
import { CpckitError, formatPercent, formatQuantity, listed, type Phasor } from "@cpckit/core";
import type { Subject } from "@cpckit/report";
import { nominalVoltage } from "../plant/bank.js";
import { fundamentalAt } from "../plant/metered.js";
import type { Load } from "../plant/types.js";
import type { ReadStudy } from "../study/read.js";
import { wordingOf } from "../study/wording.js";
import { describeTransformer } from "../plant/grid.js";

const CURVE_POINTS = 300;

export function subjectOf(study: ReadStudy, load: Load, result: Subject["result"]): Subject {
  const file = study.options.file ?? load.circuit?.file ?? load.recording?.voltage.file;
  let curve: AdmittancePoint[] | undefined;
  return {
    result,
    title: study.title ?? file?.replace(/^.*[\\/]/, ""),
    inputs: [...load.inputs, ...describePlant(load.plant), ...describeTransformer(study)],
    series: load.series,
    methods: methodsFor(load.plant),
    currency: study.tariff?.currency,
    isNameplate: (load.nameplates ?? load.layout) !== undefined,
    network: load.layout && { ...load.layout, banks: load.plant.existing },
    notes: sagNote(study, load),
    wording: wordingOf(study.options.wording),
    // Only a figure needs it, and on a large netlist it takes longer than the analysis.
    get curve() {
      return (curve ??= curveOf(load.plant));
    },
  };
}

/** A nameplate load of version 1 takes less than it is stated to, which few expect. */
function sagNote(study: ReadStudy, { plant, nameplates, layout, decomposition }: Load): string[] {
  if (!(nameplates ?? layout) || plant.constantPower || study.load?.constantPower !== undefined) return [];
  const buses = plant.network?.loads.map(({ bus }) => plant.network?.buses[bus].name) ?? [undefined];
  const sag =
    1 - Math.min(...buses.map((bus) => fundamentalAt(decomposition, bus) / nominalVoltage(plant, bus))) ** 2;
  return sag > 0.01
    ? [
        `As the voltage sags, this load takes ${layout ? "up to " : ""}${formatPercent(sag, 2)} less than is stated. In a study of version 2 it takes all.`,
      ]
    : [];
}

function curveOf({ admittanceAt, harmonics, frequency, network, existing }: Plant): AdmittancePoint[] {
  if (!admittanceAt || network || existing?.length) return [];
  const highest = 1.15 * Math.max(2, ...harmonics.map(({ order }) => order));
  return Array.from(
    { length: CURVE_POINTS },
    (_, step) => highest * ((step + 1) / CURVE_POINTS) ** 2,
  ).flatMap((order) => {
    try {
      const { re, im } = admittanceAt(order);
      return { frequency: order * frequency, conductance: re, susceptance: im };
    } catch (error) {
      // A point that falls on an undamped resonance has no value.
      if (error instanceof CpckitError) return [];
      throw error;
    }
  });
}

function describePlant({
  harmonics,
  frequency,
  phases = 1,
  impedances = [],
  measured,
  network,
}: Plant): [string, string][] {
  const fundamental = harmonics.find(({ order }) => order === 1)?.voltage.rms ?? 0;
  const term = (order: number, size: string, { phase }: Phasor): string =>
    order === 0
      ? `${phase === 0 ? "" : "-"}${size} DC`
      : `${size} of order ${order}${phase === 0 ? "" : ` at ${Number(phase.toFixed(1))}°`}`;
  const volts = ({ rms }: Phasor): string =>
    fundamental > 0 ? formatPercent(rms / fundamental) : formatQuantity(rms, "V");
  const voltages = harmonics.flatMap(({ order, voltage }) =>
    order !== 1 && voltage.rms > 0 ? term(order, volts(voltage), voltage) : [],
  );
  const currents = harmonics.flatMap(({ order, current }) =>
    current?.rms ? term(order, formatQuantity(current.rms, "A"), current) : [],
  );
  const supply = `${formatQuantity(fundamental * Math.sqrt(phases), "V")}${phases === 3 ? ", three-phase," : ""} at ${formatQuantity(frequency, "Hz")}`;
  const rows: [string, string][] = [
    ["Also draws", measured || network ? "" : listed(currents)],
    ["Supply", measured ? "" : `${supply}${voltages.length > 0 ? `, with ${listed(voltages)}` : ""}`],
    [
      "Source",
      impedances
        .map(
          ({ resistance, reactance }) =>
            `R = ${formatQuantity(resistance, "Ω")}, X = ${formatQuantity(reactance, "Ω")}`,
        )
        .join("; to ") || "Stiff: no impedance",
    ],
  ];
  return rows.filter(([, text]) => text !== "");
}
