import { CpckitError, decodeText, quote } from "@cpckit/core";
import { joinBytes, type Chunks } from "../file.js";
import { BLOCK_ROWS, newBlock, type Block } from "../samples.js";
import { COMMA, CR, LETTER_E, LF, MINUS, PLUS, POINT, QUOTE, SPACE, TAB, ZERO } from "./ascii.js";
import { hasValue, splitCells, valueIn, type Delimiter } from "./cells.js";

export interface RowFormat {
  readonly file: string;
  readonly delimiter: Delimiter;
  /** The column, from 0, behind each column of a block. −1 leaves that one as it is. */
  readonly columns: readonly number[];
  /** The lines before the first row. Printed pages repeat some of them. */
  readonly above: readonly string[];
  /** The cells that a row has. Between commas, one more means that a number holds a comma. */
  readonly width: number;
}

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LONGEST_LINE = 1 << 20;

/** Reads rows of plain numbers straight from bytes, and hands any other line to a slower, general reader. */
class RowParser {
  readonly block: Block;
  private line = 0;
  private readonly targets: (Float64Array | undefined)[];
  /** A line of text below the numbers. It is a footer unless more numbers follow. */
  private stray: CpckitError | undefined;

  constructor(private readonly format: RowFormat) {
    this.block = newBlock(format.columns.length);
    this.targets = Array.from(
      { length: Math.max(...format.columns) + 1 },
      (_, column) => this.block.columns[format.columns.indexOf(column)],
    );
  }

  /** Reads whole lines from `at` until `end`, or until the block is full. Returns where it stopped. */
  read(bytes: Uint8Array, at: number, end: number): number {
    const { block, format } = this;
    while (at < end && block.count < BLOCK_ROWS) {
      const start = at;
      const isHeader = ++this.line <= format.above.length;
      const stop = isHeader || this.stray ? -1 : this.readPlain(bytes, at);
      let cells = this.targets.length;
      for (at = stop < 0 ? start : stop; bytes[at] !== LF && bytes[at] !== CR; at++)
        if (bytes[at] === COMMA) cells++;
      if (
        (stop >= 0 && (cells <= format.width || format.delimiter !== ",")) ||
        (!isHeader && this.readAny(bytes.subarray(start, at)))
      )
        block.lines[block.count++] = this.line;
      at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    }
    return at;
  }

  /** Returns where the last wanted number ends, or −1 if the line is not that simple. */
  private readPlain(bytes: Uint8Array, at: number): number {
    const { targets } = this;
    const row = this.block.count;
    const delimiter = this.format.delimiter.charCodeAt(0);
    const blank = delimiter === SPACE ? TAB : SPACE;
    const comma = delimiter === COMMA ? POINT : COMMA;
    for (let column = 0; ; column++) {
      const target = targets[column];
      let byte = bytes[at];
      while (byte === SPACE || byte === blank) byte = bytes[++at];
      if (target === undefined) {
        for (; byte !== delimiter && !(byte === TAB && blank === TAB); byte = bytes[++at])
          if (byte === LF || byte === CR || byte === QUOTE) return -1;
        at++;
        continue;
      }
      const isQuoted = byte === QUOTE;
      if (isQuoted) byte = bytes[++at];
      const sign = byte === MINUS ? -1 : 1;
      if (byte === MINUS || byte === PLUS) byte = bytes[++at];
      if ((byte - ZERO) >>> 0 > 9) return -1;
      let value = 0;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
      if (byte === POINT || byte === comma) {
        const point = at;
        for (byte = bytes[++at]; (byte - ZERO) >>> 0 <= 9; byte = bytes[++at])
          value = value * 10 + (byte - ZERO);
        exponent = point + 1 - at;
      }
      if ((byte | 32) === LETTER_E) {
        byte = bytes[++at];
        const direction = byte === MINUS ? -1 : 1;
        if (byte === MINUS || byte === PLUS) byte = bytes[++at];
        if ((byte - ZERO) >>> 0 > 9) return -1;
        let power = 0;
        for (; (byte - ZERO) >>> 0 <= 9 && power < 999; byte = bytes[++at])
          power = power * 10 + (byte - ZERO);
        exponent += direction * power;
      }
      if (exponent < -22 || exponent > 8 || value > 1e21) return -1;
      target[row] =
        sign * (exponent < 0 ? value / POWERS_OF_TEN[-exponent] : value * POWERS_OF_TEN[exponent]);
      if (isQuoted && byte !== QUOTE) return -1;
      if (isQuoted) byte = bytes[++at];
      if (delimiter !== SPACE) while (byte === SPACE) byte = bytes[++at];
      const isParted = byte === delimiter || byte === blank;
      if (column === targets.length - 1) return isParted || byte === LF || byte === CR ? at : -1;
      if (!isParted) return -1;
      at++;
    }
  }

  /** Returns whether the line is a row. */
  private readAny(bytes: Uint8Array): boolean {
    const { file, delimiter, columns, above, width } = this.format;
    const text = decodeText(bytes).replaceAll("\x1a", "").replaceAll("\0", "");
    const cells = splitCells(text, delimiter);
    const wanted = columns.filter((column) => column >= 0);
    const word = wanted.find((column) => valueIn(cells[column]) === undefined);
    if (word === undefined && !cells.some(hasValue)) {
      // Where rows are counted for their time, one of empty cells still takes its turn.
      const isSample =
        columns[0] < 0 &&
        !this.stray &&
        (cells.length > 1 ? cells.every((cell) => valueIn(cell) !== undefined) : /\w/.test(text));
      if (!isSample) return false;
    }
    if (word !== undefined) {
      if (!/[\p{L}\d∞]/u.test(text) || above.includes(text)) return false;
      const remedy = /^step information/i.test(text)
        ? "Export one step of the simulation."
        : /^[+-]?(inf|∞|over|\d.*e\+?3\d)/i.test(cells[word])
          ? "The channel is over its range: record with a wider one."
          : "Correct the cell, or empty it to have the sample bridged.";
      const error = new CpckitError(
        `Column ${word + 1} holds ${quote(cells[word])}, which is no usable number. ${remedy}`,
        { file, line: this.line },
      );
      if (word !== Math.min(...wanted) || (word > 0 && hasValue(cells[0]))) throw error;
      this.stray ??= error;
      return false;
    }
    if (this.stray) throw this.stray;
    if (
      delimiter === "," &&
      cells.slice(width).some(hasValue) &&
      cells.every((cell) => valueIn(cell) !== undefined)
    ) {
      throw new CpckitError(
        `This row has ${cells.length} cells, and the others ${width}. Write numbers with a decimal point, and no commas.`,
        { file, line: this.line },
      );
    }
    columns.forEach((column, at) => {
      if (column >= 0) this.block.columns[at][this.block.count] = valueIn(cells[column]) ?? NaN;
    });
    return true;
  }
}

/** The wanted columns of a text table, in full blocks and then the rest. */
export async function* readRows(chunks: Chunks, format: RowFormat): AsyncIterable<Block> {
  const parser = new RowParser(format);
  const { block } = parser;
  function* drain(bytes: Uint8Array, end: number): Iterable<Block> {
    for (let at = 0; at < end;) {
      at = parser.read(bytes, at, end);
      if (block.count < BLOCK_ROWS) continue;
      yield block;
      block.count = 0;
    }
  }
  let buffer: Uint8Array = new Uint8Array(0);
  let kept = 0;
  for await (const chunk of chunks) {
    if (kept > LONGEST_LINE)
      throw new CpckitError("A line is longer than a megabyte. Save the samples one to a row.", {
        file: format.file,
      });
    if (buffer.length < kept + chunk.length)
      buffer = joinBytes(buffer.subarray(0, kept), new Uint8Array(chunk.length + 4096));
    buffer.set(chunk, kept);
    const length = kept + chunk.length;
    // A CR at the very end may yet be followed by its LF.
    let end = buffer[length - 1] === CR ? length - 1 : length;
    while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    yield* drain(buffer, end);
    buffer.copyWithin(0, end, length);
    kept = length - end;
  }
  if (kept > 0) yield* drain(joinBytes(buffer.subarray(0, kept), Uint8Array.of(LF)), kept + 1);
  if (block.count > 0) yield block;
}
