import { complex, scale, subtract, type Complex } from "@cpckit/core";
import type { Circuit } from "../circuit.js";
import { NONE, type Pair } from "../network/stamps.js";
import type { Vector } from "./matrix.js";
import { solverFor } from "./one-port.js";

/** What one volt at the port causes at a frequency in Hz. */
export interface BranchResponse {
  readonly frequency: number;
  readonly admittance: Complex;
  /** The voltage across each element, and the current into its first node. */
  readonly branches: readonly {
    readonly name: string;
    readonly voltage: Complex;
    readonly current: Complex;
  }[];
}

const valueAt = ({ re, im }: Vector, unknown: number): Complex =>
  unknown === NONE ? complex(0) : complex(re[unknown] + 0, im[unknown] + 0);

export const difference = (vector: Vector, [plus, minus]: Pair): Complex =>
  subtract(valueAt(vector, plus), valueAt(vector, minus));

/** The voltage and current of every branch for one volt at the port, at each frequency in Hz. */
export function branchesAt(circuit: Circuit, frequencies: readonly number[]): BranchResponse[] {
  const solve = solverFor(circuit, true);
  return frequencies.map((frequency) => {
    const { solution, tableau } = solve(frequency);
    const { voltageOf, isLeftOut } = tableau.network;
    const across = (from: number, to: number): Complex =>
      difference(solution, [voltageOf[from], voltageOf[to]]);
    const through = (index: number): Complex => valueAt(solution, tableau.currentOf[index]);
    const branches = circuit.elements.flatMap(({ kind, name, nodes, value, controls = [] }, index) => {
      if (kind === "K" || kind === "I" || isLeftOut(index)) return [];
      let current = through(index);
      if (kind === "G") current = scale(across(nodes[2], nodes[3]), value ?? 0);
      if (kind === "F") current = scale(through(controls[0]), value ?? 0);
      return { name, voltage: across(nodes[0], nodes[1]), current };
    });
    return { frequency, admittance: valueAt(solution, tableau.portCurrent), branches };
  });
}
