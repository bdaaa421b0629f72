import { complex, type Complex } from "@cpckit/core";
import { fft, powerOfTwo, type ComplexArray } from "./fft.js";
import { solveToeplitz } from "./toeplitz.js";
import type { Trace } from "./trace.js";
import type { MeasuredSpectrum } from "../types.js";

/** Rms phasors by order from 0, against a cosine that starts with each cycle. */
export interface Fitted {
  readonly voltages: readonly Complex[];
  readonly currents: readonly Complex[];
  readonly residual: MeasuredSpectrum["residual"];
}

/**
 * Harmonic least squares over any number of cycles, in constant memory. Each sample is spread over four bins
 * by its phase, with cubic weights, so that one FFT of the bins gives all the sums of the normal equations.
 */
export class HarmonicFit {
  cycles = 0;
  samples = 0;
  /** The rms voltage and current of the cycle that was added last. */
  readonly lastRms = [0, 0];
  private readonly size: number;
  /** Weight, voltage and current of each bin in turn, with one bin before the cycle and two after it. */
  private readonly bins: Float64Array;
  private voltageSquare = 0;
  private currentSquare = 0;
  private product = 0;

  constructor(
    private readonly maxOrder: number,
    private readonly binsPerOrder: number,
  ) {
    this.size = powerOfTwo(binsPerOrder * Math.max(maxOrder, 8));
    this.bins = new Float64Array(3 * (this.size + 3));
  }

  copy(): HarmonicFit {
    return Object.assign(new HarmonicFit(this.maxOrder, this.binsPerOrder), this, {
      bins: this.bins.slice(),
      lastRms: [0, 0],
    });
  }

  /** Each sample weighs as much as the time nearest to it, as far as that lies within the cycle. */
  addCycle(trace: Trace, start: number, end: number): void {
    const { times, voltages, currents, length } = trace;
    const { bins, size } = this;
    const rate = 1 / (end - start);
    let [total, voltageSquare, currentSquare, product] = [0, 0, 0, 0];
    const first = trace.indexAt(start);
    let at = first;
    const lastEdge = trace.end;
    for (let low = Math.max(start, trace.start); at < length && low < end; at++) {
      const edge = at + 1 < length ? 0.5 * (times[at] + times[at + 1]) : lastEdge;
      const high = edge < end ? edge : end;
      if (high <= low) continue;
      const weight = (high - low) * rate;
      low = high;
      const voltage = weight * voltages[at];
      const current = weight * currents[at];
      total += weight;
      voltageSquare += voltage * voltages[at];
      currentSquare += current * currents[at];
      product += voltage * currents[at];
      // A cycle is added, so that the sample before the start has a positive position too.
      const position = ((times[at] - start) * rate + 1) * size;
      const whole = position | 0;
      const x = position - whole;
      const outer = x * (x - 1) * (1 / 6);
      const inner = 0.5 * (x + 1) * (x - 2);
      const bin = 3 * (whole & (size - 1));
      spread(bins, bin, -outer * (x - 2), weight, voltage, current);
      spread(bins, bin + 3, inner * (x - 1), weight, voltage, current);
      spread(bins, bin + 6, -inner * x, weight, voltage, current);
      spread(bins, bin + 9, outer * (x + 1), weight, voltage, current);
    }
    this.cycles++;
    this.samples += trace.indexAt(end) - first;
    this.voltageSquare += voltageSquare;
    this.currentSquare += currentSquare;
    this.product += product;
    this.lastRms[0] = Math.sqrt(voltageSquare / total);
    this.lastRms[1] = Math.sqrt(currentSquare / total);
  }

  /** Orders up to `maxOrder`, or as far as the samples tell them apart. `undefined` if not even the fundamental. */
  solve(samples = this.samples): Fitted | undefined {
    const [weights, ...sums] = [0, 1, 2].map((channel) => {
      const folded = new Float64Array(this.size);
      for (let bin = 0; bin < this.size + 3; bin++)
        folded[(bin - 1) & (this.size - 1)] += this.bins[3 * bin + channel];
      return fft(folded);
    });
    const belowNyquist = Math.floor((samples / this.cycles - 0.5) / 2);
    const top = Math.floor(
      (solveToeplitz(weights, 2 * Math.min(this.maxOrder, Math.max(belowNyquist, 0)) + 1, []).size - 1) / 2,
    );
    if (top < 1) return undefined;
    const centred = ({ re, im }: ComplexArray): ComplexArray => ({
      re: Float64Array.from({ length: 2 * top + 1 }, (_, at) => re.at(at - top) ?? 0),
      im: Float64Array.from({ length: 2 * top + 1 }, (_, at) => im.at(at - top) ?? 0),
    });
    const sides = sums.map(centred);
    const { solutions } = solveToeplitz(weights, 2 * top + 1, sides);
    // The fit is a projection, so what it leaves has the products of the whole less those of the fit.
    const left = (whole: number, a: number, b: number): number =>
      solutions[a].re.reduce(
        (rest, re, at) => rest - re * sides[b].re[at] - solutions[a].im[at] * sides[b].im[at],
        whole,
      ) / weights.re[0];
    const [voltage, current] = [left(this.voltageSquare, 0, 0), left(this.currentSquare, 1, 1)].map(
      (square) => Math.sqrt(Math.max(0, square)),
    );
    const activePower = Math.max(-voltage * current, Math.min(voltage * current, left(this.product, 0, 1)));
    const [voltages, currents] = solutions.map(({ re, im }) =>
      Array.from({ length: top + 1 }, (_, order) =>
        order === 0 ? complex(re[top]) : complex(Math.SQRT2 * re[top + order], Math.SQRT2 * im[top + order]),
      ),
    );
    return { voltages, currents, residual: { voltage, current, activePower } };
  }
}

function spread(
  bins: Float64Array,
  at: number,
  share: number,
  weight: number,
  voltage: number,
  current: number,
): void {
  bins[at] += share * weight;
  bins[at + 1] += share * voltage;
  bins[at + 2] += share * current;
}
