import { NONE } from "../network/stamps.js";
import type { Budget } from "./budget.js";
import { add, isZero, negate, ONE, ZERO, type Fraction, type Polynomial } from "./polynomial.js";
import type { ExactTerm, System } from "./system.js";

/** How many unknowns can be half done at once. A minor's key is its rows' bits, then its columns'. */
const WIDTH = 26;
const SPAN = 2 ** WIDTH;

const unknownsOf = ({ rows, columns }: ExactTerm): number[] =>
  [...rows, ...columns].filter((unknown) => unknown !== NONE);

function isOdd(bits: number): boolean {
  let odd = false;
  for (; bits !== 0; bits &= bits - 1) odd = !odd;
  return odd;
}

/**
 * Y = det A / det A′, with A′ the matrix for a shorted port, by expansion in minors and without division.
 * The terms of A are added one by one. Each has rank one, so a minor grows only by that term times a
 * smaller minor. Once an unknown has all its terms, only the minors that hold it are needed.
 */
export function expandMinors(system: System, budget: Budget): Fraction {
  const termsAt = Array.from({ length: system.size }, () => new Set<ExactTerm>());
  for (const term of system.terms) for (const unknown of unknownsOf(term)) termsAt[unknown].add(term);
  const bitOf = new Map([[system.port, 1]]);
  let minors = new Map([[0, ONE]]);

  function open(unknown: number): void {
    if (bitOf.has(unknown)) return;
    const used = [...bitOf.values()].reduce((all, bit) => all | bit);
    const bit = ~used & (used + 1);
    budget.spend(bit < SPAN ? 1 : Infinity);
    bitOf.set(unknown, bit);
  }

  function include(term: ExactTerm): void {
    const next = new Map<number, Polynomial>();
    for (const [key, minor] of minors) next.set(key, budget.multiply(minor, term.denominator));
    for (const [key, minor] of minors) {
      const [rows, columns] = [Math.floor(key / SPAN), key % SPAN];
      let product: Polynomial | undefined;
      for (let corner = 0; corner < 4; corner++) {
        const row = bitOf.get(term.rows[corner >> 1]);
        const column = bitOf.get(term.columns[corner & 1]);
        if (!row || !column || rows & row || columns & column) continue;
        product ??= budget.multiply(minor, term.numerator);
        const flips = (isOdd(rows & (row - 1)) !== isOdd(columns & (column - 1))) !== (corner % 3 !== 0);
        const target = key + row * SPAN + column;
        const total = add(next.get(target) ?? ZERO, flips ? negate(product) : product);
        budget.spend(10 + total.keys.length / 2);
        next.set(target, total);
      }
    }
    minors = next;
    for (const unknown of unknownsOf(term)) termsAt[unknown].delete(term);
  }

  function close(unknown: number): void {
    const bit = bitOf.get(unknown) ?? 0;
    const next = new Map<number, Polynomial>();
    for (const [key, minor] of minors) {
      const [rows, columns] = [Math.floor(key / SPAN), key % SPAN];
      if (!(rows & columns & bit) || isZero(minor)) continue;
      next.set(key - bit * SPAN - bit, isOdd((rows ^ columns) & (bit - 1)) ? negate(minor) : minor);
    }
    minors = next;
    bitOf.delete(unknown);
  }

  const waiting = new Set([...termsAt.keys()].filter((unknown) => unknown !== system.port));
  const newlyOpened = (unknown: number): number =>
    new Set([unknown, ...[...termsAt[unknown]].flatMap(unknownsOf)].filter((each) => !bitOf.has(each))).size;
  while (waiting.size > 0) {
    const halfDone = [...bitOf.keys()].filter((unknown) => unknown !== system.port);
    const next = (halfDone.length > 0 ? halfDone : [...waiting]).reduce((a, b) =>
      newlyOpened(b) < newlyOpened(a) ? b : a,
    );
    open(next);
    for (const term of [...termsAt[next]]) {
      unknownsOf(term).forEach(open);
      include(term);
    }
    close(next);
    waiting.delete(next);
  }
  [...termsAt[system.port]].forEach(include);
  return {
    numerator: budget.checked(minors.get(SPAN + 1) ?? ZERO),
    denominator: budget.checked(minors.get(0) ?? ZERO),
  };
}
