import type nerdamer from "nerdamer";

export interface NerdamerFormula {
  readonly expression: nerdamer.Expression;
  /** Each symbol's name in the expression. Those that nerdamer reserves, such as `E`, get a `_` behind them. */
  readonly names: Readonly<Record<string, string>>;
  /** The nerdamer that made the expression, with its algebra, calculus and solvers loaded, and its precision raised. */
  readonly nerdamer: typeof nerdamer;
}

const DECIMAL_PLACES = 300;

/** `text` must have whole coefficients: nerdamer turns a decimal into a nearby fraction, and 4.7e-21 into 0. */
export async function toNerdamer(text: string, symbols: readonly string[]): Promise<NerdamerFormula> {
  const { default: library } = await import("nerdamer");
  await import("nerdamer/Solve.js");
  // Its `evaluate` keeps this many decimal places, and the usual 21 turn a product of picofarads into 0.
  (library.set as (setting: string, value: unknown) => unknown)("PRECISION", DECIMAL_PLACES);
  const reserved = new Set(["E", "e", "i", "pi", ...String(library.reserved()).split(/[\s,]+/)]);
  const taken = new Set(symbols);
  const names = new Map(
    symbols.map((symbol) => {
      let name = symbol;
      if (reserved.has(name))
        do name += "_";
        while (taken.has(name));
      taken.add(name);
      return [symbol, name];
    }),
  );
  const expression = library(text.replace(/[A-Za-z_]\w*/g, (word) => names.get(word) ?? word));
  return { expression, names: Object.fromEntries(names), nerdamer: library };
}
