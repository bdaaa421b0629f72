import { add, complex, scale, type Complex } from "@cpckit/core";
import type { LoadLevel } from "./levels.js";
import {
  gridsOf,
  impedanceAt,
  lineVoltage,
  loadAdmittance,
  seriesAdmittance,
  type Plant,
  type PlantHarmonic,
  type Scenario,
  type SourceImpedance,
} from "./plant.js";

/** The bus of the plant's load, or a network's supply. The meter is there. */
export const MAIN_BUS = 0;

/**
 * What a coupling is asked for: the `meter` at the stated angles or at the worst, the `limits`, or the capacitors'
 * `duty`. The last has the supply high, and takes the multiples of three in full, since no site's are wholly balanced.
 */
export type View = "meter" | "worst-meter" | "limits" | "duty";

/** The plant at one load and in one scenario. */
export interface Standing {
  readonly plant: Plant;
  /** The bus that the source feeds. */
  readonly source: number;
  /** The source is a generator, whose regulator holds that bus's fundamental. */
  readonly isRegulated: boolean;
  readonly without: readonly string[];
}

export const asStated = (plant: Plant): Standing => ({
  plant,
  source: MAIN_BUS,
  isRegulated: false,
  without: [],
});

/** The plant with a share of its load, or with an interval's. */
function withLoad(plant: Plant, { share, power }: LoadLevel): Plant {
  if (share === 1 && !power) return plant;
  const { lines, residual } = plant;
  const admittanceAt = (order: number, listed?: Complex): Complex => {
    if (power) return seriesAdmittance(scale(complex(power.re, -power.im), lineVoltage(plant) ** -2), order);
    return share === 0 ? complex(0) : scale(listed ?? loadAdmittance(plant, order), share);
  };
  const scaledRest = <Rest extends Plant["residual"]>(rest: Rest): Rest =>
    rest && { ...rest, current: share * rest.current, activePower: share * rest.activePower };
  return {
    ...plant,
    admittanceAt,
    harmonics: plant.harmonics.map(({ current, worstCurrent, ...row }) => ({
      ...row,
      admittance: admittanceAt(row.order, row.admittance),
      current: current && { ...current, rms: share * current.rms },
      worstCurrent: worstCurrent && share * worstCurrent,
    })),
    residual: scaledRest(residual),
    lines: lines && {
      wires: lines.wires,
      residuals: lines.residuals?.map(scaledRest),
      harmonics: lines.harmonics.map(({ voltages, admittances, currents }) => ({
        voltages,
        admittances: admittances.map((row) => row.map((entry) => scale(entry, share))),
        currents: currents.map((current) => scale(current, share)),
      })),
    },
  };
}

/** The plant on a clean source of `voltage` per phase. */
function onGenerator(plant: Plant, impedance: SourceImpedance, voltage: number): Plant {
  const clean = (row: PlantHarmonic): PlantHarmonic => ({
    ...row,
    voltage: { rms: row.order === 1 ? voltage : 0, phase: row.voltage.phase },
  });
  const lines = plant.lines && {
    ...plant.lines,
    harmonics: plant.lines.harmonics.map((row, at) =>
      plant.harmonics[at].order === 1 ? row : { ...row, voltages: row.voltages.map(() => complex(0)) },
    ),
  };
  return {
    ...plant,
    harmonics: plant.harmonics.map(clean),
    lines,
    impedances: [impedance],
    primary: undefined,
    measured: false,
  };
}

export function standingOf(
  plant: Plant,
  level: LoadLevel,
  { generator, without = [] }: Partial<Scenario> = {},
): Standing {
  const loaded = withLoad(plant, level);
  if (!generator) return { ...asStated(loaded), without };
  const source = Math.max(
    MAIN_BUS,
    plant.network?.buses.findIndex(({ name }) => name === generator.at) ?? MAIN_BUS,
  );
  const voltage = (plant.network?.buses[source].voltage ?? lineVoltage(plant)) / Math.sqrt(plant.phases ?? 1);
  return { plant: onGenerator(loaded, generator.impedance, voltage), source, isRegulated: true, without };
}

/** What feeds the load at one order: an impedance, and whether the source's voltage stands behind it. */
export interface Feed {
  readonly impedance: Complex;
  readonly passes: boolean;
}

/** A Dyn transformer passes no multiple of three, and its secondary sees those through its own impedance. */
export function feedOf(
  { plant, isRegulated }: Standing,
  order: number,
  view: View,
  extra = complex(0),
): Feed {
  const { primary, measured } = plant;
  if (primary && !measured && order % 3 === 0 && view !== "duty")
    return { impedance: impedanceAt(primary.transformer, order), passes: false };
  const impedance =
    isRegulated && order === 1 ? complex(0) : add(impedanceAt(gridsOf(plant)[0], order), extra);
  return { impedance, passes: true };
}
