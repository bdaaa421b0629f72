import { complex, divide, magnitude, type Complex } from "@cpckit/core";
import type { SourceImpedance } from "@cpckit/site";
import {
  caseToday,
  CouplingSolver,
  fedAt,
  isNew,
  nominalValues,
  type Case,
  type OperatingPoint,
  type PartValues,
  type Site,
} from "@cpckit/site/internal";
import type { Job } from "../job/job.js";
import type { GridView, ParallelResonance } from "../job/result.js";
import { peakBetween } from "../search/scalar.js";

/** Orders 0.5 to 50 in equal ratios, which no whole order or usual tuning falls on exactly. */
const ORDERS = Array.from({ length: 601 }, (_, step) => 0.5001 * 100 ** (step / 600));

/** Returns what gives Z at a bus, at one order: the source, the loads and some capacitors at these `buses`, in parallel. */
function impedancesAt(
  point: OperatingPoint,
  order: number,
  bus: number,
  buses: readonly number[],
): (values: PartValues) => Complex {
  const solver = new CouplingSolver(fedAt(point, order, bus), buses, [bus]);
  return (values) => (solver.solve(values), solver.valueOf(0));
}

function peaksOf(
  { frequency }: Site,
  values: readonly number[],
  at: (order: number) => number,
): ParallelResonance[] {
  return values.flatMap((value, step) => {
    if (!(value > values[step - 1] * (1 + 1e-12) && value >= values[step + 1])) return [];
    const order = peakBetween(at, ORDERS[step - 1], ORDERS[step + 1], 30);
    return { frequency: order * frequency, order, impedance: at(order) };
  });
}

export function parallelResonances(
  { site, placement }: Job,
  { point, shunts, buses }: Case,
  grid: SourceImpedance,
): ParallelResonance[] {
  const [nominal] = point.source.grids;
  const values = {
    branches: nominalValues(site, shunts).branches,
    extraResistance: grid.resistance - nominal.resistance,
    extraReactance: grid.reactance - nominal.reactance,
  };
  const at = (order: number): number => magnitude(impedancesAt(point, order, placement.bus, buses)(values));
  return peaksOf(site, ORDERS.map(at), at);
}

/** The impedance at the bank's bus, as the site is and in the case `after`; nothing if that bus is stiff. */
export function gridView(
  { site, placement: { bus } }: Job,
  after: Case,
): Pick<GridView, "shortCircuitPower" | "resonances" | "scan"> | undefined {
  const today = caseToday(site);
  const source = magnitude(today.point.transfersAt(1, "duty", true).at(bus, bus));
  if (source === 0) return undefined;
  const buses = [...new Set([...today.buses, ...after.buses])];
  const [ofToday, ofAfter, ofKept] = [
    today.shunts,
    after.shunts,
    after.shunts.filter((shunt) => !isNew(shunt)),
  ].map((shunts) => nominalValues(site, shunts));
  function scannedAt(order: number): GridView["scan"][number] {
    const impedanceWith = impedancesAt(today.point, order, bus, buses);
    return {
      frequency: order * site.frequency,
      before: magnitude(impedanceWith(ofToday)),
      after: magnitude(impedanceWith(ofAfter)),
      ...(after.output !== undefined && { withoutStages: divide(complex(1), impedanceWith(ofKept)) }),
    };
  }
  const points = ORDERS.map(scannedAt);
  const [before, now] = (["before", "after"] as const).map((key) =>
    peaksOf(
      site,
      points.map((each) => each[key]),
      (order) => scannedAt(order)[key],
    ),
  );
  const scan = [...points, ...[...before, ...now].map(({ order }) => scannedAt(order))].sort(
    (a, b) => a.frequency - b.frequency,
  );
  return {
    shortCircuitPower: site.buses[bus].voltage ** 2 / source,
    resonances: { before, after: now },
    scan,
  };
}
