import { complex, magnitude, scale, subtract, type Complex } from "@cpckit/core";
import {
  across,
  incidenceOf,
  lineStatesOf,
  ON,
  pointAt,
  residualsOf,
  type LinePair,
} from "@cpckit/site/internal";
import { caseWith, type Job } from "../job/job.js";
import type { Linear } from "../search/least-squares.js";
import { ceilingOf, Voltages } from "./columns.js";

/**
 * Three lines on a stiff supply: the branches should cancel all but the active current. Each harmonic has six rows,
 * the real and imaginary parts of the three currents. `placeOf` says where the branch with an index stands.
 */
export function linearOfLines(
  job: Job,
  places: readonly LinePair[],
  placeOf: (branch: number) => number,
  mostBranches: number,
): Linear {
  const { site, bare } = job;
  const lines = lineStatesOf(caseWith(job));
  const { conductance } = bare().equivalent;
  const counted = site.countedOrders;
  const rows = site.orders.flatMap((order, at) => {
    const states = lines.map((line) => line[at]);
    return order > 0 && states.some(({ voltage }) => magnitude(voltage) > 0) ? { order, states } : [];
  });
  const target = Float64Array.from(
    rows.flatMap(({ order, states }) =>
      states.flatMap(({ voltage, current }) => {
        const { re, im } =
          site.isMeasured && !counted.includes(order)
            ? complex(0)
            : subtract(scale(voltage, conductance), current);
        return [re, im];
      }),
    ),
  );
  const pairs = places.map((place) => {
    const states = rows.map(({ order, states }) => ({
      order,
      voltage: across(
        place,
        states.map(({ voltage }) => voltage),
      ),
      current: complex(0),
    }));
    // A susceptance draws its current at right angles to the voltage.
    const quadrature = ({ re, im }: Complex): number[] =>
      [-im, re].map((part) => part / (Math.hypot(re, im) || 1));
    const pattern = states.flatMap(({ voltage }) =>
      incidenceOf(place).flatMap((sign) => quadrature(voltage).map((part) => sign * part)),
    );
    return { voltages: new Voltages(states), pattern: Float64Array.from(pattern) };
  });
  const currents = new Float64Array(rows.length);
  return {
    target,
    ...ceilingOf(lines.flat(), residualsOf(pointAt(site, ON), 3), target),
    mostBranches,
    isRedundant: true,
    column(branch, resonance, into) {
      const { voltages, pattern } = pairs[placeOf(branch)];
      voltages.column(resonance, currents);
      for (let row = 0; row < into.length; row++) into[row] = pattern[row] * currents[(row / 6) | 0];
      return voltages.rating;
    },
  };
}
