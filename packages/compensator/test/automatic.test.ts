import { describe, expect, test } from "vitest";
import { designCompensator, runController } from "../src/index.js";
import { expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { station, STRONG_GRID, volts } from "./plants.js";

const GOAL = { powerFactor: 0.95 };
const [LAG, LEAD] = [0.95, 0.99].map((factor) => Math.tan(Math.acos(factor)));

function plantWith(rows, base = { frequency: 50, phases: 3 }) {
  const [active, reactive] = rows.reduce((a, b) => (Math.hypot(...b) > Math.hypot(...a) ? b : a));
  const harmonics = [
    {
      order: 1,
      voltage: volts(400 / Math.sqrt(3)),
      admittance: { re: active / 400 ** 2, im: -reactive / 400 ** 2 },
    },
  ];
  return {
    harmonics,
    ...base,
    profile: { interval: 900, active: rows.map(([p]) => p), reactive: rows.map(([, q]) => q) },
  };
}

const totalsOf = (stages) =>
  [...new Set(stages.reduce((sums, stage) => sums.flatMap((sum) => [sum, sum + stage]), [0]))].sort(
    (a, b) => a - b,
  );

function excessOf(rows, stages) {
  const totals = totalsOf(stages);
  return rows.reduce((sum, [p, q]) => {
    const allowed = totals.filter((total) => total === 0 || total <= q + LEAD * Math.abs(p));
    return (
      sum +
      Math.max(
        0,
        q - (allowed.find((total) => q - total <= LAG * Math.abs(p)) ?? allowed.at(-1)) - LAG * Math.abs(p),
      )
    );
  }, 0);
}

function banksOf(sizes, most) {
  if (most === 0) return [[]];
  return [
    [],
    ...sizes.flatMap((size, at) => banksOf(sizes.slice(at), most - 1).map((rest) => [size, ...rest])),
  ];
}

test.each(seeds(25))("brute force over all banks confirms the choice on profile %d", (seed) => {
  const random = seeded(seed);
  const rows = seeds(30)
    .map(() => random.spread(3e3, 160e3) * random.pick([1, 1, 1, -0.5]))
    .map((p) => [p, Math.abs(p) * random.between(-0.1, 1.2)]);
  const [stageSizes, maxStages] = [[5e3, 10e3, 12.5e3, 20e3, 25e3, 50e3], 2 + (seed % 4)];
  const priceOf = (stages) => stages.reduce((a, b) => a + b, 0) * (1 + stages.length / 20);
  const banks = banksOf(stageSizes, maxStages)
    .filter((stages) => totalsOf(stages).every((total, at) => total === at * (stages[0] ?? 0)))
    .map((stages) => ({ stages, excess: excessOf(rows, stages) }));
  const [before, least] = [excessOf(rows, []), Math.min(...banks.map(({ excess }) => excess))];
  const good = banks.filter(({ excess }) => excess <= Math.max(0.01 * before, least) + 1e-6);

  const { compensator, goal, profile } = designCompensator(plantWith(rows), {
    goal: GOAL,
    stageSizes,
    maxStages,
  });
  const stages = compensator.branches.map(({ output }) => output);
  expect(goal.met).toBe(least <= 0.01 * before);
  expectNear(priceOf(stages), Math.min(...good.map((bank) => priceOf(bank.stages))));
  expectNear(profile.excessReactiveEnergy.after, 900 * excessOf(rows, stages), 1e-9, 900 * before);
});

test("the stages that are in add up to each interval's output, and the saving is that of a year", () => {
  const rows = seeds(96).map((step) => [4e3 * step, 3.5e3 * step]);
  const plant = plantWith(rows);
  const { compensator, profile } = designCompensator(plant, { goal: GOAL, tariff: { perKvarh: 0.02 } });
  const { outputs, stagesAt } = runController(compensator, plant.profile);
  for (const output of outputs)
    expectNear(
      stagesAt(output).reduce((sum, isIn, at) => sum + isIn * compensator.branches[at].output, 0),
      output,
    );
  const { before, after } = profile.excessReactiveEnergy;
  expectNear(profile.yearlySaving, (365 * 0.02 * (before - after)) / 3.6e6);
});

test("a load that leads throughout needs no bank, and meets the goal", () => {
  const { compensator, goal } = designCompensator(
    plantWith([
      [1e5, -5e4],
      [5e4, -4e4],
    ]),
    { goal: GOAL },
  );
  expect([compensator.branches, goal.met]).toEqual([[], true]);
});

test("a fixed bank for the peak fails where it would lead at night", () => {
  const { goal } = designCompensator(
    plantWith([
      [3e5, 3e5],
      [2e4, 1e4],
    ]),
    { goal: GOAL, method: "detuned" },
  );
  expect(goal.failures.map(({ message }) => message)).toEqual([
    expect.stringContaining("in 1 of 2 intervals"),
  ]);
});

describe("on a grid", () => {
  test("a bank that is safe when full fails where it resonates half in", () => {
    // Nearly plain capacitors resonate at order √(S_sc/Q), and 9 MVA meets order 9 at 111 kvar.
    const { goal, compensator } = designCompensator(station(undefined, {}), {
      goal: GOAL,
      method: "automatic",
      detuning: 0.001,
    });
    const ninth = goal.failures.find(({ check }) => check?.order === 9);
    expect(ninth.corner.output).toBeLessThan(
      0.5 * compensator.controller.step * compensator.controller.steps,
    );
  });

  test("the first detuning that holds is taken, and a stage's nameplate is that of the worst total", () => {
    const design = (...site) =>
      designCompensator(station(...site), { goal: GOAL, method: "automatic", reactorQ: 40 }).compensator;
    const [usual, withThird] = [design(STRONG_GRID, { 5: 40 }), design(undefined, { 3: 20, 5: 40 })];
    expectNear(usual.branches[0].detuning, 0.07);
    expectNear(withThird.branches[0].detuning, 0.14);
    const whole = designCompensator(station(STRONG_GRID, { 5: 40 }), {
      branches: usual.branches.map(({ inductance, capacitance, resistance }) => ({
        inductance,
        capacitance,
        resistance,
      })),
    });
    const voltageOf = ({ ratings: { capacitor } }) => capacitor.duty.voltage * capacitor.nameplate.voltage;
    expectNear(voltageOf(usual.branches[0]), voltageOf(whole.compensator.branches[0]), 0.01);
  });
});
