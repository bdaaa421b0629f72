import { complex, type Complex } from "@cpckit/core";
import type { BranchImpedance } from "../plant/branch-impedance.js";
import { columnsOf, type Coupling } from "./coupling.js";
import type { Flat } from "./flat.js";
import { GRID } from "./transfers.js";

/** The values that the branches and the grid have. */
export interface PartValues {
  readonly branches: readonly BranchImpedance[];
  /** What the source's impedance has over the nominal one, at the fundamental. */
  readonly extraResistance: number;
  readonly extraReactance: number;
}

/** An undamped resonance stays a number. */
const LEAST_SQUARE = 1e-24;

/**
 * Solves a coupling, allocating nothing, by one pivot for each port p: T ← T − T·ₚ δ/(1 + Tₚₚδ) Tₚ·. The rows of T
 * are the ports and then the other watched quantities, and its columns the ports and then the sources.
 */
export class CouplingSolver {
  readonly order: number;
  readonly ports: readonly number[];

  readonly width: number;
  /** T with no port closed, as real and imaginary parts. */
  readonly open: Flat;
  /** After `solve`, by watched quantity: its rms value at the worst angles. */
  readonly sizes: number[];
  /** After `solve`: it is linear in each branch's impedance and size and in the grid's impedance, and zero at a resonance. */
  determinantRe = 1;
  determinantIm = 0;
  private readonly watchedRows: readonly number[];
  private readonly onGrid: Flat;
  private readonly closed: Flat;
  private solved: Flat;
  private resistance = 0;
  private reactance = 0;
  private gridPivotRe = 1;
  private gridPivotIm = 0;

  constructor(coupling: Coupling, buses: readonly number[], watched: readonly number[]) {
    this.order = coupling.order;
    this.ports = coupling.reachesBank ? [GRID, ...buses] : [GRID];
    const quantities = [...new Set([...this.ports, ...watched])];
    const columns = columnsOf(coupling, quantities);
    this.watchedRows = watched.map((quantity) => quantities.indexOf(quantity));
    this.width = this.ports.length + columns.length;
    const open: Flat = [];
    quantities.forEach((quantity, row) => {
      for (const port of this.ports) {
        const { re, im } = coupling.transfers.at(quantity, port);
        open.push(re, im);
      }
      for (const column of columns) open.push(column[row].re, column[row].im);
    });
    this.open = open;
    this.solved = this.onGrid = this.open.slice();
    this.closed = this.open.slice();
    this.sizes = watched.map(() => -0);
  }

  get rowCount(): number {
    return this.open.length / (2 * this.width);
  }

  get sourceCount(): number {
    return this.width - this.ports.length;
  }

  /** The row of T that a watched quantity has. */
  rowOf(watched: number): number {
    return this.watchedRows[watched];
  }

  /** After `solve`: a watched quantity for one source. */
  valueOf(watched: number, source = 0): Complex {
    const at = 2 * (this.watchedRows[watched] * this.width + this.ports.length + source);
    return source < this.sourceCount ? complex(this.solved[at], this.solved[at + 1]) : complex(0);
  }

  /** Branches at buses that are none of its ports count as absent. */
  solve({ branches, extraResistance, extraReactance }: PartValues): void {
    const { order, ports } = this;
    if (extraResistance !== this.resistance || extraReactance !== this.reactance)
      this.closeGrid(extraResistance, extraReactance);
    this.determinantRe = this.gridPivotRe;
    this.determinantIm = this.gridPivotIm;
    this.solved = this.onGrid;
    for (let port = 1; port < ports.length; port++) {
      let conductance = 0;
      let susceptance = 0;
      for (let at = 0; at < branches.length; at++) {
        const branch = branches[at];
        if (branch.bus !== ports[port]) continue;
        branch.respond(order);
        const { re, im } = branch;
        const inverse = branch.size / (re * re + im * im);
        conductance += re * inverse;
        susceptance -= im * inverse;
        const unit = 1 / (branch.nominalInductive + branch.nominalCapacitive || re);
        if (order > 0) this.multiplyDeterminant(re * unit, im * unit);
      }
      this.close(this.solved, this.closed, port, conductance, susceptance);
      this.solved = this.closed;
    }
    this.measure();
  }

  private closeGrid(resistance: number, reactance: number): void {
    this.determinantRe = 1;
    this.determinantIm = 0;
    this.close(this.open, this.onGrid, 0, resistance, this.order * reactance);
    this.resistance = resistance;
    this.reactance = reactance;
    this.gridPivotRe = this.determinantRe;
    this.gridPivotIm = this.determinantIm;
  }

  /** The columns up to the port's own are needed no more, and are left as they are. */
  private close(from: Flat, into: Flat, port: number, re: number, im: number): void {
    const stride = 2 * this.width;
    const own = port * stride;
    const pivotRe = 1 + from[own + 2 * port] * re - from[own + 2 * port + 1] * im;
    const pivotIm = from[own + 2 * port] * im + from[own + 2 * port + 1] * re;
    const square = pivotRe * pivotRe + pivotIm * pivotIm;
    const inverseRe = square < LEAST_SQUARE ? LEAST_SQUARE ** -0.5 : pivotRe / square;
    const inverseIm = square < LEAST_SQUARE ? 0 : -pivotIm / square;
    this.multiplyDeterminant(pivotRe, pivotIm);
    for (let column = 2 * port + 2; column < stride; column += 2) {
      const portRe = from[own + column] * inverseRe - from[own + column + 1] * inverseIm;
      const portIm = from[own + column] * inverseIm + from[own + column + 1] * inverseRe;
      const drawnRe = portRe * re - portIm * im;
      const drawnIm = portRe * im + portIm * re;
      for (let row = 0; row < from.length; row += stride) {
        if (row === own) continue;
        const transferRe = from[row + 2 * port];
        const transferIm = from[row + 2 * port + 1];
        into[row + column] = from[row + column] - transferRe * drawnRe + transferIm * drawnIm;
        into[row + column + 1] = from[row + column + 1] - transferRe * drawnIm - transferIm * drawnRe;
      }
      into[own + column] = portRe;
      into[own + column + 1] = portIm;
    }
  }

  private multiplyDeterminant(re: number, im: number): void {
    const next = this.determinantRe * re - this.determinantIm * im;
    this.determinantIm = this.determinantRe * im + this.determinantIm * re;
    this.determinantRe = next;
  }

  private measure(): void {
    const { solved, sizes, watchedRows, width } = this;
    for (let watched = 0; watched < watchedRows.length; watched++) {
      const row = watchedRows[watched] * width;
      let size = 0;
      for (let at = 2 * (row + this.ports.length); at < 2 * (row + width); at += 2)
        size += Math.sqrt(solved[at] * solved[at] + solved[at + 1] * solved[at + 1]);
      sizes[watched] = size;
    }
  }
}
