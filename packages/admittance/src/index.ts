/**
 * From a netlist to its admittance, as numbers and as formulas.
 *
 * @module @cpckit/admittance
 */

export type {
  Circuit,
  CircuitElement,
  CircuitParameter,
  DcWaveform,
  ElementKind,
  OtherWaveform,
  SineWaveform,
  SupplySource,
  Transfer,
  ValueOrigin,
  Waveform,
} from "./circuit.js";
export type { FoundFile, ReadFile } from "./netlist/includes.js";
export { readNetlist, type NetlistOptions } from "./netlist/read.js";
export { netlistSupply, type NetlistSupply, type SupplyHarmonic } from "./netlist/supply.js";
export { writeSubcircuit } from "./netlist/write.js";
export {
  branchesAt,
  branchesAtVoltages,
  type BranchResponse,
  type ElementResponse,
  type TerminalVoltages,
} from "./numeric/branches.js";
export { admittanceMatrixAt, type AdmittanceMatrix } from "./numeric/terminals.js";
export { sensitivitiesAt, type Sensitivity } from "./numeric/sensitivity.js";
export {
  admittanceAt,
  sweepFrequencies,
  type AdmittanceAtOptions,
  type AdmittancePoint,
  type SweepOptions,
} from "./numeric/sweep.js";
export type { FormulaOptions } from "./exact/symbols.js";
export {
  admittanceFormula,
  type Formula,
  type FormulaCoefficients,
  type FormulaText,
  type PortFormula,
  type PortFormulaOptions,
  type PortFormulaText,
  type Resonance,
  type Roots,
} from "./formula/formula.js";
export { toLatex } from "./formula/latex.js";
export { admittanceMatrixFormula, type MatrixFormula } from "./formula/matrix.js";
export { toNerdamer, type NerdamerFormula } from "./formula/nerdamer.js";
export { admittanceSteps, type AdmittanceSteps, type StepOptions } from "./formula/steps.js";
export { compile, type Compiled, type CompiledValue } from "./code/compile.js";
export { toCode, type Language } from "./code/languages.js";
export type { Formulas } from "./code/outputs.js";
export {
  plantOfCircuit,
  type CircuitHarmonic,
  type CircuitPlant,
  type CircuitSupply,
  type SuppliedHarmonic,
} from "./plant.js";
