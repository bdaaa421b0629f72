import type { Branch } from "../branch.js";
import type { Settings } from "../options.js";
import { connect, gridsOf, omegaOf, type Plant } from "../plant.js";
import { cornersOf, deviationsOf, VARIANTS } from "./corners.js";
import { GridModel } from "./grid-model.js";

/** At nominal values, per phase. `ownPowerFactor` leaves out what the compensator itself burns. */
export interface Nominal {
  readonly powerFactor: number;
  readonly ownPowerFactor: number;
  /** What the power factor would be with the same non-active power, and no losses in P or in S. */
  readonly lossFreePowerFactor: number;
  readonly rating: number;
}

/** The largest share that any corner uses of a limit, and of the bound on amplification. */
export interface Shares {
  readonly limits: number;
  readonly amplification: number;
}

/** Measures candidate compensators on one plant, quickly. Reported figures come from `connect` instead. */
export class Judge {
  readonly models: readonly GridModel[];
  /** The uncompensated Q_F, per phase. */
  readonly nonActivePower: number;
  readonly needsNothing: boolean;
  private readonly omega: number;
  private readonly shunt: Float64Array;
  /** By branch and variant: its admittance at each order. */
  private readonly admittances: Float64Array[] = [];
  private readonly cornerLists = new Map<number, number[][]>();

  constructor(
    private readonly plant: Plant,
    private readonly settings: Settings,
  ) {
    const before = connect(plant);
    this.nonActivePower = before.fryze.reactive / before.phases;
    this.needsNothing = before.fryze.reactive <= 1e-9 * before.power.apparent;
    this.omega = omegaOf(plant);
    this.models = gridsOf(plant).map((grid) => new GridModel(plant, grid, settings.goal));
    this.shunt = new Float64Array(2 * this.models[0].orders.length);
  }

  nominal(branches: readonly Branch[]): Nominal {
    const { omega, shunt, plant } = this;
    const [model] = this.models;
    const { orders, voltages, currents } = model;
    const count = plant.harmonics.length;
    branches.forEach((branch, index) => this.fill(branch, index, 0, count));
    this.addUp(
      branches.map(() => 0),
      count,
    );
    model.solve(shunt, false);

    let voltage = (plant.residual?.voltage ?? 0) ** 2;
    let current = (plant.residual?.current ?? 0) ** 2;
    let losses = 0;
    for (let row = 0; row < count; row++) {
      voltage += voltages[row];
      current += currents[row];
      losses += voltages[row] * shunt[2 * row];
    }
    let rating = 0;
    for (let index = 0; index < branches.length; index++) {
      const own = this.admittances[VARIANTS * index];
      let square = 0;
      let integral = 0;
      let derivative = 0;
      for (let row = 0; row < count; row++) {
        if (orders[row] === 0) continue;
        const part = (own[2 * row] ** 2 + own[2 * row + 1] ** 2) * voltages[row];
        square += part;
        integral += part / (orders[row] * orders[row]);
        derivative += part * orders[row] * orders[row];
      }
      const { inductance = 0, capacitance = Infinity } = branches[index];
      rating +=
        Math.sqrt(square) *
        (Math.sqrt(derivative) * omega * inductance + Math.sqrt(integral) / (omega * capacitance));
    }
    const power = model.activePower + (plant.residual?.activePower ?? 0);
    const apparent = Math.sqrt(voltage * current) || Infinity;
    const delivered = Math.min(Math.abs(power), Math.abs(power - losses));
    return {
      powerFactor: Math.abs(power) / apparent || 0,
      ownPowerFactor: delivered / apparent || 0,
      lossFreePowerFactor:
        delivered / Math.sqrt(delivered ** 2 + Math.max(0, apparent ** 2 - power ** 2)) || 0,
      rating,
    };
  }

  /**
   * Calls `visit` with each grid solved at each corner of the tolerances, until it returns true. The corner at
   * which it does comes first next time, since it is likely to rule out the next candidate too.
   */
  forEachCorner(
    branches: readonly Branch[],
    visit: (model: GridModel, corner: readonly number[]) => unknown,
  ): void {
    const count = this.shunt.length / 2;
    let layout = 1;
    for (const { inductance, capacitance } of branches)
      layout = 2 * layout + (inductance && capacitance ? 1 : 0);
    const corners = this.cornerLists.get(layout) ?? cornersOf(branches);
    this.cornerLists.set(layout, corners);
    const filled = branches.map(() => 0);
    for (let at = 0; at < corners.length; at++) {
      const corner = corners[at];
      for (let index = 0; index < corner.length; index++) {
        if (!(filled[index] & (1 << corner[index]))) this.fill(branches[index], index, corner[index], count);
        filled[index] |= 1 << corner[index];
      }
      this.addUp(corner, count);
      for (const model of this.models) {
        model.solve(this.shunt, true);
        if (visit(model, corner) !== true) continue;
        corners.copyWithin(1, 0, at)[0] = corner;
        return;
      }
    }
  }

  /** `isTooMuch` may end the work early, on seeing the shares so far. */
  shares(branches: readonly Branch[], isTooMuch?: (shares: Shares) => boolean): Shares {
    let shares = { limits: 0, amplification: 0 };
    if (this.models[0].checks.length === 0) return shares;
    this.forEachCorner(branches, (model) => {
      const [limits, amplification] = [model.limitShare(), model.amplificationShare()];
      if (limits <= shares.limits && amplification <= shares.amplification) return false;
      shares = {
        limits: Math.max(limits, shares.limits),
        amplification: Math.max(amplification, shares.amplification),
      };
      return isTooMuch?.(shares);
    });
    return shares;
  }

  isWithinLimits(branches: readonly Branch[]): boolean {
    const { limits, amplification } = this.shares(branches);
    return limits <= 1 && amplification <= 1;
  }

  private fill(
    { inductance = 0, capacitance, resistance = 0 }: Branch,
    index: number,
    variant: number,
    count: number,
  ): void {
    const values = (this.admittances[VARIANTS * index + variant] ??= new Float64Array(this.shunt.length));
    const deviations = deviationsOf(variant, this.settings.tolerance);
    const capacitive = capacitance ? 1 / (this.omega * capacitance * (1 + deviations[0])) : 0;
    const inductive = this.omega * inductance * (1 + deviations[1]);
    const { orders } = this.models[0];
    for (let row = 0; row < count; row++) {
      const reactance = orders[row] === 0 ? 0 : orders[row] * inductive - capacitive / orders[row];
      const inverse =
        orders[row] === 0 && capacitance ? 0 : 1 / (resistance * resistance + reactance * reactance);
      values[2 * row] = resistance * inverse;
      values[2 * row + 1] = -reactance * inverse;
    }
  }

  /** Sums one variant of each branch into `shunt`. */
  private addUp(variants: readonly number[], count: number): void {
    const { shunt, admittances } = this;
    for (let at = 0; at < 2 * count; at++) shunt[at] = 0;
    for (let index = 0; index < variants.length; index++) {
      const values = admittances[VARIANTS * index + variants[index]];
      for (let at = 0; at < 2 * count; at++) shunt[at] += values[at];
    }
  }
}
