import type { Complex } from "@cpckit/core";
import { lineOf, type LinePair } from "../plant/lines.js";
import { reachedFrom, type Link } from "../plant/plant.js";
import { Pattern } from "./elimination.js";
import { addTo, zeros, type Flat } from "./flat.js";
import { piSectionOf, type PiSection } from "./links.js";
import { METER_BUS, type Site } from "./site.js";

/** A site's links as nodal equations, in one scenario. Each busbar is one node, or three for its three lines. */
export class Wiring {
  readonly pattern: Pattern;
  /** By bus: whether it has a path to the source. */
  readonly isLive: readonly boolean[];
  /** The nodes that the source feeds. */
  readonly fed: readonly number[];
  readonly links: readonly Link[];
  /** What feeds the meter's bus, if the source itself doesn't. A network's meter is at its source. */
  readonly meterLink?: Link;
  private readonly known = new Map<number, Flat>();

  constructor(
    readonly site: Site,
    readonly source: number,
    without: readonly string[],
    readonly lineCount: 1 | 3,
  ) {
    const busbars = site.buses.filter(({ between }) => !between);
    const reached = reachedFrom(site, source, without);
    this.isLive = site.buses.map(({ between }, bus) => reached[bus] || between !== undefined);
    this.links = site.links.filter(({ name, from }) => reached[from] && !without.includes(name));
    this.meterLink = site.isNetwork || source === METER_BUS ? undefined : site.links[0];
    this.fed = this.nodesOf(source);
    const edges = [
      ...this.links.flatMap(({ from, to }) =>
        this.nodesOf(from).map((node, line) => [node, to * lineCount + line] as const),
      ),
      ...this.nodesOf(METER_BUS).map((node, line) => [node, (line + 1) % lineCount] as const),
    ];
    this.pattern = new Pattern(busbars.length * lineCount, edges, this.fed);
  }

  /** The bus whose voltage the meter sees. */
  get meterBus(): number {
    return this.meterLink?.to ?? this.source;
  }

  nodesOf(bus: number): number[] {
    return this.lineCount === 1 ? [bus] : [3 * bus, 3 * bus + 1, 3 * bus + 2];
  }

  /**
   * The current that a link delivers to `to` is `series` times: `ratio` times the voltage of `from`, less its
   * own. A Dyn transformer passes no zero sequence, which its secondary sees through its own impedance.
   */
  sectionOf(link: Link, order: number, isZeroSequence: boolean): PiSection & { readonly ratio: number } {
    const { buses, omega } = this.site;
    const isOpen = isZeroSequence && link.kind === "transformer";
    const { series, shunt } = piSectionOf(link, order, omega);
    return { series, shunt, ratio: isOpen ? 0 : buses[link.to].voltage / buses[link.from].voltage };
  }

  /** The links' admittance matrix, for the caller to add to. */
  matrixAt(order: number, isZeroSequence: boolean): Flat {
    const key = isZeroSequence ? -1 - order : order;
    const known = this.known.get(key);
    if (known) return known.slice();
    const { pattern, lineCount, links } = this;
    const matrix = zeros(pattern.entryCount);
    for (const link of links) {
      const { series, shunt, ratio } = this.sectionOf(link, order, isZeroSequence);
      for (let line = 0; line < lineCount; line++) {
        const from = link.from * lineCount + line;
        const to = link.to * lineCount + line;
        addTo(matrix, from, series, ratio * ratio);
        addTo(matrix, to, series);
        addTo(matrix, pattern.entryOf(from, to), series, -ratio);
        addTo(matrix, pattern.entryOf(to, from), series, -ratio);
        addTo(matrix, from, shunt);
        addTo(matrix, to, shunt);
      }
    }
    this.site.effort.spend(5 * links.length);
    if (Number.isInteger(order)) this.known.set(key, matrix.slice());
    return matrix;
  }

  /** Adds an admittance between two of the meter's lines, or from one to the neutral. */
  addAcross(matrix: Flat, pair: LinePair, admittance: Complex, factor = 1): void {
    const [from, to] = pair.map(lineOf);
    for (const node of [from, to]) if (node >= 0) addTo(matrix, node, admittance, factor);
    if (from < 0 || to < 0) return;
    addTo(matrix, this.pattern.entryOf(from, to), admittance, -factor);
    addTo(matrix, this.pattern.entryOf(to, from), admittance, -factor);
  }
}
