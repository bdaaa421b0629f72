import { CpckitError, listed } from "@cpckit/core";
import type { CircuitElement } from "../circuit.js";
import { Partition } from "../network/graph.js";
import type { Reading } from "./reading.js";

const MOST_WINDINGS = 500;

/** Refuses couplings that mean nothing, and warns of those that no real set of windings can have. */
export function checkCouplings(elements: readonly CircuitElement[], reading: Reading): void {
  const couplings = elements.filter((element) => element.kind === "K");
  if (couplings.length === 0) return;
  const cores = new Partition(elements.length);
  for (const { controls = [] } of couplings) for (const winding of controls) cores.join(controls[0], winding);
  const groups = new Map<number, CircuitElement[]>();
  for (const coupling of couplings) {
    const core = cores.find(coupling.controls?.[0] ?? 0);
    const group = groups.get(core) ?? [];
    groups.set(core, group);
    group.push(coupling);
  }
  for (const group of groups.values()) {
    if (storesNoNegativeEnergy(couplingMatrix(group, elements))) continue;
    const names = listed(group.map((coupling) => coupling.name));
    const message = `No real windings can be coupled as ${names} say: they could give out energy. Is a K missing, or above 1?`;
    reading.warn("impossible-coupling", message, group[0]);
  }
}

function couplingMatrix(group: readonly CircuitElement[], elements: readonly CircuitElement[]): number[][] {
  const windings = [...new Set(group.flatMap((coupling) => coupling.controls ?? []))];
  if (windings.length > MOST_WINDINGS) {
    throw new CpckitError(
      `More than ${MOST_WINDINGS} windings are coupled together. Drop the weak couplings.`,
      group[0],
    );
  }
  const matrix = windings.map((_, row) => windings.map((_, column) => (row === column ? 1 : NaN)));
  for (const coupling of group) {
    const rows = (coupling.controls ?? []).map((winding) => windings.indexOf(winding));
    for (const [position, row] of rows.entries()) {
      const { name, value } = elements[windings[row]];
      if (value !== null && value < 0) {
        throw new CpckitError(
          `${coupling.name} couples ${name}, which is negative. Swap its nodes instead.`,
          coupling,
        );
      }
      for (const column of rows.slice(0, position)) {
        if (!Number.isNaN(matrix[row][column])) {
          const other = elements[windings[column]].name;
          throw new CpckitError(
            `${coupling.name} couples ${other} and ${name} a second time. Keep one coupling.`,
            coupling,
          );
        }
        matrix[row][column] = matrix[column][row] = coupling.value ?? 0;
      }
    }
  }
  // Nothing can be said of a set in which a coupling is a symbol.
  return group.some(({ value }) => value === null) ? [] : matrix.map((row) => row.map((entry) => entry || 0));
}

/** Positive semidefinite, by elimination with a little slack for k = 1. */
function storesNoNegativeEnergy(matrix: number[][]): boolean {
  for (const [step, pivotRow] of matrix.entries()) {
    const pivot = pivotRow[step] + 1e-9;
    if (pivot <= 0) return false;
    for (const row of matrix.slice(step + 1)) {
      const factor = row[step] / pivot;
      for (let column = step + 1; column < row.length; column++) row[column] -= factor * pivotRow[column];
    }
  }
  return true;
}
