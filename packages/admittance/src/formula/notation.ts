import { abs, tenTo } from "../exact/integers.js";
import { byPowerOfS, exponentsOf, timesMonomial, type Polynomial } from "../exact/polynomial.js";
import type { Rational } from "../exact/radicals.js";
import type { Layout, Variable } from "../exact/system.js";

/** How integer polynomials are written as decimals: a term in sᵖ is scaled by factor · 10^(shift − p·slope). */
export interface Notation {
  readonly layout: Layout;
  readonly factor: bigint;
  readonly shift: number;
  readonly slope: number;
  /** The variable is written as (s/10^unit), where plain coefficients would leave the range of a double. */
  readonly unit: number;
  /** Write every coefficient as a whole number in full. */
  readonly integers?: boolean;
}

const digitsOf = (value: bigint): number => abs(value).toString().length;

/** The notations worth trying for a fraction, the most natural first. */
export function notationsFor({ numerator, denominator, layout }: Rational): Notation[] {
  const variables = layout.variables.length;
  const powerOf = (key: bigint): number => exponentsOf(key, variables)[variables];
  const sizeOf = ({ keys, coefficients }: Polynomial, index: number): number =>
    digitsOf(coefficients[index]) - 1 - layout.decades * powerOf(keys[index]);
  const longer =
    powerOf(numerator.keys.at(-1) ?? 0n) > powerOf(denominator.keys.at(-1) ?? 0n) ? numerator : denominator;
  const top = longer.keys.length - 1;
  const rise = sizeOf(longer, top) - sizeOf(longer, 0);
  const unit =
    Math.abs(rise) > 100
      ? -Math.round(rise / (powerOf(longer.keys[top]) - powerOf(longer.keys[0]) || Infinity))
      : 0;
  const slope = layout.decades - unit;
  const base = { layout, slope, unit, factor: 1n };

  // Where a first coefficient is made of twos and fives, it can be 1 and all else stay exact decimals.
  const withUnitFirst = [denominator, numerator].flatMap(({ keys, coefficients }) => {
    if (keys.length === 0) return [];
    const tens = 4 * digitsOf(coefficients[0]);
    const whole = tenTo(tens);
    if (whole % coefficients[0] !== 0n) return [];
    const digits = abs(whole / coefficients[0]).toString();
    const short = digits.replace(/0+$/, "");
    return {
      ...base,
      factor: BigInt(short),
      shift: digits.length - short.length - tens + slope * powerOf(keys[0]),
    };
  });
  const nearOne = {
    ...base,
    shift: 1 - digitsOf(denominator.coefficients[0]) + slope * powerOf(denominator.keys[0]),
  };
  return [...withUnitFirst, nearOne, { ...base, shift: 0 }];
}

/** Whole numbers only, for readers that would round a decimal. */
export function integerNotation({ numerator, denominator, layout }: Rational): Notation {
  const degree = Math.max(
    ...[numerator, denominator].map((each) => byPowerOfS(each, layout.variables.length).length),
  );
  return {
    layout,
    factor: 1n,
    shift: Math.max(layout.decades, 0) * degree,
    slope: layout.decades,
    unit: 0,
    integers: true,
  };
}

/** The coefficient of each power of s, by rising power, each as a list of signed terms from the highest down. */
export function writeCoefficients(polynomial: Polynomial, notation: Notation): string[][] {
  const { variables } = notation.layout;
  const names = nameWriter(variables);
  return byPowerOfS(timesMonomial(polynomial, notation.factor, 0n), variables.length).map(
    ({ keys, coefficients }, power) => {
      const terms: string[] = [];
      let [last, number] = [0n, ""];
      for (let index = keys.length - 1; index >= 0; index--) {
        if (coefficients[index] !== last)
          number = writeDecimal(
            (last = coefficients[index]),
            notation.shift - notation.slope * power,
            notation.integers,
          );
        terms.push(product(number, names(keys[index])));
      }
      return terms;
    },
  );
}

/** Each power of `variable` with its coefficient, as signed terms by rising power; "" where it is zero. */
export function writePowers(coefficients: readonly string[][], variable: string, unit: number): string[] {
  return coefficients.map((terms, power) => {
    if (terms.length === 0 || power === 0) return sum(terms);
    const raised = raise(unit === 0 ? variable : `(${variable}/1e${unit})`, power);
    return terms.length === 1 ? product(terms[0], raised) : `(${sum(terms)})*${raised}`;
  });
}

export function sum(terms: readonly string[]): string {
  const present = terms.filter((term) => term !== "");
  const text = present.join(" + ");
  return present.some((term) => term[0] === "-") ? text.replaceAll(" + -", " - ") : text;
}

/** Whether a text has any of `operators` outside its brackets, a leading sign and exponents aside. */
export function hasOperator(text: string, operators: string): boolean {
  for (let [at, depth] = [1, Number(text[0] === "(")]; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")") depth--;
    else if (depth === 0 && operators.includes(text[at])) return true;
  }
  return false;
}

/** Sums are the only texts with a space outside their brackets. */
export const bracketed = (text: string, operators = " "): string =>
  hasOperator(text, operators) ? `(${text})` : text;

export function product(a: string, b: string): string {
  if (b === "" || b === "1") return a;
  if (a === "1" || a === "-1") return a.slice(0, -1) + b;
  return `${a}*${b}`;
}

export function quotient(numerator: string, denominator: string): string {
  if (numerator === "" || denominator === "1") return numerator || "0";
  return `${bracketed(numerator)}/${bracketed(denominator, " */")}`;
}

export const raise = (base: string, power: number): string => (power === 1 ? base : `${base}^${power}`);

function writeDecimal(mantissa: bigint, exponent: number, asInteger = false): string {
  if (asInteger) return `${mantissa}${"0".repeat(exponent)}`;
  const all = abs(mantissa).toString();
  let length = all.length;
  while (all[length - 1] === "0") length--;
  const [sign, digits, point] = [mantissa < 0n ? "-" : "", all.slice(0, length), all.length + exponent];
  if (point > 7 || point < -3)
    return `${sign}${digits[0]}${length > 1 ? "." : ""}${digits.slice(1)}e${point - 1}`;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return (
    sign + (point >= length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

/** Writes a key's variables. Long formulas repeat the same few runs of them, so each run is written once. */
function nameWriter(variables: readonly Variable[]): (key: bigint) => string {
  const RUN = 6;
  const runs = Array.from({ length: Math.ceil(variables.length / RUN) }, () => new Map<string, string>());
  const hasRoots = variables.some((variable) => "radicand" in variable || variable.isRoot);
  function write(exponents: readonly number[], first: number): string {
    const factors: string[] = [];
    const roots: string[] = [];
    for (let field = exponents.length - 2; field >= 0; field--) {
      const variable = variables[first + field];
      if (exponents[field] === 0) continue;
      const [name, isRoot] =
        "radicand" in variable ? [String(variable.radicand), true] : [variable.name, variable.isRoot];
      const power = isRoot ? exponents[field] >> 1 : exponents[field];
      if (power > 0) factors.push(raise(name, power));
      if (isRoot && exponents[field] % 2 === 1) roots.push(name);
    }
    return [...factors, ...(roots.length > 0 ? [`sqrt(${roots.join("*")})`] : [])].join("*");
  }
  if (hasRoots) return (key) => write(exponentsOf(key, variables.length), 0);
  return (key) => {
    const digits = key.toString(16).padStart(2 * RUN * runs.length, "0");
    let text = "";
    for (let run = runs.length - 1, at = 0; run >= 0; run--, at += 2 * RUN) {
      const code = digits.slice(at, at + 2 * RUN);
      let names = runs[run].get(code);
      if (names === undefined)
        runs[run].set(code, (names = write(exponentsOf(BigInt(`0x${code}`), RUN), run * RUN)));
      if (names !== "") text = text === "" ? names : `${text}*${names}`;
    }
    return text;
  };
}
