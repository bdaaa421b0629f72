import { CpckitError, magnitude } from "@cpckit/core";
import type { Goal } from "../options.js";
import {
  fundamentalVoltage,
  impedanceAt,
  isStiff,
  statesOf,
  type Plant,
  type SourceImpedance,
} from "../plant.js";
import type { LimitCheck } from "../result.js";
import {
  EN_50160,
  ieee519Current,
  ieee519Voltage,
  MOST_AMPLIFICATION,
  type LimitTable,
} from "./standards.js";

export type Check = Pick<LimitCheck, "quantity" | "order" | "limit">;

/** The odd orders up to 49 that the study leaves out. Balanced phases carry no multiples of three. */
function omittedOrders(plant: Plant): number[] {
  const studied = new Set(plant.harmonics.map(({ order }) => order));
  return Array.from({ length: 24 }, (_, index) => 2 * index + 3).filter(
    (order) => !studied.has(order) && (plant.phases !== 3 || order % 3 !== 0),
  );
}

/** What must hold on one grid, and the demand current that currents are shares of. */
export function checksFor(
  plant: Plant,
  grid: SourceImpedance,
  goal: Goal | undefined,
): { checks: Check[]; demandCurrent: number } {
  const fundamental = statesOf(plant, [], grid).find(({ order }) => order === 1);
  const demandCurrent = goal?.demandCurrent ?? (fundamental ? magnitude(fundamental.current) : 0);
  const checks: Check[] = [];
  function include(
    table: LimitTable | undefined,
    quantity: "voltage" | "current",
    total: "voltageThd" | "tdd",
  ): void {
    if (!table) return;
    for (const { order } of plant.harmonics) {
      const limit = order > 1 ? table.at(order) : undefined;
      if (limit) checks.push({ quantity, order, limit });
    }
    checks.push({ quantity: total, limit: table.total });
  }
  if (goal?.limits === "en50160") include(EN_50160, "voltage", "voltageThd");
  if (goal?.limits === "ieee519") {
    if (!plant.impedances?.length)
      throw new CpckitError(
        "IEEE 519's current limits depend on the short-circuit current. Give supply.impedance.",
      );
    if (demandCurrent === 0)
      throw new CpckitError(
        "The load draws no fundamental current to take the limits from. Give goal.demandCurrent.",
      );
    const lineVoltage = fundamentalVoltage(plant) * Math.sqrt(plant.phases ?? 1);
    const ratio = fundamentalVoltage(plant) / magnitude(impedanceAt(grid, 1)) / demandCurrent;
    include(ieee519Current(lineVoltage, ratio), "current", "tdd");
    include(ieee519Voltage(lineVoltage), "voltage", "voltageThd");
  }
  if (!isStiff(plant))
    for (const order of omittedOrders(plant))
      checks.push({ quantity: "amplification", order, limit: MOST_AMPLIFICATION });
  return { checks, demandCurrent };
}
