// IEEE 519's maximum demand current, of which its limits on currents are shares.
import { CpckitError, magnitude, option, say, sum } from "@cpckit/core";
import { PowerSums } from "../cases/power-sums.js";
import { solutionsOf } from "../cases/states.js";
import { caseToday } from "../equipment/old-banks.js";
import { ON, type LoadLevel } from "../model/load-levels.js";
import { ratioAt, type Site } from "../model/site.js";
import type { Limits } from "./findings.js";
import type { Goal } from "./goal.js";

/** The source's fundamental current with the site as it stands, or as it will be at a displacement `powerFactor`. */
function currentAt(site: Site, level: LoadLevel, powerFactor?: number): number {
  const solutions = solutionsOf(caseToday(site, level)).filter(({ circuit }) => circuit.order === 1);
  const lines = solutions.flatMap((solution) =>
    solution.circuit.wiring.fed.map((_, line) => solution.stateIn(line)),
  );
  const { currentSquare, fundamental } = lines.reduce((sums, state) => sums.add(state), new PowerSums([]));
  const current = Math.sqrt(currentSquare / lines.length || 0) / ratioAt(site, site.supply.bus);
  return powerFactor
    ? current * Math.min(1, Math.abs(fundamental.re) / magnitude(fundamental) / powerFactor) || 0
    : current;
}

/** In amperes at the place of the limits, and what it is from where that is not today's load as it is stated. */
export function demandCurrentOf(
  site: Site,
  goal: Goal = {},
): { current: number; basis?: Limits["demandBasis"] } {
  const { demandCurrent, isDemandAfter, powerFactor, limits } = goal;
  if (isDemandAfter && (demandCurrent !== undefined || powerFactor === undefined))
    throw new CpckitError(
      demandCurrent === undefined
        ? say`The current after compensation follows from the power factor that is reached. Give ${option("goal.powerFactor")}.`
        : say`Give this or ${option("goal.isDemandAfter")}, not both.`,
      { option: "goal.demandCurrent" },
    );
  if (demandCurrent !== undefined) return { current: demandCurrent };
  const isByMonths = limits === "ieee519" && site.months.length > 1;
  const levels = isByMonths ? site.months.map(({ highest }) => ({ share: 0, power: highest })) : [ON];
  const basis = [
    ...(isByMonths ? (["months"] as const) : []),
    ...(isDemandAfter ? (["after"] as const) : []),
  ];
  return {
    current:
      sum(levels, (level) => currentAt(site, level, isDemandAfter ? powerFactor : undefined)) / levels.length,
    basis: basis.length > 0 ? basis : undefined,
  };
}
