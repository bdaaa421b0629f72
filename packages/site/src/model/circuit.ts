import { add, magnitude, multiply, scale, subtract, type Complex } from "@cpckit/core";
import type { Link } from "../plant/plant.js";
import { factorise, substitute, substituteSizes } from "./elimination.js";
import { addTo, multiplyAt, valueIn, type Flat } from "./flat.js";
import type { Wiring } from "./wiring.js";

/**
 * A site at one order, factorised: YU = I − J, with I the source's currents and J what is drawn at each node. Where
 * the source feeds, U = E − ZI takes the place of that row, which holds for a stiff source too.
 */
export class Circuit {
  private readonly factors: Flat;

  constructor(
    readonly wiring: Wiring,
    readonly order: number,
    readonly isZeroSequence: boolean,
    private readonly matrix: Flat,
    private readonly impedance: Complex,
  ) {
    const { pattern, fed, site } = wiring;
    const factors = (this.factors = matrix.slice());
    for (const node of fed) {
      for (const entry of pattern.entries[node].values())
        multiplyAt(factors, entry, impedance.re, impedance.im);
      factors[2 * node] += 1;
    }
    factorise(pattern, factors);
    site.effort.spend(10 + pattern.entryCount / 2);
  }

  /** The nodes' voltages, for the source's voltage in each line and the currents `drawn`. They are written `into` an array. */
  voltagesFor(sources: readonly Complex[], drawn: Flat, into = drawn.slice()): Flat {
    const { pattern, fed, site } = this.wiring;
    for (let at = 0; at < drawn.length; at++) into[at] = -drawn[at];
    for (let line = 0; line < fed.length; line++) {
      multiplyAt(into, fed[line], this.impedance.re, this.impedance.im);
      addTo(into, fed[line], sources[line]);
    }
    substitute(pattern, this.factors, into);
    site.effort.spend(2 + pattern.entryCount / 4);
    return into;
  }

  /** By bus: a bound on its voltage, for a source's voltage and drawn currents of these sizes at any angles. */
  boundsFor(source: number, drawn: readonly number[]): number[] {
    const { pattern, source: bus, site } = this.wiring;
    const sizes = drawn.with(bus, source + drawn[bus] * magnitude(this.impedance));
    substituteSizes(pattern, this.factors, sizes);
    site.effort.spend(2 + pattern.entryCount / 2);
    return sizes;
  }

  sourceCurrent(voltages: Flat, drawn: Flat, line = 0): Complex {
    const node = this.wiring.fed[line];
    let current = valueIn(drawn, node);
    for (const [column, entry] of this.wiring.pattern.entries[node])
      current = add(current, multiply(valueIn(this.matrix, entry), valueIn(voltages, column)));
    return current;
  }

  /** What a transformer delivers to its secondary, with these voltages at its two ends. */
  deliveredBy(link: Link, from: Complex, to: Complex): Complex {
    const { series, ratio } = this.wiring.sectionOf(link, this.order, this.isZeroSequence);
    return multiply(series, subtract(scale(from, ratio), to));
  }
}
