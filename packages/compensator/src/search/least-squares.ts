import { conjugate, magnitude, multiply, sum } from "@cpckit/core";
import { countedOrders, statesOf, type Plant } from "../plant.js";
import { alternating, Voltages } from "./columns.js";
import { dot } from "./dot.js";

const MOST_BRANCHES = 12;

/**
 * The inner problem on a stiff supply: for given resonances, the sizes x ≥ 0 that minimise
 * loss = (ceiling − power factor) + price · rating/Q_F, with the rating under its cap.
 * That is least squares with a linear term, ‖Ax − t‖² + λc·x, for the λ at which both slopes agree.
 */
export class LeastSquares {
  readonly ceiling: number;
  readonly rows: number;
  price = 0;
  /** After `solve`: each branch's size, and the figures of the whole. */
  readonly sizes = new Float64Array(MOST_BRANCHES);
  rating = 0;
  shortfall = 0;
  private readonly voltages: Voltages;
  private readonly target: Float64Array;
  /** The square of the current that no lossless shunt changes. */
  private readonly fixedSquare: number;
  private readonly columns: Float64Array[];
  private readonly scratch: Float64Array;
  private readonly residual: Float64Array;
  private readonly costs = new Float64Array(MOST_BRANCHES);
  private readonly factor = new Float64Array(MOST_BRANCHES ** 2);
  private readonly free = new Float64Array(MOST_BRANCHES);
  private readonly drift = new Float64Array(MOST_BRANCHES);
  private readonly active = new Int32Array(MOST_BRANCHES);
  private multiplier = 0;
  private square = 0;

  constructor(
    plant: Plant,
    private readonly nonActivePower: number,
    private readonly cap: number,
  ) {
    const all = statesOf(plant, []);
    const states = alternating(all);
    const counted = countedOrders(plant);
    this.rows = states.length;
    this.voltages = new Voltages(states);
    this.target = Float64Array.from(states, ({ order, voltage, current }) =>
      plant.measured && !counted.includes(order)
        ? 0
        : multiply(voltage, conjugate(current)).im / magnitude(voltage),
    );
    const rest = plant.residual ?? { voltage: 0, current: 0, activePower: 0 };
    const power =
      sum(all, ({ voltage, current }) => multiply(voltage, conjugate(current)).re) + rest.activePower;
    const voltageSquare = sum(all, ({ voltage }) => magnitude(voltage) ** 2) + rest.voltage ** 2;
    const currentSquare = sum(all, ({ current }) => magnitude(current) ** 2) + rest.current ** 2;
    this.fixedSquare = Math.max(
      currentSquare - sum(this.target, (each) => each ** 2),
      power ** 2 / voltageSquare,
      1e-24 * currentSquare,
    );
    this.ceiling = Math.abs(power) / Math.sqrt(voltageSquare * this.fixedSquare);
    [this.scratch, this.residual, ...this.columns] = Array.from(
      { length: MOST_BRANCHES + 2 },
      () => new Float64Array(states.length),
    );
  }

  /** Returns the loss. */
  solve(resonances: readonly number[]): number {
    const { columns, costs, sizes, active, free, drift, residual } = this;
    let count = resonances.length;
    for (let branch = 0; branch < count; branch++) {
      this.voltages.column(resonances[branch], columns[branch]);
      costs[branch] = this.voltages.rating;
      active[branch] = branch;
    }
    // A branch that would be negative is dropped. Networks without it are searched in their own right.
    for (; ; active.copyWithin(this.dropping, this.dropping + 1), count--) {
      if (!this.fit(count)) continue;
      let lowest = 0;
      for (let at = 0; at < count; at++) {
        const share = (free[at] - this.multiplier * drift[at]) * costs[active[at]];
        if (share < lowest) {
          lowest = share;
          this.dropping = at;
        }
      }
      if (lowest === 0) break;
    }
    sizes.fill(0);
    this.rating = 0;
    for (let at = 0; at < count; at++) {
      sizes[active[at]] = free[at] -= this.multiplier * drift[at];
      this.rating += free[at] * costs[active[at]];
    }
    this.square = this.residualOf(count, residual);
    const root = Math.sqrt(1 + this.square / this.fixedSquare);
    this.shortfall = (this.ceiling * this.square) / this.fixedSquare / (root * (root + 1));
    return this.shortfall + (this.price * this.rating) / this.nonActivePower;
  }

  /** After `solve`: the change of the loss, to first order, if one branch is tuned to `resonance` instead. */
  change(branch: number, resonance: number): number {
    const { scratch, residual, columns } = this;
    this.voltages.column(resonance, scratch);
    let square = this.multiplier * (this.voltages.rating - this.costs[branch]);
    for (let row = 0; row < scratch.length; row++)
      square += 2 * residual[row] * (scratch[row] - columns[branch][row]);
    return this.slopeAt(this.square) * this.sizes[branch] * square;
  }

  private dropping = 0;

  /** How fast the power factor falls with the square of the reactive current. */
  private slopeAt(square: number): number {
    const total = this.fixedSquare + square;
    return (this.ceiling * Math.sqrt(this.fixedSquare / total)) / (2 * total);
  }

  /** Finds x(λ) = free − λ·drift by Cholesky, and λ. False if a column adds nothing to those before it. */
  private fit(count: number): boolean {
    const { columns, active, factor, free, drift, costs } = this;
    for (let row = 0; row < count; row++) {
      const column = columns[active[row]];
      free[row] = dot(column, this.target);
      drift[row] = costs[active[row]] / 2;
      for (let other = 0; other <= row; other++) {
        const whole = dot(column, columns[active[other]]);
        let entry = whole;
        for (let at = 0; at < other; at++) entry -= factor[row * count + at] * factor[other * count + at];
        if (other === row && !(entry > 1e-12 * whole)) {
          this.dropping = row;
          return false;
        }
        const value = (factor[row * count + other] =
          other === row ? Math.sqrt(entry) : entry / factor[other * count + other]);
        free[row] = other === row ? free[row] / value : free[row] - value * free[other];
        drift[row] = other === row ? drift[row] / value : drift[row] - value * drift[other];
      }
    }
    let freeRating = 0;
    let driftRating = 0;
    for (let row = count - 1; row >= 0; row--) {
      for (let later = row + 1; later < count; later++) {
        free[row] -= factor[later * count + row] * free[later];
        drift[row] -= factor[later * count + row] * drift[later];
      }
      freeRating += costs[active[row]] * (free[row] /= factor[row * count + row]);
      driftRating += costs[active[row]] * (drift[row] /= factor[row * count + row]);
    }
    const least = this.residualOf(count, this.scratch);
    const most = Math.abs(freeRating) / driftRating + 1;
    let multiplier = 0;
    for (let round = 0; round < 40; round++) {
      const next = Math.min(
        this.price / this.nonActivePower / this.slopeAt(least + (multiplier * multiplier * driftRating) / 2),
        1e6 * most,
      );
      const settled = next - multiplier <= 1e-6 * next;
      multiplier = next;
      if (settled) break;
    }
    this.multiplier = count === 0 ? 0 : Math.max(multiplier, (freeRating - this.cap) / driftRating);
    return true;
  }

  private residualOf(count: number, residual: Float64Array): number {
    for (let row = 0; row < residual.length; row++) {
      let value = -this.target[row];
      for (let at = 0; at < count; at++) value += this.free[at] * this.columns[this.active[at]][row];
      residual[row] = value;
    }
    return dot(residual, residual);
  }
}
