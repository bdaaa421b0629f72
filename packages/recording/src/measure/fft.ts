export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Xₙ = Σ xₖ e^(−j2πnk/N) of real values, padded with zeros to `size`, a power of two. */
export function fft(values: Float64Array, size = values.length): ComplexArray {
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  for (let at = 0, reversed = 0; at < values.length; at++) {
    re[reversed] = values[at];
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  const [cosines, sines] = twiddlesFor(size);
  for (let half = 1; half < size; half *= 2) butterflies(re, im, half, cosines, sines);
  return { re, im };
}

/** Every fit of a size needs the same ones, three times over. */
const twiddles = new Map<number, readonly [cosines: Float64Array, sines: Float64Array]>();

function twiddlesFor(size: number): readonly [Float64Array, Float64Array] {
  const known = twiddles.get(size);
  if (known) return known;
  const [cosines, sines] = [new Float64Array(size / 2), new Float64Array(size / 2)];
  for (let at = 0; at < size / 2; at++) {
    cosines[at] = Math.cos((2 * Math.PI * at) / size);
    sines[at] = -Math.sin((2 * Math.PI * at) / size);
  }
  twiddles.set(size, [cosines, sines]);
  return [cosines, sines];
}

function butterflies(
  re: Float64Array,
  im: Float64Array,
  half: number,
  cosines: Float64Array,
  sines: Float64Array,
): void {
  const stride = cosines.length / half;
  for (let start = 0; start < re.length; start += 2 * half) {
    for (let low = start, turn = 0; low < start + half; low++, turn += stride) {
      const high = low + half;
      const turnedRe = re[high] * cosines[turn] - im[high] * sines[turn];
      const turnedIm = re[high] * sines[turn] + im[high] * cosines[turn];
      re[high] = re[low] - turnedRe;
      im[high] = im[low] - turnedIm;
      re[low] += turnedRe;
      im[low] += turnedIm;
    }
  }
}

export const powerOfTwo = (least: number): number => 2 ** Math.ceil(Math.log2(least));
