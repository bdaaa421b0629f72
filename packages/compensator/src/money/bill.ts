import { check, defined, sum } from "@cpckit/core";
import type { SiteDecomposition } from "@cpckit/site";
import { aProfile } from "@cpckit/site/internal";
import type { Compensation } from "../job/result.js";
import { CHARGES, checkRates, type Rates } from "./charges.js";
import { effectOn, statedEffect } from "./effect.js";
import { monthsOf, nameOf, YEAR, type Effect, type Month, type StampedProfile } from "./months.js";

export interface MonthBill {
  /** As "2026-01". */
  readonly month: string;
  readonly before: number;
  readonly after?: number;
}

/** The charges that a tariff states, in its currency. A load without a profile has no months, and is billed for a year. */
export interface Bill {
  readonly currency?: string;
  readonly months: readonly MonthBill[];
  /** Over the period. */
  readonly before: number;
  readonly after?: number;
  /** What the reactive power adds to a year's bill today. */
  readonly yearlyCost: number;
  /** Charges by energy are scaled to 365 days, and those by demand to twelve months. */
  readonly yearlySaving?: number;
  /** In years, where there is a price and a saving. */
  readonly payback?: number;
  /** It is from bills, which don't show when the load runs. */
  readonly isEstimate?: boolean;
}

export interface BillOptions {
  /** What the meter has counted. Without it the load stands as it is stated, and only its demand is billed. */
  readonly profile?: StampedProfile;
  /** The bank's. */
  readonly price?: number;
}

/** Each month's charges, their sum, and what they come to in a year. */
function charged(months: readonly Month[], rates: Rates): { each: number[]; total: number; yearly: number } {
  const toYear = { energy: YEAR / sum(months, ({ seconds }) => seconds), demand: 12 / months.length };
  const rows = Object.entries(CHARGES).map(([key, { by, units }]) => {
    const price = rates[key as keyof typeof CHARGES] ?? 0;
    return { by, amounts: months.map((month) => price && price * units(month, rates, months)) };
  });
  const each = months.map((_, at) => sum(rows, ({ amounts }) => amounts[at]));
  const yearly = sum(rows, ({ by, amounts }) => toYear[by] * sum(amounts, (amount) => amount));
  return { each, total: sum(each, (amount) => amount), yearly };
}

const someOptions = check.options({
  profile(value, option) {
    aProfile(value, option);
    const { length } = (value as StampedProfile).active;
    const each = check.list(check.finite, length, length);
    check.record({ times: each, demands: check.optional(each) })(value, option);
  },
  price: check.notNegative,
});

/** What a tariff charges a load, or a design's load before and after. */
export function billOf(
  tariff: Rates,
  result: Compensation | SiteDecomposition,
  options: BillOptions = {},
): Bill {
  checkRates(tariff);
  const design = "compensator" in Object(result) ? (result as Compensation) : undefined;
  const load = design?.before ?? (result as SiteDecomposition);
  check.record({ ieee1459: check.record({ P1: check.finite, Q1: check.finite }) })(load, "result");
  someOptions(options, "");
  const { profile, price } = options;
  const { P1, Q1 } = load.ieee1459;
  const counted = profile ?? { times: [0], interval: YEAR, active: [P1], reactive: [Q1] };
  const byDemand = { perKva: tariff.perKva, perKw: tariff.perKw, belowPowerFactor: tariff.belowPowerFactor };
  const rates: Rates = profile ? { ...tariff, ...(profile.isMonthly && { netting: "month" }) } : byDemand;
  const monthsWith = (effect: Effect): Month[] => monthsOf(counted, effect, rates.freeShare ?? 0);

  const months = monthsWith(counted);
  const before = charged(months, rates);
  const least = charged(monthsWith({ reactive: new Float64Array(counted.active.length) }), rates);
  const after =
    design && charged(monthsWith(profile ? effectOn(profile, design) : statedEffect(design)), rates);
  const yearlySaving = after && before.yearly - after.yearly;
  const period = profile ? "total" : "yearly";
  return defined({
    currency: tariff.currency,
    months: (profile ? months : []).map((month, at) =>
      defined({ month: nameOf(month), before: before.each[at], after: after?.each[at] }),
    ),
    before: before[period],
    after: after?.[period],
    yearlyCost: before.yearly - least.yearly,
    yearlySaving,
    payback: price !== undefined && yearlySaving && yearlySaving > 0 ? price / yearlySaving : undefined,
    isEstimate: profile?.isMonthly,
  });
}
