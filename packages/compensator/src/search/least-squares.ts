import { dot } from "./dot.js";

/** A linear problem: the branches' currents should add up to `target`. All its figures are in the same units. */
export interface Linear {
  readonly target: Float64Array;
  /** The square of the current that no branch changes. */
  readonly fixedSquare: number;
  /** The power factor with the target reached. */
  readonly ceiling: number;
  readonly mostBranches: number;
  /** Its branches may stand in for each other, so that the best few must be found among them. */
  readonly isRedundant?: boolean;
  /** Writes what the branch with this index draws for a unit of size, and returns its rating. */
  column(branch: number, resonance: number, into: Float64Array): number;
}

/** What a search for resonances needs of the problem. */
export interface Inner {
  /** No optimum needs more branches. */
  readonly mostUseful: number;
  /** What one `solve` costs, in rows. */
  readonly work: number;
  /** Returns the loss. */
  solve(resonances: readonly number[]): number;
  /** After `solve`: the change of the loss, to first order, if one branch is tuned to `resonance` instead. */
  change(branch: number, resonance: number): number;
}

/** Once a goal is reached, only the rating counts. This keeps its loss below that of any design that misses. */
const GOAL_PRICE = 1e-3;

/**
 * The inner problem on a stiff supply: for given resonances, the sizes x ≥ 0 that minimise
 * loss = (ceiling − power factor) + price · rating/Q_F, with the rating under its cap.
 * That is least squares with a linear term, ‖Ax − t‖² + λc·x, for the λ at which both slopes agree.
 */
export class LeastSquares implements Inner {
  readonly ceiling: number;
  readonly mostUseful: number;
  readonly work: number;
  price = 0;
  /** A power factor to reach with the least rating, in place of the price. */
  goal = 0;
  /** After `solve`: each branch's size, and the figures of the whole. */
  readonly sizes: Float64Array;
  rating = 0;
  shortfall = 0;
  reachesGoal = false;
  private readonly target: Float64Array;
  private readonly fixedSquare: number;
  private readonly columns: Float64Array[];
  private readonly scratch: Float64Array;
  private readonly residual: Float64Array;
  private readonly costs: Float64Array;
  private readonly factor: Float64Array;
  private readonly free: Float64Array;
  private readonly drift: Float64Array;
  private readonly active: Int32Array;
  private multiplier = 0;
  private square = 0;
  private dropping = 0;

  constructor(
    private readonly linear: Linear,
    private readonly nonActivePower: number,
    private readonly cap: number,
  ) {
    const { target, mostBranches } = linear;
    this.target = target;
    this.fixedSquare = linear.fixedSquare;
    this.ceiling = linear.ceiling;
    this.mostUseful = this.work = target.length;
    [this.scratch, this.residual, ...this.columns] = Array.from(
      { length: mostBranches + 2 },
      () => new Float64Array(target.length),
    );
    [this.sizes, this.costs, this.free, this.drift] = Array.from(
      { length: 4 },
      () => new Float64Array(mostBranches),
    );
    this.factor = new Float64Array(mostBranches ** 2);
    this.active = new Int32Array(mostBranches);
  }

  solve(resonances: readonly number[]): number {
    const { columns, costs, active } = this;
    for (let branch = 0; branch < resonances.length; branch++) {
      costs[branch] = this.linear.column(branch, resonances[branch], columns[branch]);
      active[branch] = branch;
    }
    let count = this.settle(resonances.length);
    // Otherwise the networks without a dropped branch are searched in their own right.
    for (let round = 0; this.linear.isRedundant && round < resonances.length; round++) {
      const entering = this.mostWanted(resonances.length, count);
      if (entering < 0) break;
      active[count] = entering;
      count = this.settle(count + 1, true);
      if (this.sizes[entering] === 0) break;
    }
    const root = Math.sqrt(1 + this.square / this.fixedSquare);
    this.shortfall = (this.ceiling * this.square) / this.fixedSquare / (root * (root + 1));
    const size = this.rating / this.nonActivePower;
    return this.reachesGoal ? GOAL_PRICE * size : Math.sign(this.goal) + this.shortfall + this.price * size;
  }

  change(branch: number, resonance: number): number {
    const { scratch, residual, columns } = this;
    let square = this.multiplier * (this.linear.column(branch, resonance, scratch) - this.costs[branch]);
    for (let row = 0; row < scratch.length; row++)
      square += 2 * residual[row] * (scratch[row] - columns[branch][row]);
    const slope = this.reachesGoal
      ? GOAL_PRICE / this.nonActivePower / this.multiplier
      : this.slopeAt(this.square);
    return slope * this.sizes[branch] * square;
  }

  /**
   * Drops active branches until none would be negative, and returns how many are left. It drops the most negative,
   * or from sizes that are `feasible` the first to reach zero on the way, as Lawson and Hanson do.
   */
  private settle(count: number, feasible = false): number {
    const { costs, sizes, active, free, drift } = this;
    for (; ; active.copyWithin(this.dropping, this.dropping + 1), count--) {
      if (!this.factorise(count)) continue;
      this.substitute(count);
      this.chooseMultiplier(count);
      let lowest = Infinity;
      for (let at = 0; at < count; at++) {
        const size = (free[at] -= this.multiplier * drift[at]);
        const rank = feasible ? sizes[active[at]] / (sizes[active[at]] - size) : size * costs[active[at]];
        if (size < 0 && rank < lowest) {
          lowest = rank;
          this.dropping = at;
        }
      }
      if (lowest === Infinity) break;
      if (feasible)
        for (let at = 0; at < count; at++) sizes[active[at]] += lowest * (free[at] - sizes[active[at]]);
    }
    sizes.fill(0);
    this.rating = 0;
    for (let at = 0; at < count; at++) {
      sizes[active[at]] = free[at];
      this.rating += free[at] * costs[active[at]];
    }
    this.square = this.residualOf(count, this.residual);
    return count;
  }

  /** The dropped branch that would lower the loss fastest, or −1. */
  private mostWanted(total: number, count: number): number {
    let wanted = -1;
    for (let branch = 0, steepest = -1e-5; branch < total; branch++) {
      if (this.active.subarray(0, count).includes(branch)) continue;
      const column = this.columns[branch];
      const price = this.multiplier * this.costs[branch];
      const slope =
        (2 * dot(column, this.residual) + price) /
        (price + 1e-7 * Math.sqrt(dot(column, column) * this.fixedSquare));
      if (slope >= steepest) continue;
      wanted = branch;
      steepest = slope;
    }
    return wanted;
  }

  /** How fast the power factor falls with the square of the reactive current. */
  private slopeAt(square: number): number {
    const total = this.fixedSquare + square;
    return (this.ceiling * Math.sqrt(this.fixedSquare / total)) / (2 * total);
  }

  /** AᵀA = LLᵀ, with free = L⁻¹Aᵀt and drift = L⁻¹c/2. False if a column adds nothing to those before it. */
  private factorise(count: number): boolean {
    const { columns, active, factor, free, drift, costs } = this;
    for (let row = 0; row < count; row++) {
      const column = columns[active[row]];
      free[row] = dot(column, this.target);
      drift[row] = costs[active[row]] / 2;
      for (let other = 0; other <= row; other++) {
        const whole = dot(column, columns[active[other]]);
        // A trace of weight on the sizes lets the rating choose among branches that do the same.
        let entry = other === row && this.linear.isRedundant ? whole * (1 + 1e-10) : whole;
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
    return true;
  }

  /** Applies L⁻ᵀ to both, after which the sizes are x(λ) = free − λ·drift. */
  private substitute(count: number): void {
    const { factor, free, drift } = this;
    for (let row = count - 1; row >= 0; row--) {
      for (let later = row + 1; later < count; later++) {
        free[row] -= factor[later * count + row] * free[later];
        drift[row] -= factor[later * count + row] * drift[later];
      }
      free[row] /= factor[row * count + row];
      drift[row] /= factor[row * count + row];
    }
  }

  /** λ just reaches the goal, or else balances the price. It is at least what keeps the rating under its cap. */
  private chooseMultiplier(count: number): void {
    const freeRating = this.ratingOf(this.free, count);
    const driftRating = this.ratingOf(this.drift, count);
    const least = this.residualOf(count, this.scratch);
    const room = this.goal && this.fixedSquare * ((this.ceiling / this.goal) ** 2 - 1) - least;
    const forGoal = Math.sqrt((2 * room) / driftRating);
    this.reachesGoal = room > 0 && (count === 0 || freeRating - forGoal * driftRating <= this.cap);
    const wanted = this.reachesGoal ? forGoal : this.multiplierForPrice(least, freeRating, driftRating);
    this.multiplier = count === 0 ? 0 : Math.max(wanted, (freeRating - this.cap) / driftRating);
  }

  /** The λ at which the power factor falls as fast as the price does. The square is `least` + λ²·driftRating/2. */
  private multiplierForPrice(least: number, freeRating: number, driftRating: number): number {
    const most = 1e6 * (Math.abs(freeRating) / driftRating + 1);
    let multiplier = 0;
    for (let round = 0; round < 40; round++) {
      const slope = this.slopeAt(least + (multiplier * multiplier * driftRating) / 2);
      const next = Math.min(this.price / this.nonActivePower / slope, most);
      if (next - multiplier <= 1e-6 * next) return next;
      multiplier = next;
    }
    return multiplier;
  }

  private ratingOf(sizes: Float64Array, count: number): number {
    let rating = 0;
    for (let at = count - 1; at >= 0; at--) rating += this.costs[this.active[at]] * sizes[at];
    return rating;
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
