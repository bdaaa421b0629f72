// A bound on the distortion at every bus at once, whose work grows only in step with the buses.
import { sum } from "@cpckit/core";
import { fundamentalDrives } from "../cases/solvers.js";
import type { Circuit } from "../model/circuit.js";
import type { Drive } from "../model/drives.js";
import { addTo, sizeIn, zeros } from "../model/flat.js";
import { reachesBank } from "../model/site.js";
import { GRID, Transfers } from "../model/transfers.js";
import { centreSize, inverse, plus, times, type Disk } from "./disk.js";
import { branchOver, diskOfRange, gridOver, sizeOver, type Box } from "./parts-over.js";
import type { Position } from "./position.js";
import { wholeOf } from "./proof.js";
import { ROUNDING } from "./range.js";

/** A port, and how far its δ can be from the centre of its range. */
interface Spread {
  readonly port: number;
  readonly value: Disk;
}

function spreadsOf(position: Position, order: number, box: Box): Spread[] {
  const { buses, point } = position.of;
  const spreads = [{ port: GRID, value: gridOver(position, order, box).value }];
  for (const port of reachesBank(point.site, order) ? buses : []) {
    const admittances = position.branches.flatMap(({ bus }, index) =>
      bus === port
        ? times(
            diskOfRange(sizeOver(position, index, box)),
            inverse(branchOver(position, index, order, box).value),
          )
        : [],
    );
    spreads.push({ port, value: admittances.reduce(plus) });
  }
  return spreads;
}

/** The most that x can be if x ≤ c + Mx, for the rows [M | c]; nothing if M is so large that it bounds nothing. */
function solvedBound(rows: number[][]): number[] | undefined {
  for (const [step, own] of rows.entries()) {
    const pivot = 1 - own[step];
    if (!(pivot > 0)) return undefined;
    own.forEach((entry, at) => (own[at] = at === step ? 0 : entry / pivot));
    for (const row of rows) {
      const factor = row[step];
      row.forEach((entry, at) => (row[at] = at === step ? 0 : entry + factor * own[at]));
    }
  }
  return rows.map((row) => row[rows.length]);
}

/**
 * The site is solved with each δ at its centre. What a δ has beyond that is a further source at its port, of at most
 * its radius times the port's own quantity. These are the sizes of those sources: the grid's voltage, and by bus a current.
 */
function driftSources(
  position: Position,
  box: Box,
  order: number,
  drives: readonly Drive[],
  isUnloaded = false,
): { circuit: Circuit; source: number; drawn: number[] } | undefined {
  const all = spreadsOf(position, order, box);
  const shunts = all.slice(1).map(({ port, value }) => ({ bus: port, admittance: value }));
  const circuit = position.of.point.circuitAt(order, "worst", { isUnloaded, extra: all[0].value, shunts });
  const transfers = new Transfers(circuit);
  const spreads = all.filter(({ value }) => value.radius > 0);
  const sizes = solvedBound(
    spreads.map(({ port }) => [
      ...spreads.map((other) => centreSize(transfers.at(port, other.port)) * other.value.radius),
      sum(drives, (drive) => centreSize(transfers.responseOf(port, drive))),
    ]),
  );
  if (!sizes) return undefined;
  const found = { circuit, source: 0, drawn: circuit.wiring.pattern.nodes.map(() => 0) };
  spreads.forEach(({ port, value }, at) => {
    if (port === GRID) found.source = value.radius * sizes[at];
    else if (port < found.drawn.length) found.drawn[port] = value.radius * sizes[at];
  });
  return found;
}

function highestVoltages(position: Position, box: Box, order: number): number[] | undefined {
  const drives = position.of.point.drivesAt(order, "worst");
  const found = driftSources(position, box, order, drives);
  if (!found) return undefined;
  for (const { voltage, drawn } of drives) {
    found.source += centreSize(voltage);
    for (const each of drawn) found.drawn[each[0]] += centreSize(each[1]);
  }
  return found.circuit.boundsFor(found.source, found.drawn);
}

function lowestFundamentals(position: Position, box: Box): number[] | undefined {
  const [drive] = fundamentalDrives(position.of, "worst");
  const found = driftSources(position, box, 1, [drive], position.of.isSettled);
  if (!found) return undefined;
  const drawn = zeros(found.drawn.length);
  for (const [bus, current] of drive.drawn) addTo(drawn, bus, current);
  const centres = found.circuit.voltagesFor([drive.voltage], drawn);
  return found.circuit
    .boundsFor(found.source, found.drawn)
    .map((drift, bus) => Math.max(0, sizeIn(centres, bus) - drift));
}

/** By bus: what its voltage's THD over these `orders` never exceeds in a case's envelope. It may be infinite. */
export function distortionBounds(position: Position, orders: readonly number[]): number[] {
  let bounds = position.of.point.wiring.pattern.nodes.map(() => 0);
  for (const box of wholeOf(position)) {
    const fundamentals = lowestFundamentals(position, box);
    const harmonics = orders.map((order) => highestVoltages(position, box, order));
    bounds = bounds.map((known, bus) => {
      let square = 0;
      for (const voltages of harmonics) square += (voltages?.[bus] ?? Infinity) ** 2;
      const bound = ((1 + ROUNDING) * Math.sqrt(square)) / (fundamentals?.[bus] ?? 0);
      return Math.max(known, bound < Infinity ? bound : Infinity);
    });
  }
  return bounds;
}
