import type { LoadProfile } from "@cpckit/site";

export const YEAR = 365 * 86400;

/** A profile with its stamps, in seconds since 1970 by the meter's clock. */
export interface StampedProfile extends LoadProfile {
  readonly times: ArrayLike<number>;
  /** Its intervals are the months of bills. */
  readonly isMonthly?: boolean;
  /** For bills: each month's highest demand, in W. */
  readonly demands?: ArrayLike<number>;
}

/** What a meter has counted in a month. Energies are in J and var·s. */
export interface Month {
  /** Since January of the year 0. */
  readonly number: number;
  seconds: number;
  drawn: number;
  lagging: number;
  leading: number;
  /** The sum over its intervals of the lagging energy beyond the free share. */
  excess: number;
  /** The bank's own. */
  losses: number;
  /** In W and VA. */
  demand: number;
  apparentDemand: number;
}

export const nameOf = ({ number }: Month): string =>
  `${Math.floor(number / 12)}-${String((number % 12) + 1).padStart(2, "0")}`;

export const powerFactorOf = ({ drawn, lagging }: Month): number =>
  drawn > 0 ? drawn / Math.hypot(drawn, lagging) : 1;

const startOf = (number: number): number => Date.UTC(Math.floor(number / 12), number % 12) / 1000;

/** A last stamp at the midnight that ends a month belongs to that month. */
function numberAt({ times, isMonthly }: StampedProfile, row: number): number {
  const date = new Date(1000 * times[row]);
  const number = 12 * date.getUTCFullYear() + date.getUTCMonth();
  const endsMonth = !isMonthly && row === times.length - 1 && row > 0 && times[row] === startOf(number);
  return endsMonth ? number - 1 : number;
}

/** What a bank makes of a profile: the reactive power that is left, and its own losses in W. */
export interface Effect {
  readonly reactive: ArrayLike<number>;
  readonly losses?: ArrayLike<number>;
}

export function monthsOf(profile: StampedProfile, { reactive, losses }: Effect, freeShare: number): Month[] {
  const { times, active, interval, durations, demands } = profile;
  const months = new Map<number, Month>();
  let [month, start, end]: [Month | undefined, number, number] = [undefined, 0, 0];
  for (let row = 0; row < times.length; row++) {
    if (!month || times[row] < start || times[row] >= end) {
      const number = numberAt(profile, row);
      const empty = { seconds: 0, drawn: 0, lagging: 0, leading: 0, excess: 0, losses: 0 };
      month = months.get(number) ?? { number, ...empty, demand: 0, apparentDemand: 0 };
      months.set(number, month);
      [start, end] = [startOf(number), startOf(number + 1)];
    }
    const seconds = durations ? durations[row] : interval;
    const [p, q] = [active[row], reactive[row]];
    month.seconds += seconds;
    month.drawn += Math.max(0, p) * seconds;
    month.lagging += Math.max(0, q) * seconds;
    month.leading += Math.max(0, -q) * seconds;
    month.excess += Math.max(0, q - freeShare * Math.abs(p)) * seconds;
    month.losses += (losses ? losses[row] : 0) * seconds;
    month.demand = Math.max(month.demand, demands ? demands[row] : p);
    month.apparentDemand = Math.max(
      month.apparentDemand,
      demands ? demands[row] / powerFactorOf(month) : Math.sqrt(p * p + q * q),
    );
  }
  return [...months.values()].sort((a, b) => a.number - b.number);
}
