// Bounds that hold for any passive branches. Where several can be in tune, disks say little and these say enough.
import {
  add,
  complex,
  conjugate,
  divide,
  multiply,
  norm,
  scale,
  subtract,
  sum,
  type Complex,
} from "@cpckit/core";
import type { CouplingSolver } from "../model/coupling-solver.js";
import { valueIn } from "../model/flat.js";
import { centreSize } from "./disk.js";
import type { Term } from "./measure.js";
import { branchOver, leastSize, sizeOver, type Box } from "./parts-over.js";
import { STRENGTH, type Position } from "./position.js";
import { ROUNDING } from "./range.js";

const lengthOf = (vector: readonly Complex[]): number => norm(vector, centreSize);

/** L⁻¹v, for as many rows as L has. */
function solvedWith(lower: readonly (readonly Complex[])[], vector: readonly Complex[]): Complex[] {
  const solved: Complex[] = [];
  for (const [at, row] of lower.entries()) {
    const rest = solved.reduce(
      (left, each, column) => subtract(left, multiply(row[column], each)),
      vector[at],
    );
    solved.push(scale(rest, 1 / row[at].re));
  }
  return solved;
}

/** L with LLᴴ = (T + Tᴴ)/2; nothing if some currents at the ports would meet next to no loss. */
function lossFactorOf(
  matrix: readonly (readonly Complex[])[],
  ports: readonly number[],
): Complex[][] | undefined {
  const lower: Complex[][] = [];
  for (const port of ports) {
    const column = ports.map((other) =>
      scale(add(matrix[other][port], conjugate(matrix[port][other])), 1 / 2),
    );
    const row = solvedWith(lower, column).map(conjugate);
    const square = matrix[port][port].re - lengthOf(row) ** 2;
    if (!(square > 1e-6 * centreSize(matrix[port][port]))) return undefined;
    lower.push([...row, complex(Math.sqrt(square))]);
  }
  return lower;
}

/** The solver's matrix with the grid at its least resistance, so that any other grid adds a passive impedance. */
function onLeastResistance({ open, width, rowCount }: CouplingSolver, { grids, of }: Position): Complex[][] {
  const matrix = Array.from({ length: rowCount }, (_, row) =>
    Array.from({ length: width }, (_, at) => valueIn(open, row * width + at)),
  );
  const delta = Math.min(...grids.map(({ resistance }) => resistance)) - of.point.source.grids[0].resistance;
  const gain = divide(complex(delta), add(complex(1), scale(matrix[0][0], delta)));
  return matrix.map((row) =>
    row.map((entry, at) => subtract(entry, multiply(multiply(row[0], gain), matrix[0][at]))),
  );
}

/**
 * The ports draw d and have q₀ − Td. What they take, Re dᴴ(q₀ − Td), is never negative. With y = Lᴴd and a = L⁻¹q₀/2
 * that is |a|² − |y − a|², so y lies in a ball, and the branches together burn at most |a|².
 */
class PassiveBounds {
  /** By source: a. */
  private readonly centres: Complex[][];

  private constructor(
    private readonly matrix: readonly (readonly Complex[])[],
    private readonly ports: readonly number[],
    private readonly lower: readonly (readonly Complex[])[],
    private readonly firstSource: number,
  ) {
    this.centres = matrix[0].slice(firstSource).map((_, source) =>
      solvedWith(
        lower,
        ports.map((port) => scale(matrix[port][firstSource + source], 1 / 2)),
      ),
    );
  }

  static of(solver: CouplingSolver, position: Position): PassiveBounds | undefined {
    const matrix = onLeastResistance(solver, position);
    const ports = [...solver.ports.keys()].slice(position.varies(STRENGTH) ? 0 : 1);
    const lower = lossFactorOf(matrix, ports);
    return lower && new PassiveBounds(matrix, ports, lower, solver.ports.length);
  }

  /** The most that the quantity of a row can be. */
  ofRow(row: number): number {
    const own = this.matrix[row];
    return this.highest(
      this.ports.map((port) => own[port]),
      own.slice(this.firstSource),
    );
  }

  /** The most that a port can draw. */
  ofDraw(port: number): number {
    return this.highest(
      this.ports.map((each) => complex(Number(each === port))),
      this.centres.map(() => complex(0)),
    );
  }

  /** The most current that a branch of this resistance can have. */
  ofCurrent(resistance: number): number {
    return resistance > 0 ? sum(this.centres, lengthOf) / Math.sqrt(resistance) : Infinity;
  }

  /** Of Σ|q₀ − t·d| over the sources. */
  private highest(transfers: readonly Complex[], open: readonly Complex[]): number {
    const weights = solvedWith(this.lower, transfers.map(conjugate));
    return sum(this.centres.keys(), (source) => {
      const centre = this.centres[source];
      const middle = centre.reduce(
        (left, each, at) => subtract(left, multiply(conjugate(weights[at]), each)),
        open[source],
      );
      return centreSize(middle) + lengthOf(weights) * lengthOf(centre);
    });
  }
}

const knownBounds = new WeakMap<CouplingSolver, PassiveBounds | undefined>();

/** A bound on a watched quantity over a box, or on the current of a `branch` if that is not −1. It may be infinite. */
export function passiveBound(
  { solver, watched }: Term,
  branch: number,
  position: Position,
  box: Box,
): number {
  if (!knownBounds.has(solver)) knownBounds.set(solver, PassiveBounds.of(solver, position));
  const bounds = knownBounds.get(solver);
  if (!bounds) return Infinity;
  const voltage = (1 + ROUNDING) * bounds.ofRow(solver.rowOf(watched));
  if (branch < 0) return voltage;
  const currentIn = (index: number): number => {
    const impedance = branchOver(position, index, solver.order, box);
    const [, size] = sizeOver(position, index, box);
    const resistance = impedance.value.re - impedance.resistanceSpread;
    return size && Math.min((size * voltage) / leastSize(impedance), bounds.ofCurrent(resistance / size));
  };
  // A branch without losses carries what the port draws, less what the others do.
  const { bus } = position.branches[branch];
  const others = sum(position.branches.keys(), (index) =>
    index !== branch && position.branches[index].bus === bus ? currentIn(index) : 0,
  );
  const most = Math.min(currentIn(branch), bounds.ofDraw(solver.ports.indexOf(bus)) + others);
  return ((1 + ROUNDING) * most) / sizeOver(position, branch, box)[0];
}
