import { describe, expect, test } from "vitest";
import { en50160Voltage, ieee519Current, ieee519Voltage } from "../../site/src/rules/standards.js";
import { connect, designCompensator } from "../src/index.js";
import { expectFinite, expectNear } from "../../../test/support/numbers.js";
import { randomPlant, station, volts } from "./plants.js";

const GOAL = { powerFactor: 0.95, limits: "ieee519" };
const EN_50160 = en50160Voltage(400);
const OMEGA = 100 * Math.PI;

test.each(["best", "full", "budeanu", "iliovici", "detuned", "active"])(
  "with no impedance, %s gives what it gives on a stiff supply",
  (method) => {
    const plant = station(undefined);
    const [stiff, zero] = [[], [{ resistance: 0, reactance: 0 }]].map((impedances) =>
      designCompensator({ ...plant, impedances }, { method }),
    );
    expect(zero).toEqual(stiff);
  },
);

test("a capacitor resonates with the grid at order √(S_sc/Q_c), and raises the voltage by 1/(1 − Q_c/S_sc)", () => {
  const plant = {
    frequency: 50,
    impedances: [{ resistance: 1e-6, reactance: 1 }],
    harmonics: [{ order: 1, voltage: volts(100), admittance: { re: 1e-6, im: 0 } }],
  };
  const { grid, warnings } = designCompensator(plant, { branches: [{ capacitance: 1 / (49 * OMEGA) }] });
  expectNear(grid.resonances.after[0].order, 7, 1e-6);
  expectNear(grid.voltageRise, 1 / 48, 1e-6);
  expect(warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["parallel-resonance", "amplification"]),
  );
});

describe("a design to IEEE 519", () => {
  const grids = [
    { resistance: 0.0025, reactance: 0.0176 },
    { resistance: 0.0022, reactance: 0.0154 },
  ];
  const design = designCompensator(station(grids), { goal: GOAL, reactorQ: 40, maxElements: 3 });

  test("reaches the power factor, and burns ωL/Q times the current squared", () => {
    expect(design.goal.met).toBe(true);
    expectNear(design.after.powerFactor, 0.95, 1e-6);
    expectNear(
      design.compensator.losses,
      design.compensator.branches.reduce(
        (sum, { inductance = 0, ratings }) =>
          sum + (3 * OMEGA * inductance * (ratings.inductor?.current.rms ?? 0) ** 2) / 40,
        0,
      ),
    );
    expectFinite(design);
  });

  test("keeps the current limits at every corner, on both grids", () => {
    const corners = design.compensator.branches.reduce(
      (partial, { inductance, capacitance, resistance }) =>
        partial.flatMap((chosen) =>
          [0.95, 1.1].flatMap((c) =>
            [0.97, 1.03].map((l) => [
              ...chosen,
              {
                resistance,
                inductance: inductance && inductance * l,
                capacitance: capacitance && capacitance * c,
              },
            ]),
          ),
        ),
      [[]],
    );
    const fifths = grids.flatMap((grid) =>
      corners.map(
        (branches) =>
          connect(station([grid]), branches).harmonics[1].current.rms /
          connect(station(grids)).harmonics[0].current.rms,
      ),
    );
    expect(Math.max(...fifths)).toBeLessThanOrEqual(0.04);
    expectNear(
      design.limits.checks.find(({ quantity, order }) => quantity === "current" && order === 5).value,
      Math.max(...fifths),
    );
  });

  test("gives a delta value and a nameplate that IEEE 18 allows", () => {
    const { capacitance, ratings } = design.compensator.branches.find((branch) => branch.capacitance);
    const { deltaCapacitance, nameplate, duty } = ratings.capacitor;
    expectNear(deltaCapacitance, capacitance / 3);
    expectNear(nameplate.reactivePower, 3 * OMEGA * deltaCapacitance * nameplate.voltage ** 2);
    expect(
      duty.voltage <= 1.1 && duty.peakVoltage <= 1.2 && duty.current <= 1.35 && duty.reactivePower <= 1.35,
    ).toBe(true);
  });

  test("is the same in every run", () =>
    expect(designCompensator(station(grids), { goal: GOAL, reactorQ: 40, maxElements: 3 })).toEqual(design));
});

test("a goal out of reach gives the closest design that amplifies no omitted order, and advice", () => {
  const { goal, limits } = designCompensator(station(), { goal: GOAL, maxElements: 1 });
  expect(goal.met).toBe(false);
  expect(goal.advice.join()).toContain("detuned by 5.67 %");
  expect(limits.violations.filter(({ quantity }) => quantity === "amplification")).toEqual([]);
});

test("losses never count as a gain", () => {
  const plant = randomPlant(3, 3);
  const [lossless, lossy] = [undefined, 2].map((reactorQ) =>
    designCompensator(plant, { method: "best", reactorQ, maxElements: 3 }),
  );
  expect(lossy.before.power.active / lossy.after.power.apparent).toBeGreaterThan(lossy.before.powerFactor);
  expect(lossy.before.power.active / lossy.after.power.apparent).toBeLessThanOrEqual(
    lossless.before.powerFactorCeiling,
  );
});

test.each([0.0567, 0.07, 0.14])(
  "a bank detuned by %d is tuned to 1/√p, and lifts its capacitor by 1/(1 − p)",
  (detuning) => {
    const { compensator, after } = designCompensator(station([], {}), {
      method: "detuned",
      detuning,
      goal: { powerFactor: 0.95 },
    });
    expectNear(after.powerFactor, 0.95, 1e-9);
    expectNear(compensator.branches[0].resonance, 50 / Math.sqrt(detuning));
    expectNear(compensator.branches[0].ratings.capacitor.voltage.rms, 400 / Math.sqrt(3) / (1 - detuning));
  },
);

test("a goal is not reached by burning power in a reactor", () => {
  // No shunt touches the 2 A of third harmonic, so the ceiling is 4.6/√(4.6² + 2²) = 0.917.
  const harmonics = [
    { order: 1, voltage: volts(230), admittance: { re: 0.02, im: -0.006 } },
    { order: 3, voltage: volts(0), admittance: { re: 0, im: 0 }, current: volts(2) },
  ];
  const { goal, after } = designCompensator(
    { frequency: 50, harmonics },
    { method: "best", goal: { powerFactor: 0.93 }, reactorQ: 10, maxElements: 2 },
  );
  expect(goal.met).toBe(false);
  expectNear(after.powerFactor, 4.6 / Math.hypot(4.6, 2), 1e-4);
});

test.each([0.0567, 0.07, 0.14])(
  "preferred values keep a detuning of %d on its side of each harmonic",
  (detuning) => {
    const { compensator } = designCompensator(station(), {
      method: "detuned",
      detuning,
      series: "E12",
      goal: GOAL,
    });
    expect(Math.floor(compensator.branches[0].resonance / 50)).toBe(Math.floor(1 / Math.sqrt(detuning)));
  },
);

test.each([0.3, 0.45, 0.6])(
  "preferred values keep the bound on amplification, and a cap of %d on the rating",
  (maxRating) => {
    const { compensator, before, warnings } = designCompensator(station(), {
      method: "best",
      maxElements: 2,
      maxRating,
      series: "E6",
    });
    expect(compensator.totalRating).toBeLessThanOrEqual(maxRating * before.fryze.reactive);
    expect(warnings.map(({ code }) => code)).not.toContain("amplification");
  },
);

test("a capacitor is rated for the source's voltage with 5 % more, however far the load pulls that down", () => {
  const { compensator } = designCompensator(station([{ resistance: 0.02, reactance: 0.15 }], {}), {
    branches: [{ capacitance: 1e-3 }],
  });
  expect(compensator.branches[0].ratings.capacitor.nameplate.voltage).toBe(480);
});

test("an active filter on a grid leaves the supply a resistor", () => {
  const { after, limits } = designCompensator(station(), { method: "active", goal: GOAL });
  expectNear(after.powerFactor, 1, 1e-9);
  expect(limits.met).toBe(true);
});

describe("the limit tables at their edges", () => {
  test.each([
    [1000, 5, 8],
    [1001, 3, 5],
    [69e3, 3, 5],
    [69_001, 1.5, 2.5],
    [161e3, 1.5, 2.5],
    [161_001, 1, 1.5],
  ])("IEEE 519 at %d V allows %d and %d %", (voltage, single, total) => {
    expect([ieee519Voltage(voltage).at(5), ieee519Voltage(voltage).total]).toEqual([
      single / 100,
      total / 100,
    ]);
  });

  test.each([
    [19.99, [4, 2, 1.5, 0.6, 0.3, 5]],
    [20, [7, 3.5, 2.5, 1, 0.5, 8]],
    [49.99, [7, 3.5, 2.5, 1, 0.5, 8]],
    [50, [10, 4.5, 4, 1.5, 0.7, 12]],
    [99.99, [10, 4.5, 4, 1.5, 0.7, 12]],
    [100, [12, 5.5, 5, 2, 1, 15]],
    [999.9, [12, 5.5, 5, 2, 1, 15]],
    [1000, [15, 7, 6, 2.5, 1.4, 20]],
  ])("IEEE 519 at I_sc/I_L = %d allows %j", (ratio, percents) => {
    const table = ieee519Current(400, ratio);
    for (const edges of [
      [3, 11, 17, 23, 35],
      [10, 16, 22, 34, 50],
    ])
      expect([...edges.map(table.at), table.total]).toEqual(percents.map((each) => each / 100));
    expect([table.at(6), table.at(8), table.at(51)]).toEqual([
      percents[0] / 200,
      percents[0] / 100,
      undefined,
    ]);
    expect([69e3, 69_001, 161e3, 161_001].map((voltage) => ieee519Current(voltage, ratio)?.total)).toEqual([
      percents[5] / 100,
      percents[5] / 200,
      percents[5] / 200,
      undefined,
    ]);
  });

  test("EN 50160 goes by order, up to 25", () => {
    expect([2, 3, 4, 5, 6, 7, 9, 11, 13, 15, 17, 19, 21, 23, 24, 25].map(EN_50160.at)).toEqual(
      [2, 5, 1, 6, 0.5, 5, 1.5, 3.5, 3, 0.5, 2, 1.5, 0.5, 1.5, 0.5, 1.5].map((each) => each / 100),
    );
    expect([EN_50160.at(26), EN_50160.total]).toEqual([undefined, 0.08]);
  });
});
