import { add, complex, divide, fromPhasor, multiply, subtract } from "@cpckit/core";
import type { Goal } from "../options.js";
import { drawnAt, impedanceAt, loadAdmittance, type Plant, type SourceImpedance } from "../plant.js";
import { checksFor, type Check } from "./checks.js";
import { MOST_AMPLIFICATION } from "./standards.js";

/** Numbers for each order: the load's Thévenin voltage and impedance, its admittance, and what it draws. */
const STRIDE = 8;

/**
 * A plant on one grid as flat arrays, for searches that try millions of compensators. With the Thévenin
 * equivalent of supply and load, U = U₀/(1 + Z₀Y_c). The study's orders come first, then the omitted ones.
 */
export class GridModel {
  readonly checks: readonly Check[];
  readonly orders: Float64Array;
  /** After `solve`: |U|² and |I|² at each order, and at an omitted one the square of the amplification. */
  readonly voltages: Float64Array;
  readonly currents: Float64Array;
  /** After `solve`: the supply's active power. */
  activePower = 0;
  private readonly studied: number;
  /** The checks of limits come before those of amplification. */
  private readonly limitCount: number;
  private readonly fundamental: number;
  private readonly data: Float64Array;
  private readonly checkRows: Int32Array;
  private readonly demandSquare: number;

  constructor(plant: Plant, grid: SourceImpedance, goal: Goal | undefined) {
    const { checks, demandCurrent } = checksFor(plant, grid, goal);
    const omitted = checks.flatMap(({ quantity, order = 0 }) => (quantity === "amplification" ? order : []));
    this.checks = checks;
    this.limitCount = checks.length - omitted.length;
    this.demandSquare = demandCurrent ** 2;
    this.studied = plant.harmonics.length;
    this.orders = Float64Array.from([...plant.harmonics.map(({ order }) => order), ...omitted]);
    this.fundamental = this.orders.indexOf(1);
    this.checkRows = Int32Array.from(checks, ({ order = -1 }) => this.orders.indexOf(order));
    this.voltages = new Float64Array(this.orders.length);
    this.currents = new Float64Array(this.orders.length);
    this.data = Float64Array.from(
      [...this.orders].flatMap((order, row) => {
        const harmonic = plant.harmonics.at(row);
        const [impedance, load] = [
          impedanceAt(grid, order),
          harmonic?.admittance ?? loadAdmittance(plant, order),
        ];
        const drawn = harmonic ? drawnAt(harmonic) : complex(0);
        const divisor = add(complex(1), multiply(impedance, load));
        const open = harmonic
          ? divide(subtract(fromPhasor(harmonic.voltage), multiply(impedance, drawn)), divisor)
          : complex(1);
        return [open, divide(impedance, divisor), load, drawn].flatMap(({ re, im }) => [re, im]);
      }),
    );
  }

  /** `shunt` is the compensator's admittance at each order, as real and imaginary parts in turn. */
  solve(shunt: Float64Array, withOmitted: boolean): void {
    const { data, voltages, currents, studied } = this;
    let power = 0;
    for (let row = 0, end = withOmitted ? voltages.length : studied; row < end; row++) {
      const at = STRIDE * row;
      const divisorRe = 1 + data[at + 2] * shunt[2 * row] - data[at + 3] * shunt[2 * row + 1];
      const divisorIm = data[at + 2] * shunt[2 * row + 1] + data[at + 3] * shunt[2 * row];
      const gain = 1 / (divisorRe * divisorRe + divisorIm * divisorIm);
      if (row >= studied) {
        voltages[row] = gain;
        continue;
      }
      const voltageRe = (data[at] * divisorRe + data[at + 1] * divisorIm) * gain;
      const voltageIm = (data[at + 1] * divisorRe - data[at] * divisorIm) * gain;
      const totalRe = data[at + 4] + shunt[2 * row];
      const totalIm = data[at + 5] + shunt[2 * row + 1];
      const currentRe = totalRe * voltageRe - totalIm * voltageIm + data[at + 6];
      const currentIm = totalRe * voltageIm + totalIm * voltageRe + data[at + 7];
      voltages[row] = voltageRe * voltageRe + voltageIm * voltageIm;
      currents[row] = currentRe * currentRe + currentIm * currentIm;
      power += voltageRe * currentRe + voltageIm * currentIm;
    }
    this.activePower = power;
  }

  /** After `solve`: the largest share that is used of a limit. A lossless branch in exact tune gives Infinity. */
  limitShare(): number {
    let square = 0;
    for (let check = 0; check < this.limitCount; check++)
      square = Math.max(square, this.squareOf(check) / this.checks[check].limit ** 2);
    return square >= 0 ? Math.sqrt(square) : Infinity;
  }

  /** The same for the bound on amplification. */
  amplificationShare(): number {
    let square = 0;
    for (let row = this.studied; row < this.voltages.length; row++)
      square = Math.max(square, this.voltages[row]);
    return square >= 0 ? Math.sqrt(square) / MOST_AMPLIFICATION : Infinity;
  }

  /** After `solve`: the square of the quantity that a check limits. */
  squareOf(check: number): number {
    const { quantity } = this.checks[check];
    const row = this.checkRows[check];
    if (quantity === "amplification") return this.voltages[row];
    const isCurrent = quantity === "current" || quantity === "tdd";
    const values = isCurrent ? this.currents : this.voltages;
    let square = row < 0 ? 0 : values[row];
    if (row < 0)
      for (let other = 0; other < this.studied; other++) if (this.orders[other] > 1) square += values[other];
    return square / (isCurrent ? this.demandSquare : this.voltages[this.fundamental]);
  }
}
