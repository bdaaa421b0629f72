import { complex, multiply, type Complex } from "@cpckit/core";
import { across, type LinePair } from "../plant/lines.js";
import type { Link } from "../plant/plant.js";
import type { Circuit } from "./circuit.js";
import type { Drive } from "./drives.js";
import { addTo, valueIn, zeros, type Flat } from "./flat.js";

/** A quantity is a bus's voltage, by the bus's number, or one of these: the source's current, and the meter's. */
export const [GRID, METER] = [-1, -2];

/**
 * By how much a quantity falls for an ampere that is drawn at a bus; or, at the port `GRID`, for a volt that the
 * source loses. The circuit is reciprocal, so one solution gives a quantity's transfers from all ports.
 */
export class Transfers {
  /** By quantity: the transfer from each bus, and last that from the source. */
  private readonly rows = new Map<number, Flat>();

  constructor(readonly circuit: Circuit) {}

  rowOf(quantity: number): Flat {
    let row = this.rows.get(quantity);
    if (!row) this.rows.set(quantity, (row = this.solvedFor(quantity)));
    return row;
  }

  /** Single lines are ports only on a stiff supply, where nothing moves their voltages. */
  at(quantity: number, port: number): Complex {
    const { size } = this.circuit.wiring.pattern;
    return port < size ? valueIn(this.rowOf(quantity), port === GRID ? size : port) : complex(0);
  }

  responseOf(quantity: number, { voltage, lines, drawn }: Drive): Complex {
    const { pattern, site } = this.circuit.wiring;
    if (quantity >= pattern.size)
      return lines ? across(site.buses[quantity].between as LinePair, lines) : complex(0);
    const row = this.rowOf(quantity);
    let { re, im } = multiply(valueIn(row, pattern.size), voltage);
    for (let at = 0; at < drawn.length; at++) {
      const bus = drawn[at][0];
      const current = drawn[at][1];
      re -= row[2 * bus] * current.re - row[2 * bus + 1] * current.im;
      im -= row[2 * bus] * current.im + row[2 * bus + 1] * current.re;
    }
    return complex(re, im);
  }

  private solvedFor(quantity: number): Flat {
    const { circuit } = this;
    const { pattern, meterLink } = circuit.wiring;
    if (quantity >= pattern.size) return zeros(pattern.size + 1);
    if (quantity === METER) return meterLink ? this.through(meterLink) : this.rowOf(GRID);
    // An ampere is fed in at the bus, or else the source loses a volt.
    const drawn = zeros(pattern.size);
    if (quantity !== GRID) drawn[2 * quantity] = -1;
    const row = circuit.voltagesFor([complex(quantity === GRID ? -1 : 0)], drawn);
    const { re, im } = circuit.sourceCurrent(row, drawn);
    row.push(-re, -im);
    return row;
  }

  private through(link: Link): Flat {
    const [from, to] = [this.rowOf(link.from), this.rowOf(link.to)];
    const row = zeros(from.length / 2);
    for (let port = 0; 2 * port < row.length; port++)
      addTo(row, port, this.circuit.deliveredBy(link, valueIn(from, port), valueIn(to, port)));
    return row;
  }
}
