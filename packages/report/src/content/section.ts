import type { Method } from "@cpckit/compensator";
import { formatQuantity, listed, option, quote, say, type Phrase, type Step } from "@cpckit/core";

export interface Table {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The column of users' names, which a terminal may shorten. By default the first. */
  readonly names?: number;
  /** Each further column is one of any number of things, and a terminal may put those that don't fit below. */
  readonly wraps?: boolean;
}

export interface Equation {
  readonly name: string;
  readonly text: string;
  readonly latex?: string;
}

export interface Steps {
  readonly steps: readonly Step[];
}

/** Labels, each with a text. */
export interface Facts {
  readonly facts: readonly (readonly [string, string])[];
}

export interface List {
  readonly items: readonly string[];
}

/** A string is a paragraph. */
export type WordedBlock = string | Table | Equation | Steps | Facts | List;
/** So is a phrase, once its options are worded. */
export type Block = WordedBlock | Phrase;

/** A part of a report, in no format yet. The first has no title, and is the answer. */
export interface Section<Content = Block> {
  readonly title?: string;
  readonly blocks: readonly Content[];
}

export const factor = (value: number | null, digits = 3): string =>
  value === null ? "none" : value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");
export const share = (fraction: number | null, digits = 1): string =>
  fraction === null ? "none" : `${factor(100 * fraction, digits)} %`;
export const grouped = (value: number): string => (Math.round(value) + 0).toLocaleString("en-US");
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** `the scenarios "a" and "b"`. */
export const named = (noun: string, names: readonly string[]): string =>
  `the ${noun}${names.length === 1 ? "" : "s"} ${listed(names.map(quote))}`;

/** A quantity, or zero if it is only the rounding error of a `whole`. */
export const amount = (value: number, unit: string, whole = 0): string =>
  formatQuantity(Math.abs(value) < 1e-7 * Math.abs(whole) ? 0 : value, unit);

/** The `most` items of the largest size, in their own order, and a line on those that are left out. */
export function largest<Item>(
  items: readonly Item[],
  most: number,
  size: (item: Item) => number,
): [readonly Item[], string[]] {
  if (items.length <= most) return [items, []];
  const kept = new Set(items.toSorted((a, b) => size(b) - size(a)).slice(0, most));
  return [
    items.filter((item) => kept.has(item)),
    [`These are the largest ${most} of ${items.length}. The JSON result has them all.`],
  ];
}

/** The methods that take a load; nothing if all do. */
export type Methods = readonly Method[] | undefined;

/** A method's option in brackets, unless that method would refuse the load. */
export const naming = (method: Method, methods: Methods): string | Phrase =>
  methods?.includes(method) === false ? "" : say` (${option("method", method)})`;
