// Sets of complex numbers. Each operation's result holds every value that the operands can give.
import type { Complex } from "@cpckit/core";

/** All within `radius` of a centre. An infinite radius is the whole plane. */
export interface Disk {
  readonly re: number;
  readonly im: number;
  readonly radius: number;
}

export const disk = (re: number, im: number, radius = 0): Disk => ({ re, im, radius });
export const [ZERO, ONE] = [disk(0, 0), disk(1, 0)];
const EVERYTHING = disk(0, 0, Infinity);

export const centreSize = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);
export const isZero = ({ re, im, radius }: Disk): boolean => re === 0 && im === 0 && radius === 0;
export const plus = (a: Disk, b: Disk): Disk => disk(a.re + b.re, a.im + b.im, a.radius + b.radius);
export const minus = (a: Disk, b: Disk): Disk => disk(a.re - b.re, a.im - b.im, a.radius + b.radius);

export function times(a: Disk, b: Disk): Disk {
  const radius = centreSize(a) * b.radius + (centreSize(b) + b.radius) * a.radius;
  return radius < Infinity ? disk(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, radius) : EVERYTHING;
}

/** 1/z, which maps a disk that leaves out zero onto a disk exactly. */
export function inverse({ re, im, radius }: Disk): Disk {
  const power = re * re + im * im - radius * radius;
  return power > 0 ? disk(re / power, -im / power, radius / power) : EVERYTHING;
}

/** δ/(1 + tδ) for |δ| ≤ `radius`. It is 1/(t + 1/δ), the inverse of all that lies outside a disk around t. */
export function feedback({ re, im, radius: spread }: Disk, radius: number): Disk {
  const outside = 1 / radius - spread;
  const power = outside * outside - re * re - im * im;
  return outside > 0 && power > 0 ? disk(-re / power, im / power, outside / power) : EVERYTHING;
}

/** All to the right of `left`, between two heights. */
export interface Strip {
  readonly left: number;
  readonly bottom: number;
  readonly top: number;
}

/** δ/(1 + tδ) for δ in a strip. It is y − y²/(y + δ) with y = 1/t, and y + δ stays in a half-plane that leaves out zero. */
export function feedbackOfStrip(t: Disk, { left, bottom, top }: Strip): Disk {
  const y = inverse(t);
  const nearest = disk(Math.max(0, y.re + left), Math.min(y.im + top, Math.max(y.im + bottom, 0)));
  const distance = centreSize(nearest) - y.radius;
  if (!(distance > 0)) return EVERYTHING;
  const scale = 1 / (2 * distance * centreSize(nearest));
  return minus(y, times(times(y, y), disk(scale * nearest.re, -scale * nearest.im, 1 / (2 * distance))));
}

/** The conjugate of z/|z|. */
export function turnedBack(z: Disk): Disk {
  const size = centreSize(z);
  if (!(z.radius < size)) return disk(0, 0, 1);
  const cosine = Math.sqrt(1 - (z.radius / size) ** 2);
  return disk((cosine * z.re) / size, (-cosine * z.im) / size, z.radius / size);
}

/** The sizes from `low` to `high` at the angles within `spread` of `angle`. A product of sectors is one exactly. */
export interface Sector {
  readonly low: number;
  readonly high: number;
  readonly angle: number;
  readonly spread: number;
}

export function sectorOf(z: Disk): Sector {
  const size = centreSize(z);
  const spread = z.radius < size ? Math.asin(z.radius / size) : Math.PI;
  return { low: Math.max(0, size - z.radius), high: size + z.radius, angle: Math.atan2(z.im, z.re), spread };
}

/** The lowest and the highest real part of a product. */
export function realOfProduct(factors: readonly Sector[]): [low: number, high: number] {
  let low = 1;
  let high = 1;
  let angle = 0;
  let spread = 0;
  for (const factor of factors) {
    if (factor.high === 0) return [0, 0];
    low *= factor.low;
    high *= factor.high;
    angle += factor.angle;
    spread += factor.spread;
  }
  const offAxis = Math.abs(angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI)));
  const least = Math.cos(Math.min(Math.PI, offAxis + spread));
  const most = Math.cos(Math.max(0, offAxis - spread));
  return [least * (least < 0 ? high : low), most * (most > 0 ? high : low)];
}
