import { bitLength } from "../exact/integers.js";
import {
  add,
  FIELD_BITS,
  filterTerms,
  isZero,
  multiply,
  negate,
  type Polynomial,
} from "../exact/polynomial.js";
import { mergeRadicals, type Rational } from "../exact/radicals.js";
import { lowestTerms } from "../exact/solve.js";
import {
  bracketed,
  hasOperator,
  integerNotation,
  notationsFor,
  product,
  quotient,
  raise,
  sum,
  writeCoefficients,
  writePowers,
  type Notation,
} from "./notation.js";

/** Y in `s`, and G and B in `omega`. */
export interface FormulaText {
  readonly admittance: string;
  readonly conductance: string;
  readonly susceptance: string;
}

/** Past this many products of terms, the expanded G and B are not worth computing: they are the longer form. */
const MOST_PRODUCTS = 20_000;

export function chooseNotation(rational: Rational, integers = false): Notation {
  if (integers) return integerNotation(rational);
  const notations = notationsFor(rational);
  if (rational.numerator.keys.length + rational.denominator.keys.length > 40) return notations[0];
  // The first is how a person would write it, so another must be clearly shorter to win.
  const lengths = notations.map(
    (notation, index) => writeFraction(rational, notation, "s").length + (index > 0 ? 3 : 0),
  );
  return notations[lengths.indexOf(Math.min(...lengths))];
}

const descending = (coefficients: readonly string[][], variable: string, unit: number): string =>
  sum(writePowers(coefficients, variable, unit).reverse());

function writeFraction({ numerator, denominator }: Rational, notation: Notation, variable: string): string {
  const [above, below] = [numerator, denominator].map((each) =>
    descending(writeCoefficients(each, notation), variable, notation.unit),
  );
  return quotient(above, below);
}

/** With N(jω) = a + jb and D(jω) = c + jd: G = (ac + bd)/(c² + d²) and B = (bc − ad)/(c² + d²). */
export function writeFormulas(rational: Rational, integers = false): FormulaText {
  const notation = chooseNotation(rational, integers);
  const [above, below] = [rational.numerator, rational.denominator].map((each) =>
    writeCoefficients(each, notation),
  );
  const admittance = quotient(descending(above, "s", notation.unit), descending(below, "s", notation.unit));

  const [a, b] = writeParts(above, notation.unit);
  const [c, d] = writeParts(below, notation.unit);
  const times = (x: string, y: string): string => (x && y ? tidyProduct(x, y) : "");
  const square = (x: string): string =>
    x === "" || x === "1" ? x : `${/^[\w.]+$/.test(x) ? x : `(${x})`}^2`;
  const size = sum([square(c), square(d)]);
  let factored = [
    quotient(sum([times(a, c), times(b, d)]), size),
    quotient(sum([times(b, c), negated(times(a, d))]), size),
  ];
  if (d === "") factored = [quotient(a, c), quotient(b, c)];
  else if (c === "") factored = [quotient(b, d), quotient(negated(a), d)];

  const [conductance, susceptance] = expand(rational).map((expanded, index) => {
    const text = expanded && writeFraction(expanded, chooseNotation(expanded, integers), "omega");
    return text !== undefined && text.length <= factored[index].length ? text : factored[index];
  });
  return { admittance, conductance, susceptance };
}

function negated(text: string): string {
  if (text === "") return text;
  if (hasOperator(text, " ")) return `-(${text})`;
  return text[0] === "-" ? text.slice(1) : `-${text}`;
}

function tidyProduct(x: string, y: string): string {
  if (!/[ (]/.test(x + y)) return monomialProduct(x, y);
  const [left, right] = [bracketed(x), bracketed(y)];
  return right[0] === "-" ? negated(product(left, right.slice(1))) : product(left, right);
}

/** C1*omega times R1*C1*omega is C1^2*R1*omega^2. */
function monomialProduct(x: string, y: string): string {
  const powers = new Map<string, number>();
  for (const factor of [x, y].flatMap((text) => text.replace(/^-/, "").split("*"))) {
    const [base, power = "1"] = factor.split("^");
    if (base !== "1") powers.set(base, (powers.get(base) ?? 0) + Number(power));
  }
  const rank = (base: string): number => (base === "omega" ? 1 : /^\d/.test(base) ? -1 : 0);
  const factors = [...powers]
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([base, power]) => raise(base, power));
  return `${(x[0] === "-") !== (y[0] === "-") ? "-" : ""}${factors.join("*") || "1"}`;
}

/** The real and imaginary part at s = jω, from the terms that were written for s. */
function writeParts(coefficients: readonly string[][], unit: number): string[] {
  const powers = writePowers(coefficients, "omega", unit).map((text, power) =>
    power % 4 < 2 ? text : negated(text),
  );
  return [0, 1].map((parity) => {
    const rising = powers.filter((text, power) => power % 2 === parity && text !== "");
    return sum(rising.at(-1)?.startsWith("-") ? rising : rising.reverse());
  });
}

function expand({ numerator, denominator, layout }: Rational): (Rational | undefined)[] {
  const words = 1 + bitLength(denominator.coefficients[denominator.keys.length >> 1]) / 1000;
  if ((numerator.keys.length + denominator.keys.length) * denominator.keys.length * words > 2 * MOST_PRODUCTS)
    return [undefined, undefined];
  const shift = BigInt(FIELD_BITS * layout.variables.length);
  const part = (whole: Polynomial, parity: bigint): Polynomial =>
    add(
      filterTerms(whole, (key) => (key >> shift) % 4n === parity),
      negate(filterTerms(whole, (key) => (key >> shift) % 4n === parity + 2n)),
    );
  const [a, b, c, d] = [
    part(numerator, 0n),
    part(numerator, 1n),
    part(denominator, 0n),
    part(denominator, 1n),
  ];
  let [tops, bottom] = isZero(d) ? [[a, b], c] : [[b, negate(a)], d];
  if (!isZero(c) && !isZero(d)) {
    tops = [add(multiply(a, c), multiply(b, d)), add(multiply(b, c), negate(multiply(a, d)))];
    bottom = add(multiply(c, c), multiply(d, d));
  }
  return tops.map((top) => lowestTerms(mergeRadicals({ numerator: top, denominator: bottom, layout })));
}
