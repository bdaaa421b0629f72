import {
  add,
  check,
  complex,
  divide,
  fromPhasor,
  multiply,
  toPhasor,
  type Complex,
  type Warning,
} from "@cpckit/core";
import {
  decompose,
  judgeMeasurement,
  type MeasurementOptions,
  type Spectrum,
  type ThreePhaseSpectrum,
} from "@cpckit/cpc";
import { aVoltageTolerance, someImpedances } from "./checks.js";
import { measuredLines } from "./measured-lines.js";
import { impedanceAt, type Plant, type PlantHarmonic } from "./plant.js";

export interface SpectrumPlantOptions
  extends MeasurementOptions, Pick<Plant, "phases" | "impedances" | "voltageTolerance"> {}

export interface MeasuredPlant extends Plant {
  /** What is doubtful about the measurement. */
  readonly warnings: readonly Warning[];
}

const someOptions = check.options({
  phases: check.choice(1, 3),
  impedances: someImpedances,
  voltageTolerance: aVoltageTolerance,
});

/**
 * The plant that draws a measured spectrum. At an order that counts, its current is the admittance I/U, and at any
 * other a current of its own. The voltage is measured at the load, so the source behind an impedance has E = U + ZI.
 */
export function plantOfSpectrum(
  measured: Spectrum | ThreePhaseSpectrum,
  options: SpectrumPlantOptions = {},
): MeasuredPlant {
  someOptions(options, "");
  const { impedances, voltageTolerance } = options;
  const { spectrum, orders, warnings } = judgeMeasurement(measured, options);
  const sourceOf = (order: number, voltage: Complex, current: Complex): Complex =>
    impedances?.length ? add(voltage, multiply(impedanceAt(impedances[0], order), current)) : voltage;
  const common = {
    frequency: spectrum.frequency,
    impedances,
    voltageTolerance,
    orders,
    measured: true,
    warnings,
  };
  if ("lines" in spectrum) return { ...common, ...measuredLines(decompose(spectrum, { orders }), sourceOf) };

  const harmonics = spectrum.harmonics.map(({ order, ...row }): PlantHarmonic => {
    const [voltage, current] = [fromPhasor(row.voltage), fromPhasor(row.current)];
    const source = impedances?.length ? toPhasor(sourceOf(order, voltage, current)) : row.voltage;
    return orders.includes(order) && row.voltage.rms > 0
      ? { order, voltage: source, admittance: divide(current, voltage) }
      : { order, voltage: source, admittance: complex(0), current: row.current };
  });
  return { ...common, phases: options.phases, harmonics, residual: spectrum.residual };
}
