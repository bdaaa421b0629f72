// Loads of constant power at the fundamental.
import {
  add,
  complex,
  conjugate,
  CpckitError,
  magnitude,
  multiply,
  option,
  say,
  scale,
  subtract,
  type Complex,
} from "@cpckit/core";
import { admittanceOf } from "./branch.js";
import { remembered, type Case } from "./case.js";
import { CouplingSolver, GRID, type Coupling, type PartValues } from "./coupling.js";
import { omegaOf } from "./plant.js";
import { BranchImpedance } from "./reactances.js";
import type { Site } from "./site.js";
import type { View } from "./standing.js";

const MOST_ROUNDS = 2000;

/** The voltages at the loads' buses and then at the case's own with nothing drawn, and the impedances between them. */
const unloadedOf = remembered((_: undefined, { point, buses }) => {
  const { transfer, sources } = point.couplingAt(1, "meter", false);
  const nodes = [...point.loads.map(({ bus }) => bus), ...buses];
  const flat = (values: readonly Complex[]): Float64Array =>
    Float64Array.from(values.flatMap(({ re, im }) => [re, im]));
  return {
    open: flat(nodes.map((bus) => sources[0]?.(bus) ?? complex(0))),
    impedances: flat(nodes.flatMap((bus) => nodes.map((other) => transfer(bus, other)))),
  };
});

/**
 * The case with what its loads draw when each takes its stated power, or nothing if the network can't carry that.
 * It repeats U = U₀ − Z·I(U), which can settle only on the higher of the two voltages that a load might run at.
 */
export function settledIfCarried({ plant, buses }: Site, at: Case): Case | undefined {
  const { point, members } = at;
  if (!point.needsFlow || at.loadCurrents) return at;
  const { open, impedances } = unloadedOf(undefined, at);
  const onBus = (bus: number): Complex =>
    admittanceOf(
      members.flatMap((member) => (member.bus === bus ? member.branch : [])),
      omegaOf(plant),
    );
  const admittances = [...point.loads.map(({ admittance }) => admittance), ...at.buses.map(onBus)];
  const squares = point.loads.map(({ bus }) => buses[bus].voltage ** 2 / buses[bus].phases);
  const [voltages, currents] = [open.slice(), new Float64Array(open.length)];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (let node = 0; node < admittances.length; node++) {
      const re = voltages[2 * node];
      const im = voltages[2 * node + 1];
      const held = node < squares.length ? squares[node] / (re * re + im * im) : 1;
      currents[2 * node] = held * (admittances[node].re * re - admittances[node].im * im);
      currents[2 * node + 1] = held * (admittances[node].re * im + admittances[node].im * re);
    }
    let change = 0;
    for (let row = 0, entry = 0; row < open.length; row += 2) {
      let re = open[row];
      let im = open[row + 1];
      for (let column = 0; column < open.length; column += 2, entry += 2) {
        re -= impedances[entry] * currents[column] - impedances[entry + 1] * currents[column + 1];
        im -= impedances[entry] * currents[column + 1] + impedances[entry + 1] * currents[column];
      }
      change = Math.max(
        change,
        ((re - voltages[row]) ** 2 + (im - voltages[row + 1]) ** 2) / (re * re + im * im),
      );
      voltages[row] = re;
      voltages[row + 1] = im;
    }
    if (change < 1e-26)
      return {
        ...at,
        loadCurrents: squares.map((_, node) => complex(currents[2 * node], currents[2 * node + 1])),
      };
  }
  return undefined;
}

export function cannotCarry(key: string, when = ""): CpckitError {
  return new CpckitError(
    say`The supply can't carry this load${when}: its voltage collapses before the load gets its power. Check the units of the load, and of the transformer or ${option("impedances")}.`,
    { option: key },
  );
}

export function settled(site: Site, at: Case): Case {
  const found = settledIfCarried(site, at);
  if (found) return found;
  const { scenario } = at.point;
  const { scenarios = [], network, profile } = site.plant;
  if (scenario) throw cannotCarry(`scenarios.${scenarios.indexOf(scenario)}`, " in this scenario");
  if (at.members.some(({ unit }) => typeof unit === "number"))
    throw new CpckitError(
      "With this bank the voltage finds no steady state: it is far too large for its bus. Check its size.",
    );
  throw cannotCarry(network ? "network.loads" : profile ? "profile" : "power");
}

/** The fundamental of a settled case. Its loads draw their currents, and less of them from a high supply. */
function settledCoupling({ point, loadCurrents = [] }: Case, view: View): Coupling {
  const coupling = point.couplingAt(1, view, false);
  const { transfer, sources } = coupling;
  const share = view === "duty" ? 1 / point.highSupply : 1;
  const drawn = (quantity: number): Complex =>
    loadCurrents.reduce(
      (total, current, at) => add(total, multiply(transfer(quantity, point.loads[at].bus), current)),
      complex(0),
    );
  return {
    ...coupling,
    sources: [(quantity) => subtract(sources[0](quantity), scale(drawn(quantity), share))],
  };
}

/** Returns what gives a case's solver for each listed order. `watchedOf` names the quantities that they watch. */
export function solversFor(
  view: View,
  watchedOf: (at: Case) => readonly number[],
): (at: Case) => readonly CouplingSolver[] {
  const unsettled = remembered((_: undefined, at) =>
    at.point.orders.map(
      (order) => new CouplingSolver(at.point.couplingAt(order, view), at.buses, watchedOf(at)),
    ),
  );
  return (at) => {
    if (!at.loadCurrents) return unsettled(undefined, at);
    return unsettled(undefined, { ...at, loadCurrents: undefined }).map((solver) =>
      solver.order === 1 ? new CouplingSolver(settledCoupling(at, view), at.buses, watchedOf(at)) : solver,
    );
  };
}

/** The fundamental's P + jQ at the meter for all phases, and the square of a bus's voltage over its nominal one. */
export function meterOf(site: Site, given: Case, bus: number): { power: Complex; voltageSquare: number } {
  const at = settled(site, given);
  const coupling = at.loadCurrents ? settledCoupling(at, "meter") : at.point.couplingAt(1, "meter");
  const solver = new CouplingSolver(coupling, at.buses, [GRID, at.point.source, bus]);
  solver.solve(nominalValues(site, at));
  const { voltage, phases } = site.buses[bus];
  return {
    power: scale(multiply(solver.valueOf(1), conjugate(solver.valueOf(0))), phases),
    voltageSquare: (phases * solver.sizes[2] ** 2) / voltage ** 2,
  };
}

/** The fundamental current in each transformer of a network, over its rated one. */
export function transformerLoads(site: Site, given: Case): { name: string; share: number }[] {
  const without = given.point.scenario?.without ?? [];
  const transformers = site.plant.network?.transformers.filter(({ name }) => !without.includes(name)) ?? [];
  if (transformers.length === 0) return [];
  const at = settled(site, given);
  const coupling = at.loadCurrents ? settledCoupling(at, "meter") : at.point.couplingAt(1, "meter");
  const solver = new CouplingSolver(
    coupling,
    at.buses,
    site.buses.map((_, bus) => bus),
  );
  solver.solve(nominalValues(site, at));
  const perUnit = (bus: number): Complex =>
    scale(solver.valueOf(bus), Math.sqrt(3) / site.buses[bus].voltage);
  return transformers.map(({ name, from, to, impedanceVoltage }) => ({
    name,
    share: magnitude(subtract(perUnit(from), perUnit(to))) / impedanceVoltage,
  }));
}

export function nominalValues({ plant }: Site, { members }: Case): PartValues {
  const branches = members.map(({ branch, bus }) => new BranchImpedance(branch, bus, omegaOf(plant)));
  return { branches, extraResistance: 0, extraReactance: 0 };
}
