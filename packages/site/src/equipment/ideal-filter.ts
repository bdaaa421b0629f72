// The theory's active filter: of any size, and cancelling some components of the current whole.
import {
  add,
  complex,
  CpckitError,
  divide,
  magnitude,
  multiply,
  norm,
  option,
  say,
  scale,
  subtract,
  type Complex,
} from "@cpckit/core";
import { componentSpectra, type AllComponents, type Decomposition } from "@cpckit/cpc";
import { Case } from "../cases/case.js";
import { idlePointsOf } from "../cases/cases.js";
import type { Equipment } from "../cases/equipment.js";
import { decomposeStates, lineCountOf, lineStatesOf } from "../cases/states.js";
import type { State } from "../model/flow.js";
import type { OperatingPoint } from "../model/operating-point.js";
import { METER_BUS, type Load } from "../model/site.js";

export type Components = readonly Exclude<keyof AllComponents, "active">[];

/** By line and order. */
export interface Filtering {
  /** What the filter draws. */
  readonly references: readonly (readonly Complex[])[];
  /** What the meter then sees. */
  readonly states: readonly (readonly State[])[];
}

const MOST_ROUNDS = 2000;

/** The rms value of one line, from the harmonics of each. */
export const rmsOfLines = (lines: readonly (readonly Complex[])[]): number =>
  norm(lines.flat(), magnitude) / Math.sqrt(lines.length);

function referencesFor(
  decomposition: Decomposition,
  load: Filtering["states"],
  cancels: Components,
): Complex[][] {
  return load.map((own, line) => {
    const spectra = new Map(componentSpectra(decomposition, line).map((row) => [row.order, row]));
    return own.map(({ order }) =>
      cancels.reduce((total, name) => subtract(total, spectra.get(order)?.[name] ?? complex(0)), complex(0)),
    );
  });
}

/** The load that draws `currents` as well, by line and order; or that draws them alone, at the orders that `isReplaced` picks. */
function drawing(
  { loads: [load], orders }: OperatingPoint,
  currents: readonly (readonly Complex[])[],
  isReplaced: (order: number) => boolean,
): Load {
  const none = [0, 1, 2].map(() => [0, 1, 2].map(() => complex(0)));
  const rows = orders.map((order, row) => {
    const [own, lines] = isReplaced(order)
      ? []
      : [load.currents.get(order), load.lines?.harmonics.get(order)];
    const added = currents.map((line) => line[row]);
    const stated = add(own?.stated ?? complex(0), added[0]);
    return {
      order,
      balanced: {
        stated,
        worst: add(own?.worst ?? complex(0), added[0]),
        isAngleKnown: isReplaced(order) || Boolean(own?.isAngleKnown),
      },
      lines: {
        admittances: lines?.admittances ?? none,
        currents: added.map((each, line) => add(each, lines?.currents[line] ?? complex(0))),
      },
    };
  });
  return {
    ...load,
    admittanceAt: (order) => (isReplaced(order) ? complex(0) : load.admittanceAt(order)),
    currents: new Map(rows.map(({ order, balanced }) => [order, balanced])),
    holdsPower: load.holdsPower && !isReplaced(1),
    lines: load.lines && {
      ...load.lines,
      harmonics: new Map(rows.map(({ order, lines }) => [order, lines])),
    },
  };
}

/** The filter acts as an admittance y, behind the impedance Z of its bus. So a `miss` takes a step of 1/(1 + yZ) times it. */
function newtonStep(point: OperatingPoint, order: number, admittance: Complex, miss: Complex): Complex {
  const impedance = point.transfersAt(order, "stated").at(METER_BUS, METER_BUS);
  return divide(miss, add(complex(1), multiply(admittance, impedance)));
}

/** On a grid the filter changes the voltage, and so the components. Its current is corrected until they agree. */
export function filtering(point: OperatingPoint, cancels: Components): Filtering {
  const [served] = point.loads;
  // Where it cancels generated current, the supply sees the equivalent conductance in the load's place.
  const admittanceAt = ({ order, voltage }: State, wanted: Complex, conductance: number): Complex =>
    served.currents.has(order) || magnitude(voltage) === 0
      ? scale(
          subtract(complex(conductance), served.admittanceAt(order)),
          Number(cancels.includes("generated")),
        )
      : divide(wanted, voltage);
  let references: Filtering["references"] = Array.from({ length: lineCountOf(point.site) }, () =>
    point.orders.map(() => complex(0)),
  );
  for (let round = 0, [share, lastMiss] = [1, Infinity]; round < MOST_ROUNDS; round++) {
    const states = lineStatesOf(
      new Case(point.with({ loads: [drawing(point, references, () => false)] }), []),
    );
    const load = states.map((own, line) =>
      own.map((state, row) => ({ ...state, current: subtract(state.current, references[line][row]) })),
    );
    const decomposition = decomposeStates(point, load);
    const misses = referencesFor(decomposition, load, cancels).map((own, line) =>
      own.map((wanted, row) => subtract(wanted, references[line][row])),
    );
    const miss = rmsOfLines(misses);
    if (miss <= 1e-12 * rmsOfLines(load.map((own) => own.map(({ current }) => current))))
      return { references, states };
    if (miss >= lastMiss) share = Math.max(0.02, share / 2);
    lastMiss = miss;
    references = references.map((own, line) =>
      own.map((each, row) => {
        const [state, off] = [load[line][row], misses[line][row]];
        const admittance = admittanceAt(state, add(each, off), decomposition.equivalent.conductance);
        return add(each, scale(newtonStep(point, state.order, admittance, off), share));
      }),
    );
  }
  throw new CpckitError(
    say`On a grid this weak, the filter and the voltage find no steady state. Cancel other components, or use ${option("method", "best")}.`,
  );
}

/** Where the filter acts, it and the load together draw a known current: one for each line, and each stated grid. */
function steadyCases(point: OperatingPoint, cancels: Components): Case[] {
  const { site, source, orders } = point;
  const acts = (order: number): boolean =>
    cancels.includes("generated") || site.countedOrders.includes(order);
  return source.grids.flatMap((grid) =>
    filtering(point.with({ source: { ...source, grids: [grid] } }), cancels).states.flatMap(
      (states, line) => {
        const currents = states.map(({ current }, row) => (acts(orders[row]) ? current : complex(0)));
        const voltages = new Map(
          Array.from(
            source.voltages,
            ([order, own]) => [order, acts(order) ? { value: own.lines?.[line] ?? own.value } : own] as const,
          ),
        );
        const on = point.with({ source: { ...source, voltages }, loads: [drawing(point, [currents], acts)] });
        return [on, ...idlePointsOf(point).map((idle) => idle.withVoltages(voltages))].map(
          (at) => new Case(at, []),
        );
      },
    ),
  );
}

/** For one load on its own. */
export function idealFilter(cancels: Components): Equipment {
  return {
    shunts: [],
    control({ stated: { point }, leftIn }) {
      const currents = filtering(point, cancels).states.map((line) => line.map(({ current }) => current));
      const stated = new Case(point.with({ loads: [drawing(point, currents, () => true)] }), []);
      return {
        stated,
        leftIn: cancels.includes("reactive") || cancels.includes("iliovici") ? undefined : leftIn,
        steady: () => steadyCases(point, cancels),
        possible: () => [],
        uncontrolled: () => [stated],
      };
    },
  };
}
