import { expect, test } from "vitest";
import { Effort } from "../src/model/effort.js";
import { factorise, Pattern, substitute, substituteSizes } from "../src/model/elimination.js";
import { piSectionOf } from "../src/model/links.js";
import { inverse, plus, times } from "../../../test/support/complex.js";
import { expectComplex, expectNear, seeded, seeds } from "../../../test/support/numbers.js";

/** The nodal matrix of a tree of lossy links with some loops, and a shunt at each node. */
function drawNetwork(seed, size, loops) {
  const { between, below } = seeded(seed);
  const edges = [
    ...seeds(size - 1).map((node) => [below(node), node]),
    ...seeds(loops).map(() => [below(size), below(size)]),
  ].filter(([a, b]) => a !== b);
  const pattern = new Pattern(size, edges, [0]);
  const matrix = Array(2 * pattern.entryCount).fill(0);
  const stamp = (row, column, value, sign) =>
    value.forEach((part, at) => (matrix[2 * pattern.entryOf(row, column) + at] += sign * part));
  for (const ends of edges) {
    const admittance = inverse([between(0.01, 1), between(0.1, 5)]);
    for (const row of ends)
      for (const column of ends) stamp(row, column, admittance, row === column ? 1 : -1);
  }
  for (let node = 0; node < size; node++) stamp(node, node, [between(0, 0.01), between(-0.1, 0.1)], 1);
  return { pattern, matrix, currents: seeds(2 * size).map(() => between(-1, 1)) };
}

test.each([
  [1, 0],
  [7, 3],
  [60, 40],
  [200, 0],
  [200, 60],
])("the voltages of %d buses with %d loops keep Kirchhoff's law, and their bounds", (size, loops) => {
  const { pattern, matrix, currents } = drawNetwork(size + loops, size, loops);
  const [factors, voltages] = [matrix.slice(), currents.slice()];
  factorise(pattern, factors);
  substitute(pattern, factors, voltages);
  const at = (flat, index) => flat.slice(2 * index, 2 * index + 2);
  const bounds = seeds(size).map((node) => Math.hypot(...at(currents, node - 1)));
  substituteSizes(pattern, factors, bounds);
  pattern.entries.forEach((entries, node) => {
    const residual = [...entries].reduce(
      (left, [column, entry]) => plus(left, times(at(matrix, entry), at(voltages, column)), -1),
      at(currents, node),
    );
    expect(Math.hypot(...residual)).toBeLessThan(1e-9);
    expect(Math.hypot(...at(voltages, node))).toBeLessThanOrEqual(bounds[node] * (1 + 1e-12));
  });
  if (loops === 0) expect(pattern.entryCount).toBe(size + 2 * (size - 1));
});

test.each([1, 13, 49])("at order %d a long cable's π is a ladder of many short sections", (order) => {
  const [omega, count] = [100 * Math.PI, 20_000];
  const cable = { resistance: 2.5, reactance: 2.4, capacitance: 5e-6 };
  const [along, half] = [
    [cable.resistance / count, (order * cable.reactance) / count],
    [0, (order * omega * cable.capacitance) / count / 2],
  ];
  // From the shorted far end back: a current of 1 A there takes the voltage B and the current D.
  let [voltage, current] = [
    [0, 0],
    [1, 0],
  ];
  for (let section = 0; section < count; section++) {
    current = plus(current, times(half, voltage));
    voltage = plus(voltage, times(along, current));
    current = plus(current, times(half, voltage));
  }
  const { series, shunt } = piSectionOf(cable, order, omega);
  expectComplex(series, inverse(voltage), 1e-7);
  expectComplex(shunt, times(plus(current, [1, 0], -1), inverse(voltage)), 1e-7);
});

test("a budget goes by the work since it was set, and progress never falls", () => {
  const seen = [];
  const effort = new Effort((done) => seen.push(done));
  effort.begin(0.8, 1e6);
  effort.spend(1e6);
  const isSpent = effort.budget(100);
  effort.spend(100);
  expect(isSpent()).toBe(false);
  effort.spend(1);
  effort.reach(0.25);
  effort.begin(1, 1);
  effort.reach(0.5);
  expect([isSpent(), seen.length]).toEqual([true, 2]);
  expectNear(seen[0], 0.4);
  expectNear(seen[1], 0.7);
});
