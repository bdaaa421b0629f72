import { complex, type Complex } from "@cpckit/core";

/** Complex numbers, each as its real and its imaginary part. */
export type Flat = number[];

export function zeros(count: number): Flat {
  const flat: Flat = [];
  // A negative zero makes it an array of doubles from the start.
  for (let at = 0; at < 2 * count; at++) flat.push(-0);
  return flat;
}

export const valueIn = (flat: Flat, at: number): Complex => complex(flat[2 * at], flat[2 * at + 1]);
export const sizeIn = (flat: Flat, at: number): number =>
  Math.sqrt(flat[2 * at] ** 2 + flat[2 * at + 1] ** 2);

export function addTo(flat: Flat, at: number, { re, im }: Complex, factor = 1): void {
  flat[2 * at] += factor * re;
  flat[2 * at + 1] += factor * im;
}

export function multiplyAt(flat: Flat, at: number, re: number, im: number): void {
  const real = flat[2 * at];
  flat[2 * at] = real * re - flat[2 * at + 1] * im;
  flat[2 * at + 1] = real * im + flat[2 * at + 1] * re;
}

/** into[at] −= a[one]·b[other]. */
export function lessProduct(into: Flat, at: number, a: Flat, one: number, b: Flat, other: number): void {
  into[2 * at] -= a[2 * one] * b[2 * other] - a[2 * one + 1] * b[2 * other + 1];
  into[2 * at + 1] -= a[2 * one] * b[2 * other + 1] + a[2 * one + 1] * b[2 * other];
}

/** |z|². */
export const squareOf = ({ re, im }: Complex): number => re * re + im * im;
