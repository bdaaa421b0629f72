import { complex, divide, magnitude, type Complex } from "@cpckit/core";
import type { GridView, ParallelResonance, SourceImpedance } from "@cpckit/site";
import {
  admittanceOf,
  caseWith,
  closedAt,
  GRID,
  omegaOf,
  ON,
  type Case,
  type Coupling,
  type Shunt,
  type Site,
} from "@cpckit/site/internal";
import { peakBetween } from "../search/scalar.js";

/** Orders 0.5 to 50 in equal ratios, which no whole order or usual tuning falls on exactly. */
const ORDERS = Array.from({ length: 601 }, (_, step) => 0.5001 * 100 ** (step / 600));

type Transfer = Coupling["transfer"];

/** Z at the bank's bus: the source, the loads and these capacitors in parallel. */
function impedanceOf(
  { plant, bankBus }: Site,
  open: Transfer,
  members: readonly Shunt[],
  order: number,
): Complex {
  const closed = [...new Set(members.map(({ bus }) => bus))].reduce((transfer, bus) => {
    const branches = members.flatMap((member) => (member.bus === bus ? member.branch : []));
    const pivoted = closedAt(transfer, bus, admittanceOf(branches, order * omegaOf(plant)));
    // Each pivot asks the one before it three times.
    const known = new Map<number, Complex>();
    return (quantity, port) => {
      const key = 1000 * quantity + port;
      return known.get(key) ?? (known.set(key, pivoted(quantity, port)).get(key) as Complex);
    };
  }, open);
  return closed(bankBus, bankBus);
}

function peaksOf(
  { plant }: Site,
  values: readonly number[],
  at: (order: number) => number,
): ParallelResonance[] {
  return values.flatMap((value, step) => {
    if (!(value > values[step - 1] * (1 + 1e-12) && value >= values[step + 1])) return [];
    const order = peakBetween(at, ORDERS[step - 1], ORDERS[step + 1], 30);
    return { frequency: order * plant.frequency, order, impedance: at(order) };
  });
}

export function parallelResonances(
  site: Site,
  { point, members }: Case,
  grid: SourceImpedance,
): ParallelResonance[] {
  const [nominal] = point.grids;
  function at(order: number): number {
    const extra = complex(grid.resistance - nominal.resistance, order * (grid.reactance - nominal.reactance));
    return magnitude(
      impedanceOf(site, closedAt(point.couplingAt(order, "duty").transfer, GRID, extra), members, order),
    );
  }
  return peaksOf(site, ORDERS.map(at), at);
}

/** The impedance at the bank's bus, as the site is and in the case `after`; nothing if that bus is stiff. */
export function gridView(
  site: Site,
  after: Case,
): Pick<GridView, "shortCircuitPower" | "resonances" | "scan"> | undefined {
  const { plant, buses, bankBus } = site;
  const point = site.pointAt(ON);
  const source = magnitude(point.couplingAt(1, "duty", false).transfer(bankBus, bankBus));
  if (source === 0) return undefined;
  const today = caseWith({ ...site, retire: [] }, []).members;
  const kept =
    after.output === undefined ? undefined : after.members.filter(({ unit }) => typeof unit === "string");
  function pointAt(order: number): GridView["scan"][number] {
    const { transfer } = point.couplingAt(order, "duty");
    return {
      frequency: order * plant.frequency,
      before: magnitude(impedanceOf(site, transfer, today, order)),
      after: magnitude(impedanceOf(site, transfer, after.members, order)),
      ...(kept && { withoutStages: divide(complex(1), impedanceOf(site, transfer, kept, order)) }),
    };
  }
  const points = ORDERS.map(pointAt);
  const [before, now] = (["before", "after"] as const).map((key) =>
    peaksOf(
      site,
      points.map((each) => each[key]),
      (order) => pointAt(order)[key],
    ),
  );
  const scan = [...points, ...[...before, ...now].map(({ order }) => pointAt(order))].sort(
    (a, b) => a.frequency - b.frequency,
  );
  return {
    shortCircuitPower: buses[bankBus].voltage ** 2 / source,
    resonances: { before, after: now },
    scan,
  };
}
