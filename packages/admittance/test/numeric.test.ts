import { describe, expect, test } from "vitest";
import { admittanceAt, branchesAt, sensitivitiesAt, sweepFrequencies } from "../src/index.js";
import { expectComplex, expectNear, inverse, seeded, seeds } from "../../../test/support/numbers.js";
import { ngspice, testWith } from "../../../test/support/tools.js";
import { atOmega, randomCircuit, read } from "./circuits.js";

testWith("ngspice").each(seeds(24))("random circuit %d has the admittance that ngspice finds", (seed) => {
  const lines = randomCircuit(seed, 3 * seed, seed % 2 === 0).filter(
    (line) => seed % 3 > 0 || line[0] !== "K",
  );
  const { rows } = ngspice(
    [
      "*",
      "Vin in 0 dc 0 ac 1",
      ...lines,
      ".option noopac",
      ".control",
      "set numdgt=14",
      "ac dec 2 0.01 10",
      "wrdata out.txt i(Vin)",
      "quit",
      ".endc",
      ".end",
    ].join("\n"),
  );
  const points = admittanceAt(
    read(lines),
    rows.map(([frequency]) => frequency),
  );
  expect(points).toHaveLength(7);
  points.forEach((point, at) => expectComplex(point, [-rows[at][1], -rows[at][2]], 1e-8));
});

describe("circuits that trouble simulators", () => {
  test.each([
    ["no ground", ["R1 in a 1", "L1 a b 2"], ["in", "b"], inverse(1, 2)],
    ["a dangling part", ["R1 in 0 2", "L1 in a 1", "C1 a b 1"], undefined, [0.5, 0]],
    ["a loop of zero-ohm links", ["R1 in a 0", "R2 in a 0", "R3 a 0 4"], undefined, [0.25, 0]],
    ["a loop of inductors", ["R1 in a 1", "L1 a 0 2", "L2 a 0 2"], undefined, inverse(1, 1)],
    [
      "a floating winding with k = 1",
      ["L1 in 0 1", "L2 a b 4", "K1 L1 L2 1", "R1 a b 8"],
      undefined,
      [0.5, -1],
    ],
    ["equal windings in parallel with k = 1", ["L1 in 0 2", "L2 in 0 2", "K1 L1 L2 1"], undefined, [0, -0.5]],
    [
      "three windings on one core",
      ["L1 in 0 1", "L2 a 0 4", "L3 b 0 9", "K1 L1 L2 L3 1", "R2 a 0 4", "R3 b 0 9"],
      undefined,
      [2, -1],
    ],
    [
      "a tank at resonance in series",
      ["R0 in 0 2", "R1 in a 1", "L1 a 0 1", "C1 a 0 1"],
      undefined,
      [0.5, 0],
    ],
    ["a series resonance inside", ["R1 in a 4", "L1 a b 1", "C1 b 0 1"], undefined, [0.25, 0]],
  ])("%s", (_, lines, port = ["in", "0"], expected) =>
    expectComplex(atOmega(read(lines, { port }), 1), expected),
  );

  test("an island is left out, with a warning", () => {
    const circuit = read(["R1 in 0 2", "R2 a b 1", "C2 a b 1"]);
    expect(circuit.warnings).toMatchObject([
      { code: "disconnected", message: expect.stringContaining("R2 and C2") },
    ]);
    expectComplex(atOmega(circuit, 1), [0.5, 0]);
  });

  test("at DC, capacitors in series share the voltage by charge, and inductors the current by flux", () => {
    const [{ admittance, branches }] = branchesAt(
      read(["C1 in a 1", "C2 a 0 3", "R1 in b 2", "L1 b 0 1", "L2 b 0 4"]),
      [0],
    );
    const of = (name) => branches.find((branch) => branch.name === name);
    expectComplex(admittance, [0.5, 0]);
    expectComplex(of("C1").voltage, [0.75, 0]);
    expectComplex(of("L1").current, [0.4, 0]);
  });

  test("what has no admittance is explained by its elements", () => {
    expect(() => atOmega(read(["R1 in a 0", "V1 a 0 0", "R2 in 0 1"]), 1)).toThrow(/short/);
    expect(() => atOmega(read(["L1 in a 1", "C1 a 0 1"]), 1)).toThrow(/L1 and C1.*resona|resona.*L1 and C1/s);
    expect(() => atOmega(read("L1 in 0 1"), 0)).toThrow(/L1.*DC|DC.*L1/s);
    expect(
      read(["L1 in 0 1", "L2 a 0 1", "L3 b 0 1", "K1 L1 L2 0.99", "K2 L1 L3 0.99", "K3 L2 L3 -0.9"])
        .warnings[0].code,
    ).toBe("impossible-coupling");
  });
});

test.each([1e-3, 1e-6, 1e-8])("a lossless circuit keeps its digits %d away from resonance", (offset) => {
  const omega = 1 + offset;
  expectNear(
    atOmega(read(["L1 in a 1", "C1 a 0 1"]), omega).susceptance,
    -omega / (offset * (2 + offset)),
    1e-14 / offset,
  );
  // In the bridge, node a alone resonates, and so has no usable pivot.
  const bridge = read(["L1 in a 1", "C1 a 0 0.5", "C2 a b 0.5", "L2 in b 3", "C3 b 0 2"]);
  const [l1, c1, c2, l2, c3] = [-1 / omega, omega / 2, omega / 2, -1 / (3 * omega), 2 * omega];
  const [aa, bb] = [l1 + c1 + c2, l2 + c2 + c3];
  expectNear(
    atOmega(bridge, omega).susceptance,
    l1 + l2 - (l1 * l1 * bb + l2 * l2 * aa + 2 * l1 * l2 * c2) / (aa * bb - c2 * c2),
    1e-9,
  );
});

test.each(seeds(10))("the branches of circuit %d obey Tellegen's theorem", (seed) => {
  for (const { admittance, branches } of branchesAt(read(randomCircuit(seed, 8, true)), [0.03, 0.4])) {
    const total = branches.reduce(
      (sum, { voltage: u, current: i }) => ({
        re: sum.re + u.re * i.re + u.im * i.im,
        im: sum.im + u.re * i.im - u.im * i.re,
      }),
      { re: 0, im: 0 },
    );
    expectComplex(total, [admittance.re, admittance.im]);
  }
});

test.each(seeds(6))("the adjoint sensitivities of circuit %d equal finite differences", (seed) => {
  const circuit = read(randomCircuit(seed, 4, true));
  const scaled = (name, factor) =>
    admittanceAt(
      {
        ...circuit,
        elements: circuit.elements.map((each) =>
          each.name === name ? { ...each, value: each.value * factor } : each,
        ),
      },
      [0.2],
    )[0];
  for (const { name, conductance, susceptance } of sensitivitiesAt(circuit, 0.2)) {
    const [up, down] = [scaled(name, 1 + 1e-6), scaled(name, 1 - 1e-6)];
    expectNear(conductance, (up.conductance - down.conductance) / 2e-6, 1e-7, 1);
    expectNear(susceptance, (up.susceptance - down.susceptance) / 2e-6, 1e-7, 1);
  }
});

test("a chain of 200,000 elements adds up", () => {
  const lines = Array.from(
    { length: 200_000 },
    (_, at) => `${"RL"[at % 2]}${at} ${at === 0 ? "in" : `n${at}`} ${at === 199_999 ? 0 : `n${at + 1}`} 1m`,
  );
  expectComplex(atOmega(read([lines.join("\n")]), 1), inverse(100, 100), 1e-9);
});

test("a sweep gives each frequency what it gives alone", () => {
  const circuit = read(randomCircuit(5, 30).filter((line) => line[0] !== "K"));
  const frequencies = sweepFrequencies(0, 2, 37);
  admittanceAt(circuit, frequencies.slice(1)).forEach((point) => {
    const [{ admittance }] = branchesAt(circuit, [point.frequency]);
    expectComplex(point, [admittance.re, admittance.im], 1e-10);
  });
});

test.each(seeds(12))("series-parallel network %d has the admittance that its nesting gives", (seed) => {
  const random = seeded(seed);
  const lines = [];
  function grow(from, to, depth) {
    const kind = random.pick(
      depth === 0 ? ["R", "L", "C"] : ["series", "series", "parallel", "parallel", "R"],
    );
    if (kind.length === 1) {
      const value = random.spread(0.2, 5);
      lines.push(`${kind}${lines.length} ${from} ${to} ${value}`);
      return (omega) => ({ R: [1 / value, 0], L: [0, -1 / (omega * value)], C: [0, omega * value] })[kind];
    }
    const middle = `n${depth}_${lines.length}`;
    const parts =
      kind === "series"
        ? [grow(from, middle, depth - 1), grow(middle, to, depth - 1)]
        : [grow(from, to, depth - 1), grow(from, to, depth - 1)];
    const turn = kind === "series" ? (value) => inverse(...value) : (value) => value;
    return (omega) => turn(parts.map((part) => turn(part(omega))).reduce(([a, b], [c, d]) => [a + c, b + d]));
  }
  const expected = grow("in", "0", 7);
  for (const point of admittanceAt(read(lines), sweepFrequencies(0.01, 1, 70)))
    expectComplex(point, expected(2 * Math.PI * point.frequency), 1e-10);
});

test("a mesh has the admittance that the pivoting solver finds", () => {
  const node = (cell) => (cell === 0 ? "in" : `n${cell}`);
  const circuit = read(
    seeds(400).flatMap((next) => [
      `C${next} ${node(next - 1)} 0 ${next}u`,
      `R${next} ${node(next - 1)} ${node(next)} 1`,
      `L${next} ${node(next - 1)} ${node(next + 19)} 1m`,
    ]),
  );
  const [{ admittance }] = branchesAt(circuit, [300]);
  expectComplex(admittanceAt(circuit, [300])[0], [admittance.re, admittance.im], 1e-10);
});

test("a sweep ends where it is told to, and has a limit", () => {
  expect(sweepFrequencies(10, 1000, 3, { log: true })).toEqual([10, 100, 1000]);
  expect(() => sweepFrequencies(1, 2, 1_000_001)).toThrow(/1,000,000/);
});
