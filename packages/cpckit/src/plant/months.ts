import type { LoadMonth } from "@cpckit/compensator";
import { add, complex, type Complex } from "@cpckit/core";
import type { ProfileSeries } from "@cpckit/report";
import { stampOf } from "./profile-summary.js";
import type { BareLoad } from "./types.js";

/** In seconds: January and February. */
const TWO_MONTHS = 59 * 86400;
/** A month at either end with less than this share of the fullest one's readings says too little of its highest load. */
const PART_OF_A_MONTH = 0.25;

export const monthOf = (seconds: number): string => stampOf(seconds).slice(0, 7);

/** Each month's interval of highest apparent power among those that draw power, for a profile of two months or more. */
export function monthsOfProfile({
  times,
  active,
  reactive,
  interval,
  durations,
}: ProfileSeries): LoadMonth[] | undefined {
  if (times[times.length - 1] - times[0] + 2 * interval < TWO_MONTHS) return undefined;
  const months = new Map<string, { seconds: number; row: number }>();
  const squareAt = (row: number): number => (active[row] > 0 ? active[row] ** 2 + reactive[row] ** 2 : 0);
  for (let row = 0, day = NaN, month = { seconds: 0, row }; row < times.length; row++) {
    if (Math.floor(times[row] / 86400) !== day) {
      day = Math.floor(times[row] / 86400);
      month = months.get(monthOf(times[row])) ?? { seconds: 0, row };
      months.set(monthOf(times[row]), month);
    }
    month.seconds += durations ? durations[row] : interval;
    if (squareAt(row) > squareAt(month.row)) month.row = row;
  }
  const fullest = Math.max(...Array.from(months.values(), ({ seconds }) => seconds));
  return [...months]
    .filter(([, { seconds, row }]) => seconds >= PART_OF_A_MONTH * fullest && squareAt(row) > 0)
    .map(([name, { row }]) => ({ name, highest: complex(active[row], reactive[row]) }));
}

/** The load with these months. When it is raised by what an old bank gave, so are they. */
export function withMonths(load: BareLoad, months: readonly LoadMonth[] | undefined): BareLoad {
  if (!months) return load;
  function raisedBy(powers: ReadonlyMap<string | undefined, Complex>): BareLoad {
    const more = [...powers.values()].reduce(add);
    const raised = months?.map(({ name, highest, mean }) => ({
      name,
      highest: add(highest, more),
      mean: mean && add(mean, more),
    }));
    return withMonths(load.raisedBy?.(powers) ?? load, raised);
  }
  return { ...load, plant: { ...load.plant, months }, raisedBy };
}
