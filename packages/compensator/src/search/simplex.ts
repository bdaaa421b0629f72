const TINY = 1e-11;

/** Minimises cost·x subject to Σ xⱼ·columns[j] = target and x ≥ 0, by the two-phase simplex method. */
export function minimiseLinear(
  columns: readonly Float64Array[],
  costs: readonly number[],
  target: readonly number[],
): number[] | undefined {
  const width = columns.length;
  const scales = columns.map((column) => Math.max(...column.map(Math.abs)));
  const [largest, dearest] = [
    Math.max(...target.map(Math.abs)),
    Math.max(...costs.map((cost, at) => cost / scales[at])),
  ];
  if (largest === 0) return costs.map(() => 0);
  const rows = target.map((value, row) => {
    const sign = value < 0 ? -1 : 1;
    return Float64Array.from(
      { length: width + 1 },
      (_, at) => sign * (at < width ? columns[at][row] / scales[at] : value / largest),
    );
  });
  const objective = Float64Array.from({ length: width + 1 }, (_, at) =>
    at < width ? costs[at] / scales[at] / dearest : 0,
  );
  const infeasibility = objective.map((_, at) => -rows.reduce((total, row) => total + row[at], 0));
  // An index past the columns marks a row that still has its artificial unknown.
  const basis = rows.map(() => width);
  const tableau = [...rows, objective, infeasibility];

  function pivot(leaving: number, entering: number): void {
    const source = rows[leaving];
    const inverse = 1 / source[entering];
    for (let at = 0; at <= width; at++) source[at] *= inverse;
    for (const row of tableau) {
      const factor = row[entering];
      if (row !== source && factor !== 0) for (let at = 0; at <= width; at++) row[at] -= factor * source[at];
    }
    basis[leaving] = entering;
  }

  function descend(prices: Float64Array, holdsArtificials: boolean): void {
    for (let step = 0; step < 50 * rows.length + 50; step++) {
      let entering = 0;
      for (let at = 1; at < width; at++) if (prices[at] < prices[entering]) entering = at;
      if (prices[entering] > -TINY) return;
      let [leaving, least] = [-1, Infinity];
      rows.forEach((row, index) => {
        const blocks =
          row[entering] > 1e-9 || (holdsArtificials && basis[index] === width && row[entering] < -1e-9);
        const ratio = Math.max(row[width], 0) / Math.abs(row[entering]);
        if (blocks && ratio < least) [leaving, least] = [index, ratio];
      });
      if (leaving < 0) return;
      pivot(leaving, entering);
    }
  }

  descend(infeasibility, false);
  if (infeasibility[width] < -1e-10) return undefined;
  descend(objective, true);
  const solution = costs.map(() => 0);
  basis.forEach((column, row) => {
    if (column < width) solution[column] = (Math.max(rows[row][width], 0) * largest) / scales[column];
  });
  return solution;
}
