import { readUnit, roleOf, type Channel } from "../channels.js";
import { hasValue, splitCells } from "./cells.js";
import type { Layout } from "./layout.js";

type Title = Pick<Channel, "name" | "unit">;

const isUnitWord = (cell = ""): boolean =>
  /^[([].*[)\]]$|^(sequence|value)$/i.test(cell) || readUnit(cell) !== undefined;
const unitOf = (cell = ""): string | null =>
  (/^(value|sequence|units?)$/i.test(cell) ? "" : cell.replace(/^[([]\s*|\s*[)\]]$/g, "")) || null;

/** Each gives a name, a unit, and what follows it: "u [kV] L1", "Voltage in V", "I/mA", "currentmA", "CH1V". */
const SPELLINGS = [
  /^(.*?)\s*[([]\s*([^()[\]]*?)\s*[)\]]([^()[\]]*)$/,
  /^(.+?) in (\p{L}+)()$/u,
  /^(.+?)\s*[/_ -]\s*(\p{L}+)((?:[ _](?:ac|dc|rms))?)$/iu,
  /^(.*[a-z\d])([mk][AV])()$/,
  /^(CH\d)([VA])()$/,
];

function splitTitle(title: string): Title {
  for (const spelling of SPELLINGS) {
    const [, name = "", unit = "", rest = ""] = spelling.exec(title) ?? [];
    const role = readUnit(unit)?.role;
    // V(a) is a node's voltage, and "Channel A" and "Voltage (A)" name a channel or a phase.
    const isNode =
      /^[vi]\(/i.test(title) && (role !== (/v/i.test(name) ? "voltage" : "current") || /^[a-z]+$/.test(unit));
    const isLetter =
      /^a$/i.test(unit) &&
      (/^[vu]|volt/i.test(name) ||
        (/(?<! in)[ _-]a$/i.test(title) && roleOf({ name, unit: null }) !== "current"));
    const fits = role && !isNode && !isLetter && (role !== "time" || !/^[vui]$/i.test(name));
    if (fits || /^(k?W|k?VA|k?var|Hz|°C?|%)$/.test(unit)) return { name: name + rest, unit };
  }
  return { name: title, unit: null };
}

/** Where spaces part the columns, they may also stand inside a title. */
function splitTitles(line: string, { delimiter, columns }: Layout): string[] {
  const text = line.replace(/^\s*[#%]\s*(?=\p{L})/u, "");
  const count = (columns.at(-1) ?? 0) + 1;
  const cells = splitCells(text, delimiter);
  if (delimiter === " " ? /^\s*[(["]/.test(text) : delimiter !== "\t" || cells.length >= count) return cells;
  const ways = [/\s+(?![\s([])/, /\s{2,}|\t/, /(?<=[)\]])\s+/].map((gap) => text.trim().split(gap));
  return ways.find(({ length }) => length === count) ?? ways[0];
}

/** Each column's name and unit, from the last rows above the numbers. */
export function readTitles(layout: Layout): Channel[] {
  const { above, columns } = layout;
  const isIndented = columns[0] === 1 && layout.rows.every(([first]) => first === "");
  const rows = above
    .filter((line) => /[\p{L}\d]/u.test(line))
    .slice(-3)
    .map((line) => splitTitles(line, layout))
    .filter(([first]) => !(isIndented && first));
  const filled = (row: string[]): string[] => columns.flatMap((at) => row[at] || []);
  const isFull = (row?: string[]): row is string[] =>
    row !== undefined && filled(row).length >= Math.max(columns.length - 1, Math.min(columns.length, 2));
  const isUnits = (row: string[]): boolean => {
    const count = filled(row).filter(isUnitWord).length;
    // "Vertical Units" and its like are settings, which may not stand over their columns.
    return (
      (count > 1 || count > filled(row).length / 2) &&
      !/.units?$/i.test(row[columns[0]] ?? "") &&
      (isFull(row) || !row[columns[0]])
    );
  };
  const unitRow = rows.findLastIndex(isUnits);
  const units = rows[unitRow] ?? [];
  const isNames = (row?: string[]): row is string[] =>
    isFull(row) && !(row !== rows.at(-1) && hasValue(row[columns[1]]) && !/^x/i.test(row[columns[0]]));
  const beside = /^units?$/i.test(units[columns[0]] ?? "") ? [1, -1] : [-1, 1];
  const names =
    (unitRow < 0 ? [rows.at(-1)] : [...beside.map((step) => rows[unitRow + step]), units]).find(isNames) ??
    [];
  return columns.map((at) => {
    const { name, unit } = splitTitle(names[at] ?? "");
    return {
      number: at + 1,
      name,
      unit: (names === units && !isUnitWord(units[at]) ? null : unitOf(units[at])) ?? unit,
    };
  });
}
