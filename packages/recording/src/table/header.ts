import { readUnit, roleOf, type Channel } from "../channels.js";
import { hasValue, numberIn, splitCells } from "./cells.js";
import type { Layout } from "./layout.js";

const isUnitWord = (cell: string): boolean =>
  /^[([].*[)\]]$|^(sequence|value)$/i.test(cell) || readUnit(cell) !== undefined;
const unitOf = (cell = ""): string | null =>
  (/^(value|sequence)$/i.test(cell) ? "" : cell.replace(/^[([]\s*|\s*[)\]]$/g, "")) || null;

/** "u [kV]", "I/mA", "current_mA", "Voltage in V" and "CH1V" each hold a name and a unit. `V(a)` is a node's voltage. */
function splitTitle(title: string): Pick<Channel, "name" | "unit"> {
  const [, name = "", unit = ""] =
    /^(.*?)\s*[([]([^()[\]]*)[)\]]$/.exec(title) ??
    /^(.+?)\s*(?:[/_ ]| in )\s*(\p{L}+)$/u.exec(title) ??
    /^(CH\d)([VA])$/.exec(title) ??
    [];
  const role = readUnit(unit.trim())?.role;
  const isSpice =
    /^[vi]$/i.test(name) &&
    title[1] === "(" &&
    (role !== (/v/i.test(name) ? "voltage" : "current") || /^[a-z]+$/.test(unit));
  // "Channel A" and "Voltage (A)" name a channel or a phase.
  const isPhase =
    /^a$/i.test(unit) &&
    (/^[vu]|volt/i.test(name) || (/[ _]a$/i.test(title) && roleOf({ name, unit: null }) !== "current"));
  if (role && !isSpice && !isPhase && (role !== "time" || !/^[vui]$/i.test(name)))
    return { name, unit: unit.trim() };
  return /^(W|kW|k?VA|k?var|Hz|°C?|%)$/.test(unit) ? { name, unit } : { name: title, unit: null };
}

/** Each column's name and unit, from the one or two rows above the numbers. */
export function readTitles({ above, columns, delimiter }: Layout): Channel[] {
  const last = columns.at(-1) ?? 0;
  const rows = above
    .filter((line) => /[\p{L}\d]/u.test(line))
    .slice(-2)
    .map((line) => {
      const text = line.replace(/^\s*[#%]\s*(?=\p{L})/u, "");
      const cells = splitCells(text, delimiter);
      // Between spaces, "time (s)" is one title.
      const words = text
        .replace(/\s+(?=[([]\S+[)\]])/g, "")
        .trim()
        .split(/\s+/);
      return (delimiter === " " && !/^\s*[(["]/.test(text)) || (delimiter === "\t" && cells.length <= last)
        ? words
        : cells;
    });
  const isFull = (row?: string[]): row is string[] =>
    row !== undefined &&
    columns.filter((at) => row[at]).length >= Math.max(columns.length - 1, Math.min(columns.length, 2));
  const [upper, lower] = [rows.at(-2), rows.at(-1)];
  const isUnits =
    isFull(lower) && columns.filter((at) => isUnitWord(lower[at] ?? "")).length > columns.length / 2;
  const hasBoth =
    isUnits && isFull(upper) && !(hasValue(upper[columns[1]]) && !/^x/i.test(upper[columns[0]]));
  const names = hasBoth ? upper : isFull(lower) ? lower : [];
  return columns.map((at) => {
    const { name, unit } = splitTitle(names[at] ?? "");
    return { number: at + 1, name, unit: (isUnits ? unitOf(lower[at]) : null) ?? unit };
  });
}

/** The settings that an instrument writes above the numbers, or beside them. */
export class Preamble {
  private readonly rows: readonly (readonly string[])[];

  constructor({ above, rows, columns, delimiter }: Layout) {
    const lines = above.map((line) =>
      delimiter === " " ? line.split(/\s*[,;:=\t]\s*/) : splitCells(line, delimiter),
    );
    const beside = columns[0] < 2 ? [] : [...lines, ...rows].map((cells) => cells.slice(0, columns[0]));
    this.rows = [...beside, ...lines];
  }

  /** The values of a setting: one for each channel, or one for all. */
  values(key: RegExp): string[] {
    const isKey = (cell: string): boolean => key.test(cell.replace(/^#\s*/, "").replace(/\s*:$/, ""));
    const row = this.rows.find((cells) => isKey(cells[0] ?? "")) ?? [];
    const values = row.filter((cell) => cell !== "" && !isKey(cell));
    return values.flatMap((cell) =>
      /^\w+:/.test(cell) ? cell.split(/\s+/).map((each) => each.replace(/^\w+:/, "")) : cell,
    );
  }

  has(key: RegExp): boolean {
    return this.rows.some((cells) => key.test(cells[0] ?? ""));
  }

  /** The seconds between two samples, if they are stated. */
  interval(): number | undefined {
    const below = this.rows.flatMap(
      (cells, line) => this.rows[line + 1]?.[cells.findIndex((cell) => /^increment$/i.test(cell))] ?? [],
    );
    const inline = this.rows.flat().flatMap((cell) => /^tInc\s*=\s*([\d.eE+-]+)/.exec(cell)?.[1] ?? []);
    const [stated] = [
      ...below,
      ...inline,
      ...this.values(/^(sampl(e|ing) ?(interval|period)|(x ?)?increment|delta ?[tx]|dt)( ?[([]s[)\]])?$/i),
    ];
    const [rate] = this.values(/^sampl(e|ing) ?(rate|frequency)( ?[([](hz|sa?\/s)[)\]])?$/i);
    const interval =
      stated === undefined
        ? 1 / (numberIn(rate?.replace(/\s*(hz|sa?\/s)$/i, "")) ?? NaN)
        : numberIn(stated.replace(/\s*s$/i, ""));
    return interval !== undefined && interval > 0 && interval < Infinity ? interval : undefined;
  }
}
