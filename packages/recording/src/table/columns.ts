import { findChannel, roleOf, type Channel } from "../channels.js";
import type { RecordingOptions } from "../types.js";
import { clockIn, valueIn } from "./cells.js";
import type { Layout } from "./layout.js";
import { readTitles } from "./titles.js";

/** Whole numbers that rise by one, apart from a few lost rows. */
function counts(values: readonly number[]): boolean {
  const steps = values.slice(1).map((value, row) => value - values[row]);
  return (
    values.every(Number.isInteger) &&
    steps.every((step) => step > 0) &&
    steps.filter((step) => step > 1).length <= steps.length / 10
  );
}

/** Tells the time, a running index and copies of either from the channels. */
export function sortColumns(
  layout: Layout,
  options: RecordingOptions,
  file: string,
): { time?: Channel; index?: Channel; channels: Channel[] } {
  const titles = readTitles(layout);
  const valuesOf = ({ number }: Channel): number[] =>
    layout.rows.map((cells) => valueIn(cells[number - 1]) ?? NaN);
  const isAsked = ({ number, name }: Channel): boolean =>
    [options.voltage, options.current].some(
      (wanted) => wanted !== undefined && String(wanted) === (name || String(number)),
    );
  const isIndex = (column: Channel): boolean =>
    !column.unit && !/time|zeit|^t$/i.test(column.name) && !isAsked(column) && counts(valuesOf(column));
  // Even steps tell an untitled time from a voltage that happens to rise.
  const isEven = (values: number[]): boolean =>
    values.slice(1).every((value, row) => value >= values[row]) && (values.at(-1) ?? 0) > values[0];
  const index = titles.length > 1 ? titles.slice(0, 1).find(isIndex) : undefined;
  const others = titles.filter((column) => column !== index);
  const candidates = others.filter(
    (column) => roleOf(column) === "time" || clockIn(layout.rows[0][column.number - 1]) !== undefined,
  );
  const untitled = others
    .slice(0, 1)
    .find((column) => others.length > 1 && !roleOf(column) && !isAsked(column) && isEven(valuesOf(column)));
  // Of a date and a time, or a clock and a count of seconds, the one with the finest steps.
  const distinct = (column: Channel): number => new Set(valuesOf(column)).size;
  const time =
    options.time === undefined
      ? (candidates.toSorted((a, b) => distinct(b) - distinct(a))[0] ?? untitled)
      : findChannel(titles, options.time, "time", file);
  const isCopy = (column: Channel): boolean =>
    time !== undefined && valuesOf(column).join() === valuesOf(time).join();
  return {
    time,
    index,
    channels: others.filter((column) => column !== time && !candidates.includes(column) && !isCopy(column)),
  };
}
