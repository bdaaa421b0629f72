import type { CouplingSolver } from "../model/coupling-solver.js";
import {
  centreSize,
  disk,
  feedback,
  feedbackOfStrip,
  inverse,
  isZero,
  minus,
  ONE,
  plus,
  realOfProduct,
  sectorOf,
  times,
  turnedBack,
  ZERO,
  type Disk,
  type Sector,
} from "./disk.js";
import {
  admittanceStrip,
  branchOver,
  diskOfRange,
  gridOver,
  leastSize,
  sizeOver,
  type Box,
  type Impedance,
  type Rate,
} from "./parts-over.js";
import type { Position } from "./position.js";
import { flatSlopes, productOf, type Range } from "./range.js";

/** A branch at a port. */
interface Connected {
  readonly port: number;
  readonly impedance: Impedance;
  /** Of one branch, as its impedance is. */
  readonly admittance: Disk;
  readonly size: readonly [low: number, high: number];
  /** Along its size's coordinate, if it has one. */
  readonly growth: readonly Rate[];
}

/** Past this radius over its centre, an impedance is too near to zero to be inverted. */
const IN_TUNE = 0.8;
const MINUS_ONE = sectorOf(disk(-1, 0));

function addSlopes(slopes: number[], rates: readonly Rate[], common: readonly Sector[]): void {
  for (const { side, factors } of rates) {
    const [low, high] = realOfProduct(common.concat(factors.map(sectorOf)));
    slopes[2 * side] += low;
    slopes[2 * side + 1] += high;
  }
}

function disksOf({ open, width }: CouplingSolver, row: number): Disk[] {
  const entries: Disk[] = [];
  for (let at = 2 * row * width; entries.length < width; at += 2) entries.push(disk(open[at], open[at + 1]));
  return entries;
}

/** The solver's pivots, done on disks: one order's matrix over a box, with the ports first in rows and columns. */
export class EnclosedOrder {
  /** A branch can be in tune within the box. */
  hasTuned = false;
  private matrix: Disk[][];

  private readonly deltas: Disk[];
  private readonly gridRates: readonly Rate[];
  private readonly branches: (Connected | undefined)[];

  /** With `tunedApart`, each branch that can be in tune gets a port of its own. */
  constructor(
    private readonly solver: CouplingSolver,
    position: Position,
    box: Box,
    tunedApart: boolean,
  ) {
    const { ports, order } = solver;
    this.matrix = [];
    for (let row = 0; row < solver.rowCount; row++) this.matrix.push(disksOf(solver, row));
    const grid = gridOver(position, order, box);
    this.gridRates = grid.rates;
    this.deltas = ports.map((_, port) => (port === 0 ? grid.value : ZERO));
    this.branches = position.branches.map(({ bus, nominalInductive }, index) => {
      const size = sizeOver(position, index, box);
      const side = position.sizeSides[index];
      if (!ports.includes(bus) || size[1] === 0) return undefined;
      const growth =
        side < 0 ? [] : [{ side, factors: [disk(position.sizeAt(index, 1) - position.sizeAt(index, 0), 0)] }];
      const own = {
        port: ports.indexOf(bus),
        impedance: branchOver(position, index, order, box),
        size,
        growth,
      };
      return this.connect(own, order * nominalInductive, tunedApart);
    });
    // About the centre, what is left for the disks is small, and so is what they overestimate.
    this.deltas.forEach(({ re, im }, port) => {
      const centre = disk(re, im);
      if (!isZero(centre))
        this.close(port, times(centre, inverse(plus(ONE, times(this.matrix[port][port], centre)))));
    });
    const byReach = [...this.deltas.keys()].sort((a, b) => this.reachOf(a) - this.reachOf(b) || 0);
    for (const port of byReach) if (this.deltas[port].radius > 0) this.close(port, this.gainOf(port));
  }

  /** Σ|q| over the sources, for a watched quantity; or for a branch's current, if one is named. */
  sizeOf(watched: number, branch: number, sides: number): Range {
    const own = this.branches[branch];
    const [row, ports] = [this.solver.rowOf(watched), this.solver.ports.length];
    if (!own) return this.sizeOfRow(row < ports ? row : row - ports + this.deltas.length, sides);
    // |Y| has the slope −|Y|·Re(Y·Z′).
    const { port, impedance, admittance } = own;
    const relative = flatSlopes(2 * sides);
    if (sides > 0) addSlopes(relative, impedance.rates, [sectorOf(admittance), MINUS_ONE]);
    const low = 1 / (centreSize(impedance.value) + impedance.value.radius);
    const high = 1 / leastSize(impedance);
    const size = productOf(
      { low, high, slopes: flatSlopes(2 * sides) },
      { low: 1, high: 1, slopes: relative },
    );
    return productOf(this.sizeOfRow(port, sides), size);
  }

  /** By Tellegen's theorem, ∂q/∂δₚ = −T[q][p]·T[p][source]. For δ = size·Y, ∂δ = Y·∂size − size·Y²·∂Z. */
  private sizeOfRow(row: number, sides: number): Range {
    const { matrix, deltas } = this;
    const values = matrix[row].slice(deltas.length);
    const slopes = flatSlopes(2 * sides);
    let low = 0;
    let high = 0;
    for (const value of values) {
      low += Math.max(0, centreSize(value) - value.radius);
      high += centreSize(value) + value.radius;
    }
    if (sides === 0) return { low, high, slopes };
    const turns = values.map(turnedBack);
    const common = deltas.map((_, port) => [
      sectorOf(matrix[row][port]),
      // A port's own value, turned back, is its size.
      port === row
        ? { low, high, angle: 0, spread: 0 }
        : sectorOf(
            turns.reduce((all, turn, at) => plus(all, times(turn, matrix[port][deltas.length + at])), ZERO),
          ),
    ]);
    addSlopes(slopes, this.gridRates, [...common[0], MINUS_ONE]);
    for (const { port, impedance, admittance, size, growth } of this.branches.filter(
      (each) => each !== undefined,
    )) {
      const own = sectorOf(admittance);
      const factor = { low: size[0], high: size[1], angle: 0, spread: 0 };
      addSlopes(slopes, impedance.rates, [...common[port], own, own, factor]);
      if (size[1] > size[0]) addSlopes(slopes, growth, [...common[port], own, MINUS_ONE]);
    }
    return { low, high, slopes };
  }

  /** A branch in tune has no bounded admittance. With R more it has, at a port of its own behind −R. */
  private connect(
    { port: bus, impedance: own, size, growth }: Omit<Connected, "admittance">,
    reactance: number,
    tunedApart: boolean,
  ): Connected {
    let port = bus;
    let impedance = own;
    const isTuned = own.value.radius + 1e-3 * reactance > IN_TUNE * centreSize(own.value);
    this.hasTuned ||= isTuned;
    if (isTuned && tunedApart && size[0] === size[1]) {
      const resistance = disk(10 * (reactance + own.value.radius), 0);
      port = this.deltas.push(ZERO) - 1;
      this.matrix = this.matrix
        .toSpliced(port, 0, this.matrix[bus])
        .map((row, at) =>
          row.toSpliced(port, 0, at === port ? minus(row[bus], disk(resistance.re / size[0], 0)) : row[bus]),
        );
      impedance = { ...own, value: plus(own.value, resistance) };
    }
    const admittance = inverse(impedance.value);
    this.deltas[port] = plus(this.deltas[port], times(diskOfRange(size), admittance));
    return { port, impedance, admittance, size, growth };
  }

  /** How near the port's disk comes to a resonance, which it reaches at 1. */
  private reachOf(port: number): number {
    return centreSize(this.matrix[port][port]) * this.deltas[port].radius || 0;
  }

  /** A disk of admittances holds negative conductances, which no branch has. Near a resonance a strip does better. */
  private gainOf(port: number): Disk {
    const own = this.matrix[port][port];
    const { re, im, radius } = this.deltas[port];
    const gain = feedback(own, radius);
    if (port === 0 || this.reachOf(port) < 0.5) return gain;
    const strip = { left: -re, bottom: -im, top: -im };
    for (const branch of this.branches) {
      if (branch?.port !== port) continue;
      const { left, bottom, top } = admittanceStrip(branch.impedance, branch.size);
      strip.left += left;
      strip.bottom += bottom;
      strip.top += top;
    }
    const other = feedbackOfStrip(own, strip);
    return other.radius < gain.radius ? other : gain;
  }

  /** T ← T − T·ₚ g Tₚ·. What the port doesn't reach stays as it is, even if g has no bound. */
  private close(port: number, gain: Disk): void {
    const own = this.matrix[port];
    this.matrix = this.matrix.map((row) => {
      if (isZero(row[port])) return row;
      const factor = times(row[port], gain);
      return row.map((entry, at) => (isZero(own[at]) ? entry : minus(entry, times(factor, own[at]))));
    });
  }
}
