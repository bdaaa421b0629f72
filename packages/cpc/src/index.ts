/**
 * From a spectrum, or one period of samples, to the current's physical components.
 *
 * @module @cpckit/cpc
 */

export { componentSpectra } from "./components.js";
export { decompose, type DecomposeOptions } from "./decompose.js";
export { judgeMeasurement, type MeasurementOptions } from "./measurement.js";
export { decomposePeriod, loopArea, type Period, type PeriodDecomposition } from "./period.js";
export type { Components, Decomposition, Harmonic, LoadClass, Spectrum } from "./types.js";
export { synthesize, waveforms, type Waveforms } from "./waveforms.js";
