/** Adding and subtracting this rounds a double to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/** Arithmetic modulo a prime near 2²⁶. Residues lie around zero, so their products are exact in doubles. */
export class Field {
  readonly reciprocal: number;
  private readonly modulus: bigint;
  private seed = 1;

  constructor(readonly prime: number) {
    this.reciprocal = 1 / prime;
    this.modulus = BigInt(prime);
  }

  reduce(value: number): number {
    return value - (value * this.reciprocal + ROUNDER - ROUNDER) * this.prime;
  }

  of(value: bigint): number {
    return this.reduce(Number(value % this.modulus));
  }

  /** Residues that have nothing to do with any circuit, and are the same in every run. */
  arbitrary(): number {
    this.seed = (this.seed * 48271 + this.prime) % 2147483647;
    return this.reduce(this.seed);
  }

  power(base: number, exponent: number): number {
    let result = 1;
    for (; exponent > 0; exponent >>= 1, base = this.reduce(base * base)) {
      if (exponent & 1) result = this.reduce(result * base);
    }
    return result;
  }

  /** Zero for zero. */
  invert(value: number): number {
    return this.power(value, this.prime - 2);
  }

  /** Inverts `count` values at the price of one inversion. False if one of them is zero. */
  invertAll(values: Float64Array, start: number, count: number, inverses: Float64Array): boolean {
    let product = 1;
    for (let index = 0; index < count; index++) {
      inverses[index] = product;
      product = this.reduce(product * values[start + index]);
    }
    let inverse = this.invert(product);
    for (let index = count - 1; index >= 0; index--) {
      inverses[index] = this.reduce(inverses[index] * inverse);
      inverse = this.reduce(inverse * values[start + index]);
    }
    return product !== 0;
  }
}

export function* fields(): Generator<Field, never> {
  for (let candidate = 2 ** 26 - 1; ; candidate -= 2) {
    let divisor = 3;
    while (divisor < 8192 && candidate % divisor !== 0) divisor += 2;
    if (divisor > 8192) yield new Field(candidate);
  }
}
