import type { Tariff } from "../job/options.js";
import type { ExcessEnergy } from "../job/result.js";
import { YEAR } from "./months.js";

const KILOWATT_HOUR = 3.6e6;

/** What the excess that a bank removes in a period of so many seconds costs in 365 days. */
export function yearlySaving({ before, after }: ExcessEnergy, period: number, { perKvarh }: Tariff): number {
  return ((before - after) / KILOWATT_HOUR) * perKvarh * (YEAR / period);
}
