import { add, complex, conjugate, multiply } from "@cpckit/core";
import type { Residual } from "@cpckit/cpc";
import type { PartValues } from "../model/coupling-solver.js";
import { solveOrder, type State } from "../model/flow.js";
import type { OperatingPoint } from "../model/operating-point.js";
import { METER_BUS } from "../model/site.js";
import type { Case } from "./case.js";
import { residualsOf } from "./states.js";

/** ‖u‖², ‖i‖² and P, and the fundamental's P + jQ, summed over orders and lines. */
export class PowerSums {
  voltageSquare = 0;
  currentSquare = 0;
  active = 0;
  fundamental = complex(0);

  constructor(residuals: readonly (Residual | undefined)[]) {
    for (const residual of residuals) {
      if (residual) this.addSquares(residual.voltage, residual.current);
      this.active += residual?.activePower ?? 0;
    }
  }

  addSquares(voltage: number, current: number): void {
    this.voltageSquare += voltage * voltage;
    this.currentSquare += current * current;
  }

  add({ order, voltage, current }: State): this {
    const power = multiply(voltage, conjugate(current));
    this.voltageSquare += voltage.re ** 2 + voltage.im ** 2;
    this.currentSquare += current.re ** 2 + current.im ** 2;
    this.active += power.re;
    if (order === 1) this.fundamental = add(this.fundamental, power);
    return this;
  }

  get apparent(): number {
    return Math.sqrt(this.voltageSquare * this.currentSquare);
  }
}

/** Over all three lines of an unbalanced load; nothing if the supply can't carry it. */
export function sumsOverLines(point: OperatingPoint, values: PartValues): PowerSums | undefined {
  const sums = new PowerSums(residualsOf(point, 3));
  for (const order of point.orders) {
    const solution = solveOrder(point, order, values, 3);
    if (!solution) return undefined;
    for (let line = 0; line < 3; line++) sums.add(solution.stateIn(line));
  }
  return sums;
}

/** The balanced part stands for three lines, and is far quicker to solve, where symmetrical branches are on a stiff supply. */
export function needsLines({ point: { site, isStiff }, buses }: Case): boolean {
  if (!site.wires) return false;
  return !(isStiff && buses.length === 1 && buses[0] === METER_BUS && (site.wires === 3 || site.hasNeutral));
}
