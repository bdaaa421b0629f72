import { add, complex, magnitude, type Complex } from "@cpckit/core";
import { pairsOf } from "../plant/lines.js";
import { impedanceAt, type Scenario } from "../plant/plant.js";
import { Circuit } from "./circuit.js";
import { drivesOf, type Drive, type View } from "./drives.js";
import { addTo } from "./flat.js";
import { reachesBank, type Load, type Site, type Source } from "./site.js";
import { Transfers } from "./transfers.js";
import type { Wiring } from "./wiring.js";

/** What a circuit has besides the links and the nominal source. */
export interface Additions {
  /** Without the loads' admittances, a load flow can say what they draw. */
  readonly isUnloaded?: boolean;
  readonly lineCount?: 1 | 3;
  /** What the source's impedance has over the nominal one, at this order. */
  readonly extra?: Complex;
  readonly shunts?: readonly { readonly bus: number; readonly admittance: Complex }[];
}

export interface Conditions {
  readonly source: Source;
  readonly loads: readonly Load[];
  /** How much of its harmonic currents the load draws; 0 if it is off. */
  readonly share: number;
  readonly description: string;
  readonly scenario?: Scenario;
  readonly orders: readonly number[];
}

/** A source and its loads as they can stand, without any equipment. Each order is factorised once, for all that is tried on it. */
export class OperatingPoint implements Conditions {
  readonly source: Source;
  readonly loads: readonly Load[];
  readonly share: number;
  readonly description: string;
  readonly scenario?: Scenario;
  readonly orders: readonly number[];
  readonly isStiff: boolean;
  /** The loads hold their power, and the voltage that they get is not their nominal one. */
  readonly needsFlow: boolean;
  private readonly drives = new Map<View, Map<number, Drive[]>>();

  constructor(
    readonly site: Site,
    readonly wiringOf: (lineCount: 1 | 3) => Wiring,
    { source, loads, share, description, scenario, orders }: Conditions,
    private readonly known = new Map<number, Transfers>(),
  ) {
    this.source = source;
    this.loads = loads;
    this.share = share;
    this.description = description;
    this.scenario = scenario;
    this.orders = orders;
    this.isStiff = site.isStiff && !source.isRegulated;
    this.needsFlow =
      !this.isStiff && loads.some((load) => load.holdsPower && magnitude(load.admittanceAt(1)) > 0);
  }

  get wiring(): Wiring {
    return this.wiringOf(1);
  }

  /** The same with other loads, or another source at the same bus. */
  with(changes: Partial<Conditions>): OperatingPoint {
    return new OperatingPoint(this.site, this.wiringOf, { ...this, ...changes });
  }

  /** The same with other voltages of the source, which shares what is factorised. */
  withVoltages(voltages: Source["voltages"], orders = this.orders): OperatingPoint {
    const changes = { source: { ...this.source, voltages }, orders };
    return new OperatingPoint(this.site, this.wiringOf, { ...this, ...changes }, this.known);
  }

  /** At any order, whole or not. */
  circuitAt(
    order: number,
    view: View,
    { isUnloaded, lineCount = 1, extra, shunts = [] }: Additions = {},
  ): Circuit {
    const { site, source } = this;
    const wiring = this.wiringOf(lineCount);
    const isZeroSequence = this.isZeroSequence(order, view);
    const matrix = wiring.matrixAt(order, isZeroSequence);
    for (const load of isUnloaded ? [] : this.loads) {
      if (lineCount === 1) addTo(matrix, load.bus, load.admittanceAt(order));
      else
        load.lines?.harmonics
          .get(order)
          ?.admittances.forEach((row, line) =>
            row.forEach((entry, other) =>
              addTo(matrix, wiring.pattern.entryOf(line, other), entry, load.share),
            ),
          );
    }
    for (const { bus, admittance } of shunts) {
      const { between } = site.buses[bus];
      if (lineCount === 1) {
        if (!between && (view === "duty" || reachesBank(site, order))) addTo(matrix, bus, admittance);
      } else if (between) wiring.addAcross(matrix, between, admittance);
      // A star without a neutral is a delta of a third of its admittance.
      else if (site.wires === 4 && !site.hasNeutral)
        for (const pair of pairsOf(3)) wiring.addAcross(matrix, pair, admittance, 1 / 3);
      else for (const node of wiring.nodesOf(bus)) addTo(matrix, node, admittance);
    }
    const own = impedanceAt(source.grids[0], order);
    const impedance = source.isRegulated && order === 1 ? complex(0) : extra ? add(own, extra) : own;
    return new Circuit(wiring, order, isZeroSequence, matrix, impedance);
  }

  transfersAt(order: number, view: View, isUnloaded = false): Transfers {
    const key = 4 * order + 2 * Number(isUnloaded) + Number(this.isZeroSequence(order, view));
    const isKept = Number.isInteger(order);
    let transfers = isKept ? this.known.get(key) : undefined;
    if (transfers) return transfers;
    transfers = new Transfers(this.circuitAt(order, view, { isUnloaded }));
    if (isKept) this.known.set(key, transfers);
    return transfers;
  }

  /** What drives an order. The drives stand at any angle to each other, so their effects add up in size. */
  drivesAt(order: number, view: View): readonly Drive[] {
    const known = this.drives.get(view) ?? new Map<number, Drive[]>();
    const drives = known.get(order) ?? drivesOf(this.source, this.loads, order, view);
    this.drives.set(view, known.set(order, drives));
    return drives;
  }

  private isZeroSequence(order: number, view: View): boolean {
    return order % 3 === 0 && view !== "duty" && !this.source.isRegulated && !this.site.isMeasured;
  }
}
