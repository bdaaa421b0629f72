import { add, conjugate, magnitude, multiply } from "@cpckit/core";
import type { Case } from "../cases/case.js";
import { needsLines, PowerSums, sumsOverLines } from "../cases/power-sums.js";
import { solversFor } from "../cases/solvers.js";
import { residualsOf } from "../cases/states.js";
import type { CouplingSolver } from "../model/coupling-solver.js";
import { METER_BUS } from "../model/site.js";
import { METER } from "../model/transfers.js";
import type { Measure } from "./measure.js";

const [CURRENT, VOLTAGE] = [0, 1];

/** The active power of one order, and by how much the angles between its sources can move it. */
function powerOf(solver: CouplingSolver): [power: number, swing: number] {
  let [power, swing] = [0, 0];
  for (let one = 0; one < solver.sourceCount; one++) {
    const [voltage, current] = [solver.valueOf(VOLTAGE, one), solver.valueOf(CURRENT, one)];
    power += voltage.re * current.re + voltage.im * current.im;
    for (let other = 0; other < one; other++) {
      const [theirVoltage, theirCurrent] = [solver.valueOf(VOLTAGE, other), solver.valueOf(CURRENT, other)];
      swing += magnitude(
        add(multiply(voltage, conjugate(theirCurrent)), multiply(current, conjugate(theirVoltage))),
      );
    }
  }
  return [power, swing];
}

const lossOf = (power: number, apparent: number): number =>
  1 - Math.min(1, Math.max(0, power) / apparent || 0);

const solversOf = solversFor("worst", ({ point }) => [METER, point.wiring.meterBus]);

/** Where an angle is unknown, P is at its least and each rms value at its largest. */
function balancedLoss(at: Case): Measure {
  const [solvers, residuals] = [solversOf(at), residualsOf(at.point, 1)];
  return {
    solvers,
    read() {
      const sums = new PowerSums(residuals);
      let swing = 0;
      for (const solver of solvers) {
        const [own, moved] = powerOf(solver);
        sums.addSquares(solver.sizes[VOLTAGE], solver.sizes[CURRENT]);
        sums.active += own;
        swing += moved;
      }
      return lossOf(Math.abs(sums.active) - swing, sums.apparent);
    },
  };
}

/** 1 − |P|/S. Three lines are solved at the stated angles, so their balanced part is asked too, for the worst ones. */
export function lossOfPowerFactor(at: Case): Measure {
  const balanced = balancedLoss(at);
  if (!needsLines(at)) return balanced;
  return {
    solvers: balanced.solvers,
    read(position) {
      const sums = sumsOverLines(at.point, position);
      const loss = sums ? lossOf(Math.abs(sums.active), sums.apparent) : 1;
      return at.buses.every((bus) => bus === METER_BUS) ? Math.max(loss, balanced.read(position)) : loss;
    },
  };
}
