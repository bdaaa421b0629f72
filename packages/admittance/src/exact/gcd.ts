import { abs } from "./integers.js";
import {
  add,
  content,
  divideByInteger,
  divideExactly,
  exponentsOf,
  isZero,
  mapTerms,
  monomial,
  timesMonomial,
  unitKey,
  ZERO,
  type Polynomial,
} from "./polynomial.js";

/**
 * The greatest common divisor of polynomials in the given fields, by the heuristic of Char, Geddes and
 * Gonnet: put a large integer for one variable, recurse, and read the answer off the result's digits.
 * Division confirms each answer.
 */
export function polynomialGcd(
  a: Polynomial,
  b: Polynomial,
  fields: readonly number[],
  variables: number,
): Polynomial {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  const common = content(a, b);
  if (fields.length === 0) return monomial(common);
  const [field, ...rest] = fields;
  const pair = [a, b].map((each) => divideByInteger(each, common));
  const heights = pair.map(({ coefficients }) =>
    coefficients.reduce((most, each) => (abs(each) > most ? abs(each) : most), 0n),
  );
  for (
    let point = 2n * (heights[0] < heights[1] ? heights[0] : heights[1]) + 29n;
    ;
    point = (point * 73794n) / 27011n
  ) {
    const powers = [1n];
    const [first, second] = pair.map((each) =>
      mapTerms(each, (coefficient, key) => {
        const exponent = exponentsOf(key, variables)[field];
        while (powers.length <= exponent) powers.push(powers[powers.length - 1] * point);
        return monomial(coefficient * powers[exponent], key - unitKey(field) * BigInt(exponent));
      }),
    );
    const guess = fromDigits(polynomialGcd(first, second, rest, variables), point, field);
    if (isZero(guess)) continue;
    const primitive = divideByInteger(guess, content(guess));
    if (pair.every((each) => divideExactly(each, primitive, variables)))
      return timesMonomial(primitive, common, 0n);
  }
}

/** Each coefficient's digits to the base `point`, taken around zero, become the coefficients of a variable. */
function fromDigits(image: Polynomial, point: bigint, field: number): Polynomial {
  return mapTerms(image, (coefficient, key) => {
    let result = ZERO;
    for (; coefficient !== 0n; key += unitKey(field)) {
      let digit = coefficient % point;
      if (2n * abs(digit) > point) digit -= digit > 0n ? point : -point;
      result = add(result, monomial(digit, key));
      coefficient = (coefficient - digit) / point;
    }
    return result;
  });
}
