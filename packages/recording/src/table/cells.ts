/** A space stands for any run of spaces and tabs. */
export type Delimiter = "\t" | ";" | "," | "|" | " ";

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?$/;
const GROUPED = /^[+-]?\d{1,3}(?:(\.\d{3})+,\d+|(,\d{3})+\.\d+|(['\u00a0\u202f]\d{3})+[.,]\d+)$/;
const CLOCK =
  /(?:^|[\sT_,])(?:(\d{1,2}):)?(\d\d?):(\d\d(?:[.,]\d+|:\d{3,9})?)\s*([AP]M)?\s*(?:Z|[+-]\d\d:?\d\d)?(?: ?(?:UTC|[A-Z]{2,3}T))?$/i;

export function splitCells(line: string, delimiter: Delimiter): string[] {
  if (delimiter === " ")
    return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, "$1"));
  if (!line.includes('"')) return line.split(delimiter).map((cell) => cell.trim());
  const cells = [""];
  line.split('"').forEach((part, index) => {
    const [first, ...rest] = index % 2 === 1 ? [part] : part.split(delimiter);
    cells[cells.length - 1] += first;
    for (const cell of rest) cells.push(cell);
  });
  return cells.map((cell) => cell.trim());
}

/** A cell's number, NaN for a missing sample, or `undefined` for text. */
export function numberIn(cell = ""): number | undefined {
  if (cell === "" || /^([+-]?nan|#?n\/?a|null|-+)$/i.test(cell)) return NaN;
  const plain = GROUPED.test(cell) ? cell.replace(/\D(?=\d{3}\D)(?<=\d.)/g, "") : cell.replace("−", "-");
  const value = NUMBER.test(plain) ? Number(plain.replace(",", ".")) : Infinity;
  // Instruments write 9.9e37 for a sample that is out of range.
  return Math.abs(value) < 1e30 ? value : undefined;
}

/** The seconds since midnight of a time of day, with or without a date before it. */
export function clockIn(cell = ""): number | undefined {
  const match = cell.length < 50 && CLOCK.exec(cell);
  if (!match || /[a-su-z]{4}/i.test(cell)) return undefined;
  const [, hours = "0", minutes, seconds, half] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(/[,:]/, "."));
}

/** The value of a cell of either kind. */
export const valueIn = (cell?: string): number | undefined => numberIn(cell) ?? clockIn(cell);
export const hasValue = (cell?: string): boolean => Number.isFinite(valueIn(cell));
