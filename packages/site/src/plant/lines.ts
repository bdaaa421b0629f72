import { add, complex, multiply, subtract, type Complex } from "@cpckit/core";
import type { Terminal } from "./branch.js";

export type LinePair = readonly [Terminal, Terminal];

export const LINES = ["a", "b", "c"] as const;
const BETWEEN_LINES: LinePair[] = [
  ["a", "b"],
  ["b", "c"],
  ["c", "a"],
];
const TO_NEUTRAL: LinePair[] = LINES.map((line) => [line, "n"]);

export const pairsOf = (wires: number): LinePair[] =>
  wires === 4 ? [...BETWEEN_LINES, ...TO_NEUTRAL] : BETWEEN_LINES;

/** By line: 1 where a pair's current enters, and −1 where it leaves. */
export const incidenceOf = ([from, to]: LinePair): number[] =>
  LINES.map((line) => Number(line === from) - Number(line === to));

export function across([from, to]: LinePair, voltages: readonly Complex[]): Complex {
  const at = (terminal: Terminal): Complex =>
    terminal === "n" ? complex(0) : voltages[LINES.indexOf(terminal)];
  return subtract(at(from), at(to));
}

/** Three rows of three admittances. */
export type LineMatrix = readonly (readonly Complex[])[];

export const applied = (matrix: LineMatrix, vector: readonly Complex[]): Complex[] =>
  matrix.map((row) => row.map((entry, line) => multiply(entry, vector[line])).reduce(add));

/** A line's number, or −1 for the neutral. */
export const lineOf = (terminal: Terminal): number => "abc".indexOf(terminal);
