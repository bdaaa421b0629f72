import { add, conjugate, magnitude, multiply } from "@cpckit/core";
import type { Case } from "../model/case.js";
import { GRID, type CouplingSolver } from "../model/coupling.js";
import { solversFor } from "../model/flow.js";
import { totalsByLine } from "../model/nominal.js";
import type { Site } from "../model/site.js";
import { MAIN_BUS } from "../model/standing.js";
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

const lossOf = (power: number, squares: number): number =>
  1 - Math.min(1, Math.max(0, power) / Math.sqrt(squares) || 0);

const solversOf = solversFor("worst-meter", ({ point }) => [GRID, point.source]);

/** Where an angle is unknown, P is at its least and each rms value at its largest. */
function balancedLoss(at: Case): Measure {
  const [solvers, { residual }] = [solversOf(at), at.point.plant];
  return {
    solvers,
    read() {
      let [voltage, current] = [(residual?.voltage ?? 0) ** 2, (residual?.current ?? 0) ** 2];
      let [power, swing] = [residual?.activePower ?? 0, 0];
      for (const solver of solvers) {
        const [own, moved] = powerOf(solver);
        voltage += solver.sizes[VOLTAGE] ** 2;
        current += solver.sizes[CURRENT] ** 2;
        power += own;
        swing += moved;
      }
      return lossOf(Math.abs(power) - swing, voltage * current);
    },
  };
}

/** 1 − |P|/S. Three lines are solved at the stated angles, so their balanced part is asked too, for the worst ones. */
export function lossOfPowerFactor(site: Site, at: Case): Measure {
  const balanced = balancedLoss(at);
  const byLine = totalsByLine(site, at);
  if (!byLine) return balanced;
  return {
    solvers: balanced.solvers,
    read(position) {
      const { voltage, current, power } = byLine(position);
      const loss = lossOf(Math.abs(power), voltage * current);
      return at.buses.every((bus) => bus === MAIN_BUS) ? Math.max(loss, balanced.read(position)) : loss;
    },
  };
}
