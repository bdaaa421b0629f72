/**
 * From a netlist to its admittance, as numbers and as formulas.
 *
 * @module @cpckit/admittance
 */

export type { Circuit, CircuitElement, ElementKind, SupplySource, Waveform } from "./circuit.js";
export type { ReadFile } from "./netlist/includes.js";
export { readNetlist, type NetlistOptions } from "./netlist/read.js";
export { netlistSupply } from "./netlist/supply.js";
export { writeSubcircuit } from "./netlist/write.js";
export { branchesAt, type BranchResponse } from "./numeric/branches.js";
export { sensitivitiesAt, type Sensitivity } from "./numeric/sensitivity.js";
export { admittanceAt, sweepFrequencies, type AdmittancePoint } from "./numeric/sweep.js";
export type { FormulaOptions } from "./exact/system.js";
export { admittanceFormula, type Formula, type Resonance, type Roots } from "./formula/formula.js";
export { toLatex } from "./formula/latex.js";
export type { NerdamerFormula } from "./formula/nerdamer.js";
export type { FormulaText } from "./formula/text.js";
