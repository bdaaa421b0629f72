import { LIMITS } from "../limits.js";
import { tooDense } from "../network/ordering.js";
import { newVector, sizeAt, type SparseMatrix, type Vector } from "./matrix.js";

export interface Pivoting {
  /** The order in which columns are taken. */
  readonly order: Int32Array;
  /** What each row's entries are multiplied by when pivots are compared. */
  readonly weights: Float64Array;
  /** The diagonal is the pivot while it is at least this share of the largest candidate. */
  readonly threshold: number;
}

/** An entry that has cancelled to this share of its terms is rounding error, and counts as zero. */
const CANCELLED = 1e-14;
const UNUSED = -1;

/**
 * PAQ = LU, column by column (Gilbert and Peierls). A column that depends on earlier ones is set aside, and
 * a unit column on a row that is left over takes its place; so a singular system is solved where it can be.
 */
export class SparseLu {
  /** The columns that were set aside. A consistent solution is zero there. */
  readonly freeColumns: number[] = [];
  private readonly columnAt: number[] = [];
  private readonly rowAt: number[] = [];
  /** Step k's entries run from starts[k]: those of U, by step, then from middles[k] those of L, by row. */
  private readonly starts: number[] = [0];
  private readonly middles: number[] = [];
  private readonly indices: number[] = [];
  private readonly re: number[] = [];
  private readonly im: number[] = [];
  private readonly inverses: Vector;
  private readonly dense: Vector;

  constructor(
    private readonly matrix: SparseMatrix,
    pivoting: Pivoting,
  ) {
    this.inverses = newVector(matrix.size);
    this.dense = newVector(matrix.size);
    this.factor(pivoting);
  }

  /** Complex multiplications in one refactoring. */
  get work(): number {
    return this.middles.reduce((total, middle, step) => total + (this.starts[step + 1] - middle + 2) ** 2, 0);
  }

  private factor({ order, weights, threshold }: Pivoting): void {
    const { matrix, dense, starts, middles, indices, re, im } = this;
    const stepOf = new Int32Array(matrix.size).fill(UNUSED);
    const terms = new Float64Array(matrix.size);
    const reach = this.reacher(stepOf);
    for (const column of order) {
      const pattern = reach(column);
      this.scatter(column);
      for (const row of pattern) terms[row] = sizeAt(dense, row);
      let [pivot, largest] = [UNUSED, 0];
      const settle = (row: number): number => {
        if (sizeAt(dense, row) <= CANCELLED * terms[row]) dense.re[row] = dense.im[row] = 0;
        return sizeAt(dense, row);
      };
      for (const row of pattern) {
        const step = stepOf[row];
        if (step === UNUSED) continue;
        const size = settle(row);
        for (let at = middles[step]; at < starts[step + 1]; at++) {
          terms[indices[at]] += size * (Math.abs(re[at]) + Math.abs(im[at]));
        }
        this.eliminate(step, dense.re[row], dense.im[row], dense);
      }
      for (const row of pattern) {
        const size = stepOf[row] === UNUSED ? settle(row) * weights[row] : 0;
        if (size > largest) [pivot, largest] = [row, size];
      }
      if (pivot === UNUSED) this.freeColumns.push(column);
      else {
        if (stepOf[column] === UNUSED && sizeAt(dense, column) * weights[column] >= threshold * largest)
          pivot = column;
        for (const row of pattern)
          if (stepOf[row] !== UNUSED) this.append(stepOf[row], dense.re[row], dense.im[row]);
        middles.push(indices.length);
        for (const row of pattern) if (stepOf[row] === UNUSED && row !== pivot) this.append(row, 0, 0);
        stepOf[pivot] = this.closeStep(column, pivot);
      }
      for (const row of pattern) dense.re[row] = dense.im[row] = 0;
      if (indices.length > LIMITS.fill) throw tooDense();
    }
    let spare = 0;
    for (const column of this.freeColumns) {
      while (stepOf[spare] !== UNUSED) spare++;
      dense.re[spare] = 1;
      middles.push(indices.length);
      stepOf[spare] = this.closeStep(column, spare);
    }
  }

  /** Factors the matrix's new values with the same pivots. The caller judges the result by its residual. */
  refactor(): void {
    const { dense, starts, middles, indices, re, im, rowAt } = this;
    for (let step = 0; step < rowAt.length; step++) {
      this.scatter(this.columnAt[step]);
      for (let at = starts[step]; at < middles[step]; at++) {
        const row = rowAt[indices[at]];
        re[at] = dense.re[row];
        im[at] = dense.im[row];
        dense.re[row] = dense.im[row] = 0;
        this.eliminate(indices[at], re[at], im[at], dense);
      }
      this.divideByPivot(step);
    }
  }

  /** Solves Ax = b. It uses up `b`. */
  solve(b: Vector, x: Vector): void {
    const { starts, middles, indices, re, im, rowAt, inverses } = this;
    for (let step = 0; step < rowAt.length; step++)
      this.eliminate(step, b.re[rowAt[step]], b.im[rowAt[step]], b);
    for (let step = rowAt.length - 1; step >= 0; step--) {
      const row = rowAt[step];
      const valueRe = b.re[row] * inverses.re[step] - b.im[row] * inverses.im[step];
      const valueIm = b.re[row] * inverses.im[step] + b.im[row] * inverses.re[step];
      x.re[this.columnAt[step]] = valueRe;
      x.im[this.columnAt[step]] = valueIm;
      for (let at = starts[step]; at < middles[step]; at++) {
        b.re[rowAt[indices[at]]] -= re[at] * valueRe - im[at] * valueIm;
        b.im[rowAt[indices[at]]] -= re[at] * valueIm + im[at] * valueRe;
      }
    }
  }

  /** Solves Aᵀx = b with the same factors. */
  solveTransposed(b: Vector, x: Vector): void {
    const { starts, middles, indices, re, im, rowAt, inverses } = this;
    for (let step = 0; step < rowAt.length; step++) {
      let [sumRe, sumIm] = [b.re[this.columnAt[step]], b.im[this.columnAt[step]]];
      for (let at = starts[step]; at < middles[step]; at++) {
        const row = rowAt[indices[at]];
        sumRe -= re[at] * x.re[row] - im[at] * x.im[row];
        sumIm -= re[at] * x.im[row] + im[at] * x.re[row];
      }
      x.re[rowAt[step]] = sumRe * inverses.re[step] - sumIm * inverses.im[step];
      x.im[rowAt[step]] = sumRe * inverses.im[step] + sumIm * inverses.re[step];
    }
    for (let step = rowAt.length - 1; step >= 0; step--) {
      for (let at = middles[step]; at < starts[step + 1]; at++) {
        const row = indices[at];
        x.re[rowAt[step]] -= re[at] * x.re[row] - im[at] * x.im[row];
        x.im[rowAt[step]] -= re[at] * x.im[row] + im[at] * x.re[row];
      }
    }
  }

  private scatter(column: number): void {
    const { matrix, dense } = this;
    for (let at = matrix.starts[column]; at < matrix.starts[column + 1]; at++) {
      dense.re[matrix.rows[at]] += matrix.re[at];
      dense.im[matrix.rows[at]] += matrix.im[at];
    }
  }

  /** target −= factor · (column `step` of L). */
  private eliminate(step: number, factorRe: number, factorIm: number, target: Vector): void {
    const { indices, re, im } = this;
    const { re: targetRe, im: targetIm } = target;
    for (let at = this.middles[step], end = this.starts[step + 1]; at < end; at++) {
      targetRe[indices[at]] -= re[at] * factorRe - im[at] * factorIm;
      targetIm[indices[at]] -= re[at] * factorIm + im[at] * factorRe;
    }
  }

  private append(index: number, re: number, im: number): void {
    this.indices.push(index);
    this.re.push(re);
    this.im.push(im);
  }

  private closeStep(column: number, pivot: number): number {
    this.starts.push(this.indices.length);
    this.columnAt.push(column);
    const step = this.rowAt.push(pivot) - 1;
    this.divideByPivot(step);
    return step;
  }

  private divideByPivot(step: number): void {
    const { dense, indices, re, im } = this;
    const pivot = this.rowAt[step];
    const square = dense.re[pivot] ** 2 + dense.im[pivot] ** 2;
    const inverseRe = (this.inverses.re[step] = dense.re[pivot] / square);
    const inverseIm = (this.inverses.im[step] = -dense.im[pivot] / square);
    dense.re[pivot] = dense.im[pivot] = 0;
    for (let at = this.middles[step]; at < this.starts[step + 1]; at++) {
      const row = indices[at];
      re[at] = dense.re[row] * inverseRe - dense.im[row] * inverseIm;
      im[at] = dense.re[row] * inverseIm + dense.im[row] * inverseRe;
      dense.re[row] = dense.im[row] = 0;
    }
  }

  /** Lists the rows that a column reaches through L, each before those that it updates, without recursion. */
  private reacher(stepOf: Int32Array): (column: number) => Int32Array {
    const { matrix, starts, middles, indices } = this;
    const marks = new Int32Array(matrix.size).fill(UNUSED);
    const [found, path, cursors] = [0, 1, 2].map(() => new Int32Array(matrix.size));
    return (column) => {
      let top = matrix.size;
      let depth = -1;
      const visit = (row: number): void => {
        if (marks[row] === column) return;
        marks[row] = column;
        path[++depth] = row;
        cursors[depth] = stepOf[row] === UNUSED ? 0 : middles[stepOf[row]];
      };
      for (let at = matrix.starts[column]; at < matrix.starts[column + 1]; at++) {
        for (visit(matrix.rows[at]); depth >= 0;) {
          const step = stepOf[path[depth]];
          if (step !== UNUSED && cursors[depth] < starts[step + 1]) visit(indices[cursors[depth]++]);
          else found[--top] = path[depth--];
        }
      }
      return found.subarray(top);
    };
  }
}
