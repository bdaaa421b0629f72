import { CpckitError, formatQuantity, listed, sum } from "@cpckit/core";
import type { Circuit } from "../circuit.js";
import type { Network } from "../network/network.js";
import { minimumDegree } from "../network/ordering.js";
import { NONE } from "../network/stamps.js";
import { SparseLu, type Pivoting } from "./lu.js";
import { newVector, sizeAt, subtractProduct, type Vector } from "./matrix.js";
import { Tableau } from "./tableau.js";

const REFINEMENTS = 12;
const TOLERANCE = 1e-14;
/** Where no current flows at all, the scale is rounding error itself, and shrinks with each round. */
const NO_POWER = 1e-60;
/** A volt at the port that raises this many inside is a resonance, to within rounding. */
const RESONANT_RISE = 1e13;

/**
 * Solves any network for one volt at each port in turn, with the others at zero. It reuses the last pivots while
 * the residual allows, then pivots anew, and in the end pivots for stability alone, whatever the fill.
 */
export class Solver {
  readonly tableau: Tableau;
  /** By port: node voltages and branch currents. */
  readonly solutions: readonly Vector[];
  /** The solution or null vector found last, which a failure is explained by. */
  private latest: Vector;
  private readonly order: Int32Array;
  private readonly drives: readonly Vector[];
  private readonly residual: Vector;
  private readonly correction: Vector;
  private factors?: SparseLu;

  constructor(
    private readonly circuit: Circuit,
    network: Network,
  ) {
    this.tableau = new Tableau(circuit, network);
    const { size } = this.tableau.matrix;
    // Branch currents go first, which leaves the nodal matrix that the order was found for.
    const { portCurrents } = this.tableau;
    this.order = Int32Array.from({ length: size }, (_, step) => network.size + step);
    this.order.set(minimumDegree(network.size, network.terms, network.ports), portCurrents[0] - network.size);
    this.order.set(portCurrents, portCurrents[0]);
    [this.residual, this.correction] = [newVector(size), newVector(size)];
    this.solutions = portCurrents.map(() => newVector(size));
    this.latest = this.solutions[0];
    this.drives = portCurrents.map((row) => {
      const drive = newVector(size);
      drive.re[row] = -1;
      return drive;
    });
  }

  get work(): number {
    return 10 * this.tableau.matrix.size + (this.factors?.work ?? 0);
  }

  solve(omega: number): void {
    const { matrix } = this.tableau;
    this.tableau.setFrequency(omega);
    if (this.factors?.freeColumns.length === 0) {
      this.factors.refactor();
      if (this.isSolvedBy(this.factors)) return;
    }
    this.factors = new SparseLu(matrix, this.pivoting(omega, false));
    if (this.isSolvedBy(this.factors)) return;
    if (
      this.factors.freeColumns.length === 0 ||
      !this.factors.freeColumns.every((column) => this.findNullVector(column))
    ) {
      this.factors = new SparseLu(matrix, this.pivoting(omega, true));
      if (this.isSolvedBy(this.factors)) return;
    }
    throw this.explain(omega, this.factors);
  }

  /** The solution of the adjoint network at the frequency last solved for. */
  adjoint(): Vector {
    const result = newVector(this.tableau.matrix.size);
    this.refine(this.drives[0], result, true);
    return result;
  }

  private isSolvedBy({ freeColumns }: SparseLu): boolean {
    // A free unknown does no harm if it is truly free and no port's current depends on it.
    const { matrix, network } = this.tableau;
    for (const column of freeColumns) {
      if (!this.findNullVector(column)) return false;
      if (this.atPorts(this.latest) > 1e-9 * this.largest(network.nodeCount, matrix.size)) return false;
    }
    return this.drives.every((drive, port) => {
      this.latest = this.solutions[port];
      return this.refine(drive, this.latest, false) && this.largest(0, network.nodeCount) < RESONANT_RISE;
    });
  }

  private atPorts(vector: Vector): number {
    return sum(this.tableau.portCurrents, (unknown) => sizeAt(vector, unknown));
  }

  /** Leaves in `latest` the x with Ax = 0 that is 1 at a free column, if there is one. */
  private findNullVector(column: number): boolean {
    return this.refine(newVector(this.tableau.matrix.size), this.latest, false, column);
  }

  /** Iterative refinement, until the power that the residual stands for is lost in rounding. */
  private refine(b: Vector, x: Vector, transposed: boolean, unitAt = NONE): boolean {
    const { factors, residual, correction, tableau } = this;
    x.re.fill(0);
    x.im.fill(0);
    if (unitAt !== NONE) x.re[unitAt] = 1;
    for (let round = 0; factors && round < REFINEMENTS; round++) {
      const scale = subtractProduct(tableau.matrix, x, b, residual, transposed);
      let error = 0;
      for (let row = 0; row < x.re.length; row++) error += sizeAt(residual, row) * sizeAt(x, row);
      if (transposed) factors.solveTransposed(residual, correction);
      else factors.solve(residual, correction);
      let mismatch = 0;
      for (const column of transposed ? [] : factors.freeColumns) {
        mismatch += sizeAt(correction, column);
        correction.re[column] = correction.im[column] = 0;
      }
      for (let row = 0; row < x.re.length; row++) {
        x.re[row] += correction.re[row];
        x.im[row] += correction.im[row];
      }
      const settled = this.atPorts(correction) <= TOLERANCE * scale || unitAt !== NONE;
      if (round > 0 && ((error <= TOLERANCE * scale && settled) || scale < NO_POWER)) return mismatch < 1e-9;
    }
    return false;
  }

  private pivoting(omega: number, strict: boolean): Pivoting {
    const { matrix, network } = this.tableau;
    const impedances = this.tableau.impedances(omega);
    const sorted = Float64Array.from(impedances.values()).sort();
    // Weighing the nodes' equations by a typical impedance puts amperes and volts on one scale.
    const typical = (strict ? sorted.at(-1) : sorted[sorted.length >> 1]) ?? 1;
    const weights = new Float64Array(matrix.size).fill(1).fill(typical, 0, network.nodeCount);
    const order = this.order.slice();
    // The smallest impedances first: they then form the tree of a loop analysis, which is well conditioned.
    if (strict)
      order
        .subarray(0, this.tableau.portCurrents[0] - network.size)
        .sort((a, b) => (impedances.get(a) ?? 0) - (impedances.get(b) ?? 0));
    return { order, weights, threshold: strict ? 1 : 1e-3 };
  }

  private largest(from: number, to: number): number {
    let largest = 0;
    for (let unknown = from; unknown < to; unknown++)
      largest = Math.max(largest, sizeAt(this.latest, unknown));
    return largest;
  }

  /** Names the elements that carry the current which nothing limits. */
  private explain(omega: number, { freeColumns }: SparseLu): CpckitError {
    const { currentOf, network, matrix } = this.tableau;
    if (freeColumns.length > 0) this.findNullVector(freeColumns[freeColumns.length - 1]);
    const least = 1e-7 * this.largest(network.nodeCount, matrix.size);
    let culprits = this.circuit.elements.filter(
      (_, index) => currentOf[index] !== NONE && sizeAt(this.latest, currentOf[index]) > least,
    );
    if (culprits.length === 0) culprits = this.circuit.elements.filter(({ kind }) => "EFGHKT".includes(kind));
    const names = listed(culprits.map(({ name }) => name));
    const where = omega === 0 ? "At DC" : `At ${formatQuantity(omega / (2 * Math.PI), "Hz", 7)}`;
    const has = (kinds: string): boolean => culprits.some(({ kind }) => kinds.includes(kind));
    const cause =
      has("L") && has("C") && omega > 0
        ? `${names} are in series resonance and short the port. Add their resistance, or choose another frequency.`
        : `nothing limits or decides the current in ${names || "the circuit"}: they short the port or contradict each other. Add a resistance.`;
    return new CpckitError(`${where} there is no admittance: ${cause}`, culprits[0] ?? this.circuit);
  }
}
