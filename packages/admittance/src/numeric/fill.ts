import { NONE } from "../network/stamps.js";

/** A column's rows are those of its own elements and of its children in the elimination tree. */
export function fillPattern(
  termHeads: Int32Array,
  nextTerm: Int32Array,
  termRows: Int32Array,
): { starts: Int32Array; rows: Int32Array } {
  const size = termHeads.length;
  const starts = new Int32Array(size + 1);
  const childHeads = new Int32Array(size + 1).fill(NONE);
  const nextChild = new Int32Array(size);
  const marks = new Int32Array(size + 1).fill(NONE);
  let rows = new Int32Array(4 * size + 4);
  let count = 0;
  for (let column = 0; column < size; column++) {
    if (count + size + 1 > rows.length) {
      const grown = new Int32Array(2 * rows.length);
      grown.set(rows);
      rows = grown;
    }
    marks[column] = marks[size] = column;
    for (let index = termHeads[column]; index !== NONE; index = nextTerm[index]) {
      if (marks[termRows[index]] !== column) rows[count++] = termRows[index];
      marks[termRows[index]] = column;
    }
    for (let child = childHeads[column]; child !== NONE; child = nextChild[child]) {
      for (let at = starts[child]; at < starts[child + 1]; at++) {
        if (marks[rows[at]] !== column) rows[count++] = rows[at];
        marks[rows[at]] = column;
      }
    }
    const start = starts[column];
    if (count - start > 2 || (count - start === 2 && rows[start] > rows[start + 1]))
      rows.subarray(start, count).sort();
    rows[count++] = size;
    starts[column + 1] = count;
    nextChild[column] = childHeads[rows[start]];
    childHeads[rows[start]] = column;
  }
  return { starts, rows: rows.slice(0, count) };
}

/** Numbers the columns so that those with one number have the same rows below any row that they share. */
export function supernodes(starts: Int32Array, rows: Int32Array): Int32Array {
  const size = starts.length - 1;
  const groups = new Int32Array(size);
  for (let column = size - 1; column >= 0; column--) {
    const parent = rows[starts[column]];
    const isNested =
      parent < size && starts[column + 1] - starts[column] === starts[parent + 1] - starts[parent] + 1;
    groups[column] = isNested ? groups[parent] : column;
  }
  return groups;
}
