import { complex, subtract, type Complex } from "@cpckit/core";
import type { Terminal } from "../branch.js";

export type LinePair = readonly [Terminal, Terminal];

export const LINES = ["a", "b", "c"] as const;
const BETWEEN_LINES: LinePair[] = [
  ["a", "b"],
  ["b", "c"],
  ["c", "a"],
];
export const TO_NEUTRAL: LinePair[] = LINES.map((line) => [line, "n"]);

export const pairsOf = (wires: number): LinePair[] =>
  wires === 4 ? [...BETWEEN_LINES, ...TO_NEUTRAL] : BETWEEN_LINES;

/** By line: 1 where a place's current enters, and −1 where it leaves. */
export const incidenceOf = ([from, to]: LinePair): number[] =>
  LINES.map((line) => Number(line === from) - Number(line === to));

export function across([from, to]: LinePair, voltages: readonly Complex[]): Complex {
  const at = (terminal: Terminal): Complex =>
    terminal === "n" ? complex(0) : voltages[LINES.indexOf(terminal)];
  return subtract(at(from), at(to));
}
