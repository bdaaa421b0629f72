// Small random networks, and a nodal analysis of them that shares no code with the packages.
import { inverse, plus, times } from "../../../test/support/complex.js";
import { seeded } from "../../../test/support/numbers.js";

export const size = ([a, b]) => Math.hypot(a, b);

/** A ring or a chain at 10 kV, with buses at 400 V behind it, old banks on any of them, and a new one. */
export function drawSite(seed) {
  const { between, below, pick, spread } = seeded(seed);
  const high = ["supply", ...Array.from({ length: below(4) }, (_, at) => `m${at}`)];
  const cable = (from, to) => ({
    name: `${from}-${to}`,
    from,
    to,
    length: spread(100, 4000),
    perKm: { resistance: spread(0.1, 0.5), reactance: 0.1, capacitance: pick([0, 3e-7]) },
  });
  const cables = high.slice(1).map((bus, at) => cable(high[at], bus));
  if (high.length > 2 && below(2)) cables.push(cable(high.at(-1), "supply"));
  const transformers = Array.from({ length: 1 + below(3) }, (_, at) => ({
    name: `T${at}`,
    from: pick(high),
    to: `lv${at}`,
    voltage: 400,
    rating: spread(6e5, 2e6),
    impedanceVoltage: pick([0.04, 0.06]),
    xOverR: spread(4, 10),
  }));
  const loads = transformers.map(({ to, rating }) => ({
    name: `load ${to}`,
    at: to,
    power: { active: rating * between(0.2, 0.6), reactive: rating * between(0.2, 0.4) },
    harmonicCurrents: { 5: spread(5, 150), 7: spread(5, 60), 11: spread(1, 30) },
  }));
  const branch = () => {
    const capacitance = spread(3e-4, 4e-3);
    const inductance = pick([0, 0.07, 0.14]) / (100 * Math.PI) ** 2 / capacitance;
    return { capacitance, ratedVoltage: 690, ...(inductance && { inductance, resistance: 10 * inductance }) };
  };
  const weakest = spread(6e7, 2e8);
  return {
    frequency: 50,
    phases: 3,
    supply: {
      voltage: 10e3,
      harmonics: { 5: `${between(0.1, 2)}%` },
      impedance: { shortCircuitPower: [weakest, weakest * between(1.1, 2)], xOverR: 8 },
    },
    network: { ...(cables.length > 0 && { cables }), transformers, loads },
    existing: Array.from({ length: 1 + below(2) }, (_, at) => ({
      name: `old${at}`,
      at: pick(transformers).to,
      switched: below(2) === 0,
      ...branch(),
    })),
    goal: { limits: "ieee519" },
    compensator: { at: pick(transformers).to, branches: [branch()] },
  };
}

function solved(matrix, drive) {
  const rows = matrix.map((row, at) => [...row, drive[at]]);
  rows.forEach((_, step) => {
    const best = rows.slice(step).reduce((a, b) => (size(b[step]) > size(a[step]) ? b : a));
    rows[rows.indexOf(best)] = rows[step];
    rows[step] = best.map((entry) => times(entry, inverse(best[step])));
    rows.forEach((row, at) => {
      if (at !== step) rows[at] = row.map((entry, k) => plus(entry, times(row[step], rows[step][k]), -1));
    });
  });
  return rows.map((row) => row.at(-1));
}

/**
 * One phase at an order, in volts and amperes referred to 10 kV. `respond` takes the source's voltage and the
 * currents drawn at buses, and gives each bus's voltage, the source's current and the power at the supply.
 * `shareAt` says how much of a bus's load is on.
 */
export function circuitOf({ network }, order, { shortCircuitPower, banks, shareAt }) {
  const { cables = [], transformers, loads } = network;
  const buses = [...new Set(["supply", ...[...cables, ...transformers].map(({ to }) => to)])];
  const ratioOf = (bus) => (bus.startsWith("lv") ? 25 : 1);
  const matrix = buses.map(() => buses.map(() => [0, 0]));
  function stamp(admittance, ...ends) {
    const nodes = ends.map((bus) => buses.indexOf(bus));
    for (const row of nodes)
      for (const column of nodes)
        matrix[row][column] = plus(matrix[row][column], admittance, row === column ? 1 : -1);
  }
  const series = (impedance, xOverR) =>
    inverse([1, order * xOverR].map((part) => (part * impedance) / Math.hypot(1, xOverR)));
  const omega = 100 * Math.PI * order;
  const grid = series(1e8 / shortCircuitPower, 8);
  stamp(grid, "supply");
  for (const { from, to, length, perKm } of cables) {
    // The line's chain matrix, by the power series of cosh γ and sinh γ / γ in γ² = ZY.
    const impedance = [perKm.resistance, order * perKm.reactance].map((part) => (part * length) / 1000);
    const square = times(impedance, [0, (omega * perKm.capacitance * length) / 1000]);
    let [term, coshLessOne, sinhOver] = [
      [1, 0],
      [0, 0],
      [1, 0],
    ];
    for (let power = 2; power < 40; power += 2) {
      term = times(term, square).map((part) => part / (power * (power - 1)));
      [coshLessOne, sinhOver] = [plus(coshLessOne, term), plus(sinhOver, term, 1 / (power + 1))];
    }
    const along = inverse(times(impedance, sinhOver));
    stamp(along, from, to);
    for (const end of [from, to]) stamp(times(coshLessOne, along), end);
  }
  for (const { from, to, rating, impedanceVoltage, xOverR } of transformers)
    stamp(series((1e8 * impedanceVoltage) / rating, xOverR), from, to);
  for (const { at, power } of loads) {
    const [resistance, reactance] = inverse([power.active / 1e8, -power.reactive / 1e8]);
    stamp(times([shareAt(at), 0], inverse([resistance, order * reactance])), at);
  }
  for (const { at, capacitance, inductance = 0, resistance = 0 } of banks)
    stamp(
      inverse([resistance, omega * inductance - 1 / (omega * capacitance)].map((part) => 625 * part)),
      at,
    );
  return {
    buses,
    respond(source, drawn = {}) {
      const drive = buses.map((bus) => [-(drawn[bus] ?? 0) / ratioOf(bus), 0]);
      drive[0] = plus(drive[0], grid, source);
      const voltages = solved(matrix, drive);
      const current = times(grid, plus([source, 0], voltages[0], -1));
      return {
        ...Object.fromEntries(buses.map((bus, at) => [bus, size(voltages[at])])),
        current: size(current),
        power: times(voltages[0], [3 * current[0], -3 * current[1]]),
      };
    },
  };
}

export const SOURCE = 1e4 / Math.sqrt(3);

/** The fundamental with each load drawing `share` of its stated power, whatever its voltage is. */
export function loadFlow(site, { share, ...state }) {
  let flow;
  for (let round = 0; round < 25; round++) {
    const shareAt = (bus) => share * (flow ? (SOURCE / flow[bus]) ** 2 : 1);
    flow = circuitOf(site, 1, { ...state, shareAt }).respond(SOURCE);
  }
  return flow;
}

/** What each of the `limits`' checks is with the site standing so. `first` is its fundamental. */
export function checkedValues(site, { share, ...rest }, first, limits) {
  const state = { ...rest, shareAt: () => share };
  // Sources at any angle to each other add up in size.
  const responses = new Map(
    [5, 7, 11].map((order) => {
      const { respond } = circuitOf(site, order, state);
      const ofLoads = site.network.loads.map(({ at, harmonicCurrents }) =>
        respond(0, { [at]: share * harmonicCurrents[order] }),
      );
      return [order, [respond((SOURCE * parseFloat(site.supply.harmonics[order] ?? 0)) / 100), ...ofLoads]];
    }),
  );
  const worst = (order, key) => responses.get(order).reduce((total, each) => total + each[key], 0);
  const total = (key) => Math.hypot(...[5, 7, 11].map((order) => worst(order, key)));
  const impedance = (order, bus, banks) =>
    circuitOf(site, order, { ...state, banks }).respond(0, { [bus]: 1 })[bus];
  return limits.checks.map(({ quantity, order, bus }) =>
    ({
      voltage: () => worst(order, bus) / first[bus],
      voltageThd: () => total(bus) / first[bus],
      current: () => worst(order, "current") / limits.demandCurrent,
      tdd: () => total("current") / limits.demandCurrent,
      amplification: () =>
        state.banks.some((bank) => bank.at === bus)
          ? impedance(order, bus, state.banks) / impedance(order, bus, [])
          : 0,
    })[quantity](),
  );
}
