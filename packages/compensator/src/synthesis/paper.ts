import { conjugate, CpckitError, divide, magnitude, multiply, option, say, sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import {
  admittanceOf,
  hasDc,
  inductorAcrossDc,
  singleElement,
  statesOf,
  withLosses,
  type State,
} from "@cpckit/site/internal";
import { caseWith, type Job } from "../job/job.js";
import { firstCrossing } from "../search/scalar.js";
import { alternating } from "./columns.js";

/** The one element that zeroes Σ nᵖQₙ: Budeanu's reactive power for p = 0, and Iliovici's integral for p = 1. */
function zeroing(power: 0 | 1, job: Job): Branch[] {
  const {
    site,
    settings: { reactorQ },
  } = job;
  const omega = site.omega;
  const reactiveOf = (states: State[]): number =>
    sum(
      alternating(site, states),
      ({ order, voltage, current }) => order ** power * multiply(voltage, conjugate(current)).im,
    );
  const statesWith = (branches: readonly Branch[]): State[] => statesOf(caseWith(job, branches));
  const states = statesWith([]);
  const reactive = reactiveOf(states);
  if (
    Math.abs(reactive) <=
    1e-12 * sum(states, ({ voltage, current }) => magnitude(voltage) * magnitude(current))
  )
    return [];
  if (reactive < 0 && hasDc(site)) throw inductorAcrossDc();
  // A capacitor's susceptance rises with the order, and an inductor's falls.
  const susceptance =
    reactive /
    sum(
      alternating(site, states),
      ({ order, voltage }) => order ** (power + Math.sign(reactive)) * magnitude(voltage) ** 2,
    );
  const element = (factor: number): Branch[] => [singleElement(factor * susceptance, omega)];
  if (site.isStiff && (reactive > 0 || reactorQ === undefined)) return element(1);
  // On a grid the element changes the voltages that it is sized for.
  const isPast = (factor: number): boolean =>
    reactiveOf(statesWith(element(factor).map((branch) => withLosses(branch, omega, reactorQ)))) / reactive <=
    0;
  return element(firstCrossing(isPast, 4, { steps: 80, halvings: 40 }) ?? 1);
}

export const designBudeanu = (job: Job): Branch[] => zeroing(0, job);
export const designIliovici = (job: Job): Branch[] => zeroing(1, job);

/** Iliovici's element, then a series LC for the susceptance that it leaves at two harmonics. */
export function designSeriesLc(job: Job, all: readonly State[]): Branch[] {
  const { site } = job;
  const omega = site.omega;
  const states = alternating(site, all).filter(({ order }) => site.countedOrders.includes(order));
  if (states.length > 2) {
    throw new CpckitError(
      say`${option("method", "series-lc")} solves for two harmonics, and this supply has ${states.length}. Use ${option("method", "full")}.`,
    );
  }
  const first = designIliovici(job);
  const rest = states.map(({ order, voltage, current }) => {
    const load = divide(current, voltage);
    return {
      at: order * omega,
      wanted: -load.im - admittanceOf(first, order * omega).im,
      size: magnitude(load),
    };
  });
  if (rest.length < 2 || rest.every(({ wanted, size }) => Math.abs(wanted) <= 1e-10 * size)) return first;
  // 1/(ωB) = (1/C)/ω² − L is a straight line in 1/ω², which the two harmonics fix.
  const [[x1, y1], [x2, y2]] = rest.map(({ at, wanted }) => [1 / at ** 2, 1 / (at * wanted)]);
  const elastance = (y1 - y2) / (x1 - x2);
  const inductance = elastance * x1 - y1;
  if (!(elastance > 0 && inductance > 0 && inductance < Infinity)) {
    throw new CpckitError(
      say`For this load the series LC would need a negative element. Use ${option("method", "full")}, which always has a solution.`,
    );
  }
  return [...first, { inductance, capacitance: 1 / elastance }];
}
