// Sparse LU for nodal equations. It doesn't pivot: with losses in the links, a pivot is never near zero.
import { lessProduct, multiplyAt, sizeIn, type Flat } from "./flat.js";

/** An undamped resonance stays a number. */
const LEAST_PIVOT = 1e-12;

/**
 * The order of elimination, and the entries that the matrix and its factors then have. A node's own entry has its
 * number. Each step's later neighbours follow with two entries each: in the step's row, and then in its column.
 */
export class Pattern {
  readonly nodes: number[] = [];
  /** By step: where its `neighbours` begin. */
  readonly starts = [0];
  readonly neighbours: number[] = [];
  /** For each step, and each two of its neighbours: the entry that they share. */
  readonly updates: number[] = [];
  /** By row and column. */
  readonly entries: Map<number, number>[];

  /** The node with the fewest neighbours goes first, which adds no entry in a tree. Those from `last` go last. */
  constructor(
    readonly size: number,
    edges: readonly (readonly [number, number])[],
    last: readonly number[],
  ) {
    const open = new Map(Array.from({ length: size }, (_, node) => [node, new Set<number>()]));
    const join = (one: number, other: number): unknown => one !== other && open.get(one)?.add(other);
    for (const [one, other] of edges) {
      join(one, other);
      join(other, one);
    }
    this.entries = Array.from({ length: size }, (_, node) => new Map([[node, node]]));
    const rankOf = ([node, around]: [number, Set<number>]): number =>
      around.size + (last.includes(node) ? size : 0);
    while (open.size > 0) {
      const [node, around] = [...open].reduce((a, b) => (rankOf(b) <= rankOf(a) ? b : a));
      open.delete(node);
      for (const neighbour of around) {
        const entry = size + 2 * (this.neighbours.push(neighbour) - 1);
        this.entries[node].set(neighbour, entry);
        this.entries[neighbour].set(node, entry + 1);
        open.get(neighbour)?.delete(node);
        for (const other of around) join(neighbour, other);
      }
      this.nodes.push(node);
      this.starts.push(this.neighbours.length);
    }
    for (let step = 0; step < size; step++) {
      const around = this.neighbours.slice(this.starts[step], this.starts[step + 1]);
      for (const row of around) for (const column of around) this.updates.push(this.entryOf(row, column));
    }
  }

  get entryCount(): number {
    return this.size + 2 * this.neighbours.length;
  }

  entryOf(row: number, column: number): number {
    return this.entries[row].get(column) as number;
  }
}

/** A = LU, in place. The diagonal then holds the pivots' inverses. */
export function factorise({ size, nodes, starts, updates }: Pattern, values: Flat): void {
  for (let step = 0, update = 0; step < size; step++) {
    const node = nodes[step];
    const square = values[2 * node] ** 2 + values[2 * node + 1] ** 2;
    const re = (values[2 * node] = square === 0 ? 1 / LEAST_PIVOT : values[2 * node] / square);
    const im = (values[2 * node + 1] = square === 0 ? 0 : -values[2 * node + 1] / square);
    for (let row = starts[step]; row < starts[step + 1]; row++) {
      multiplyAt(values, size + 2 * row + 1, re, im);
      for (let column = starts[step]; column < starts[step + 1]; column++)
        lessProduct(values, updates[update++], values, size + 2 * row + 1, values, size + 2 * column);
    }
  }
}

/** x ← A⁻¹x. */
export function substitute({ size, nodes, starts, neighbours }: Pattern, factors: Flat, x: Flat): void {
  for (let step = 0; step < size; step++)
    for (let at = starts[step]; at < starts[step + 1]; at++)
      lessProduct(x, neighbours[at], factors, size + 2 * at + 1, x, nodes[step]);
  for (let step = size - 1; step >= 0; step--) {
    const node = nodes[step];
    for (let at = starts[step]; at < starts[step + 1]; at++)
      lessProduct(x, node, factors, size + 2 * at, x, neighbours[at]);
    multiplyAt(x, node, factors[2 * node], factors[2 * node + 1]);
  }
}

/** The same steps with every term added in size. That bounds |A⁻¹x| for an x of these `sizes`, at any angles. */
export function substituteSizes(
  { size, nodes, starts, neighbours }: Pattern,
  factors: Flat,
  sizes: number[],
): void {
  for (let step = 0; step < size; step++)
    for (let at = starts[step]; at < starts[step + 1]; at++)
      sizes[neighbours[at]] += sizeIn(factors, size + 2 * at + 1) * sizes[nodes[step]];
  for (let step = size - 1; step >= 0; step--) {
    const node = nodes[step];
    for (let at = starts[step]; at < starts[step + 1]; at++)
      sizes[node] += sizeIn(factors, size + 2 * at) * sizes[neighbours[at]];
    sizes[node] *= sizeIn(factors, node);
  }
}
