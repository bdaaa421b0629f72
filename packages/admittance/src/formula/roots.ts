import { complex, divide, magnitude, scale, type Complex } from "@cpckit/core";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { evaluateExactly, toWide, type Wide } from "./precise.js";

const ACCURACY = 1e-13;
const MOST_ROUNDS = 200;
/** The largest companion matrix, and the most bits by which its roots may differ in size. */
const GROUP = 8;
const GROUP_BITS = 10;

/**
 * The roots of an integer polynomial, by size and then imaginary part; `undefined` if they do not settle.
 * A ladder's polynomial is far too ill-conditioned for doubles, so eigenvalues only give the start. Each
 * round evaluates p exactly at the estimates, and improves them on the secular equation of those values.
 */
export function findRoots(polynomial: readonly bigint[]): Complex[] | undefined {
  const zeros = Math.max(
    0,
    polynomial.findIndex((coefficient) => coefficient !== 0n),
  );
  const coefficients = polynomial.slice(
    zeros,
    polynomial.findLastIndex((coefficient) => coefficient !== 0n) + 1,
  );
  const sizes = coefficients.map((coefficient) => toWide(coefficient, 0n, 0));
  let estimates = firstEstimates(sizes);
  const values = new Map<Complex, Wide>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const corrections = estimates.map((z) => {
      const value = values.get(z) ?? evaluateExactly(coefficients, z);
      values.set(z, value);
      return weierstrass(z, value, estimates, sizes[sizes.length - 1]);
    });
    if (corrections.every((w, index) => magnitude(w) <= ACCURACY * magnitude(estimates[index]))) {
      const polished = estimates.map((z, index) =>
        complex(z.re - corrections[index].re, z.im - corrections[index].im),
      );
      return [...Array.from({ length: zeros }, () => complex(0)), ...tidy(polished)];
    }
    estimates = solveSecular(estimates, corrections);
  }
  return undefined;
}

/** Splits the polynomial along its Newton polygon into pieces whose roots are of one size, and scales each. */
function firstEstimates(coefficients: readonly Wide[]): Complex[] {
  const logs = coefficients.map(({ re, exponent }) => Math.log2(Math.abs(re)) + exponent);
  const slope = (from: number, to: number): number => (logs[from] - logs[to]) / (to - from);
  const hull: number[] = [];
  logs.forEach((log, power) => {
    if (log === -Infinity) return;
    while (
      hull.length > 1 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) >= slope(hull[hull.length - 1], power)
    )
      hull.pop();
    hull.push(power);
  });
  const estimates: Complex[] = [];
  for (let first = 0, last = 1; last < hull.length; first = last++) {
    const fits = (next: number): boolean =>
      hull[next] - hull[first] <= GROUP &&
      slope(hull[next - 1], hull[next]) - slope(hull[first], hull[first + 1]) < GROUP_BITS;
    while (last + 1 < hull.length && fits(last + 1)) last++;
    const [from, to] = [hull[first], hull[last]];
    const radius = slope(from, to);
    const companion = Matrix.zeros(to - from, to - from);
    for (let row = 0; row < to - from; row++) {
      if (row > 0) companion.set(row, row - 1, 1);
      const sign = Math.sign(coefficients[from + row].re * coefficients[to].re);
      companion.set(row, to - from - 1, -sign * 2 ** (logs[from + row] - logs[from] + row * radius));
    }
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
    realEigenvalues.forEach((re, index) => {
      // A slight turn keeps estimates apart and off the real axis, which the iteration could not leave.
      const [im, turn] = [imaginaryEigenvalues[index], 1e-3 * (1 + estimates.length / coefficients.length)];
      estimates.push(scale(complex(re - turn * im, im + turn * re), 2 ** radius));
    });
  }
  return estimates;
}

/** w = p(z) / (aₙ Π(z − zⱼ)) over the other estimates. A root lies within n·|w| of z. */
function weierstrass(z: Complex, value: Wide, estimates: readonly Complex[], leading: Wide): Complex {
  let { re, im, exponent } = leading;
  for (const other of estimates) {
    if (other === z) continue;
    const next = re * (z.re - other.re) - im * (z.im - other.im);
    im = re * (z.im - other.im) + im * (z.re - other.re);
    re = next;
    const size = Math.abs(re) + Math.abs(im);
    if (size < 1e100 && size > 1e-100) continue;
    const bits = Math.round(Math.log2(size));
    [re, im, exponent] = [re / 2 ** bits, im / 2 ** bits, exponent + bits];
  }
  return magnitude(value) === 0
    ? complex(0)
    : scale(divide(value, complex(re, im)), 2 ** Math.min(value.exponent - exponent, 600));
}

/** Aberth's iteration on 1 + Σ wⱼ/(x − zⱼ), which has the polynomial's roots and is better conditioned. */
function solveSecular(nodes: readonly Complex[], weights: readonly Complex[]): Complex[] {
  const count = nodes.length;
  const [zRe, zIm, wRe, wIm] = [nodes, weights].flatMap((each) => [
    Float64Array.from(each, ({ re }) => re),
    Float64Array.from(each, ({ im }) => im),
  ]);
  const [xRe, xIm] = [zRe.slice(), zIm.slice()];

  /** Moves one root, and says whether it still needs moving. */
  function step(index: number): boolean {
    const re = xRe[index];
    const im = xIm[index];
    let [sumRe, sumIm, slopeRe, slopeIm, pullRe, pullIm, spread] = [1, 0, 0, 0, 0, 0, 1];
    for (let other = 0; other < count; other++) {
      if (other === index) continue;
      const toNode = 1 / ((re - zRe[other]) ** 2 + (im - zIm[other]) ** 2);
      const toRoot = 1 / ((re - xRe[other]) ** 2 + (im - xIm[other]) ** 2);
      const inverseRe = (re - zRe[other]) * toNode;
      const inverseIm = (zIm[other] - im) * toNode;
      const termRe = wRe[other] * inverseRe - wIm[other] * inverseIm;
      const termIm = wRe[other] * inverseIm + wIm[other] * inverseRe;
      sumRe += termRe;
      sumIm += termIm;
      spread += Math.abs(termRe) + Math.abs(termIm);
      slopeRe -= termRe * inverseRe - termIm * inverseIm;
      slopeIm -= termRe * inverseIm + termIm * inverseRe;
      pullRe += inverseRe - (re - xRe[other]) * toRoot;
      pullIm += inverseIm - (xIm[other] - im) * toRoot;
    }
    // The root's own node is multiplied out, so that nothing is singular where the root starts.
    const [dRe, dIm] = [re - zRe[index], im - zIm[index]];
    const value = complex(dRe * sumRe - dIm * sumIm + wRe[index], dRe * sumIm + dIm * sumRe + wIm[index]);
    if (Math.abs(value.re) + Math.abs(value.im) <= 1e-15 * spread * (Math.abs(dRe) + Math.abs(dIm)))
      return false;
    const ratio = divide(
      complex(sumRe + dRe * slopeRe - dIm * slopeIm, sumIm + dRe * slopeIm + dIm * slopeRe),
      value,
    );
    const move = divide(complex(1), complex(ratio.re + pullRe, ratio.im + pullIm));
    if (!(Math.abs(move.re) + Math.abs(move.im) > 4e-16 * (Math.abs(re) + Math.abs(im)))) return false;
    xRe[index] -= move.re;
    xIm[index] -= move.im;
    return true;
  }

  let moving = [...nodes.keys()];
  for (let sweep = 0; sweep < 100 && moving.length > 0; sweep++) moving = moving.filter(step);
  const taken = new Set<string>();
  return nodes.map((node, index) => {
    let [re, im] = [xRe[index], xIm[index]];
    // The estimates of a multiple root must not meet.
    while (taken.has(`${re} ${im}`)) [re, im] = [re - 2e-15 * im, im + 2e-15 * re + Number.MIN_VALUE];
    taken.add(`${re} ${im}`);
    return re === node.re && im === node.im ? node : complex(re, im);
  });
}

/** Makes real roots real and pairs exact mirror images. */
function tidy(roots: readonly Complex[]): Complex[] {
  const snapped = roots.map((z) =>
    complex(
      Math.abs(z.re) < 1e-15 * magnitude(z) ? 0 : z.re,
      Math.abs(z.im) < 1e-11 * magnitude(z) ? 0 : z.im,
    ),
  );
  const mirrored = snapped.flatMap((z) => (z.im > 0 ? [z, complex(z.re, -z.im)] : z.im === 0 ? [z] : []));
  return (mirrored.length === roots.length ? mirrored : snapped).sort(
    (a, b) => magnitude(a) - magnitude(b) || a.im - b.im,
  );
}
