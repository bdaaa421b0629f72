import { describe, expect, test } from "vitest";
import { jobOf } from "../src/job/job.js";
import { trialOf } from "../src/job/bank.js";
import { connect, designCompensator } from "../src/index.js";
import { withDefaults } from "../src/job/options.js";
import { expectFinite, expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { drawPlant, sampleEnvelope } from "./envelope-oracle.js";
import { powerFactorWith, randomPlant, station, STRONG_GRID, volts } from "./plants.js";

const OMEGA = 100 * Math.PI;
const GOAL = { powerFactor: 0.95, limits: "ieee519" };
const codesOf = (list) => list.map(({ code }) => code);
const bank = (output, detuning = 0) => {
  const capacitance = (output * (1 - detuning)) / (OMEGA * 400 ** 2);
  return { capacitance, inductance: detuning / (OMEGA ** 2 * capacitance) || undefined };
};

test.each(seeds(20))("no design that is called met breaks a rule on plant %d", (seed) => {
  const drawn = drawPlant(seed);
  const design = designCompensator(drawn.plant, { ...drawn.options, method: "best" });
  const { branches } = design.compensator;
  const { share, capacitorVoltages } = sampleEnvelope(drawn, branches);
  expectFinite(design);
  expect(share <= 1 + 1e-7, `the oracle found ${share}`).toBe(design.goal.met);
  expect(design.after.powerFactor).toBeGreaterThanOrEqual(drawn.options.goal.powerFactor);
  expect(design.after.ieee1459.Q1 > 0 || design.after.displacementPowerFactor >= 0.99).toBe(true);
  expect(branches[0].resonance / 50 / Math.sqrt(0.97 * 0.95)).toBeLessThan(5);
  branches.forEach(({ ratings }, at) =>
    expect(ratings.capacitor.nameplate.voltage).toBeGreaterThanOrEqual(capacitorVoltages[at]),
  );
});

test.each(seeds(30))("the worst case of random bank %d is no lower than dense sampling finds", (seed) => {
  const [drawn, random] = [drawPlant(100 + seed), seeded(seed)];
  const output = -drawn.loadAt(1)[1] * 400 ** 2;
  const branches = seeds(1 + (seed % 2)).map(() => {
    const { capacitance, inductance } = bank(
      output * random.between(0.1, 0.5),
      random.pick([0, 0.07, random.between(0.005, 0.06)]),
    );
    const dampingResistance =
      inductance && seed % 3 === 0 ? random.between(1, 20) * Math.sqrt(inductance / capacitance) : undefined;
    return {
      capacitance,
      inductance,
      resistance: inductance && (OMEGA * inductance) / 40,
      dampingResistance,
    };
  });
  const { limits, grid, compensator } = designCompensator(drawn.plant, { ...drawn.options, branches });
  const found = Math.max(...(limits?.checks ?? grid.amplification).map(({ value, limit }) => value / limit));
  const sampled = sampleEnvelope(drawn, branches);
  expect(found).toBeGreaterThanOrEqual(sampled.share * (1 - 1e-7));
  // Samples miss the top of a sharp resonance, but not of a mild one.
  if (found < 1.5) expectNear(found, sampled.share, 0.03);
  compensator.branches.forEach(({ ratings: { capacitor } }, at) =>
    expect(capacitor.duty.voltage * capacitor.nameplate.voltage).toBeGreaterThanOrEqual(
      sampled.capacitorVoltages[at] * (1 - 1e-7),
    ),
  );
});

test.each(seeds(6))("the quick model agrees with the plain one on plant %d", (seed) => {
  const plant = {
    ...randomPlant(seed, 4, seed % 2 === 0),
    impedances: [{ resistance: 0.05, reactance: 0.3 }],
  };
  const branches = [
    { capacitance: 1e-4 },
    { capacitance: 2e-4, inductance: 3e-3, resistance: 0.1, dampingResistance: 7 },
  ];
  const quick = trialOf(jobOf(plant, withDefaults({})), branches).nominal;
  const { after, compensator } = designCompensator(plant, { branches });
  expectNear(quick.powerFactor, after.powerFactor);
  expectNear(quick.rating, compensator.totalRating);
  expectNear(quick.ownPowerFactor, (after.power.active - compensator.losses) / after.power.apparent);
});

test("a resonance between two harmless grids fails, at the height X/R and on the grid where it lies", () => {
  // With the load off, order 9 meets 1/|1 + (R + j9X)·j9ωC|, which peaks at X = 1/(81ωC) with 1/(9ωCR).
  const plant = {
    frequency: 50,
    harmonics: [{ order: 1, voltage: volts(100), admittance: { re: 3, im: -2 } }],
    impedances: [1 / 70, 1 / 95].map((reactance) => ({ resistance: 1e-4, reactance })),
  };
  const options = {
    branches: [{ capacitance: 1 / OMEGA }],
    tolerance: { capacitance: [0, 0] },
    goal: { powerFactor: 0.9 },
  };
  const { goal } = designCompensator(plant, options);
  const [{ code, check, corner }] = goal.failures;
  expect([goal.met, code, check.order, corner.load]).toEqual([false, "amplification", 9, "off"]);
  expectNear(check.value, 1 / 9e-4, 1e-9);
  expectNear(corner.shortCircuitPower, 100 ** 2 * 81, 1e-4);
});

describe("the angle between the supply's harmonic and the load's", () => {
  const withFifth = (row) => {
    const plant = station();
    return {
      ...plant,
      harmonics: plant.harmonics.with(1, { ...plant.harmonics[1], voltage: volts(2.6), ...row }),
    };
  };
  const exact = { capacitance: [0, 0], inductance: [0, 0] };
  const branches = [{ ...bank(280e3, 0.0567), resistance: 1e-3 }];
  const fifthOf = (plant) => designCompensator(plant, { branches, tolerance: exact, goal: GOAL }).limits;
  const currentAt = (phase) =>
    connect(withFifth({ current: volts(68, phase) }), branches).harmonics[1].current.rms;

  test("is taken at its worst unless it is known", () => {
    const [free, known] = [fifthOf(withFifth({})), fifthOf(withFifth({ isAngleKnown: true }))];
    expectNear(
      free.checks[0].value * free.demandCurrent,
      Math.max(...seeds(3600).map((step) => currentAt(step / 10))),
      1e-6,
    );
    expectNear(known.checks[0].value * known.demandCurrent, currentAt(0));
  });

  test("turns a measured source with its current, so that with no bank the measured voltage is the worst", () => {
    const [{ resistance, reactance }] = station().impedances;
    const source = {
      rms: Math.hypot(5 + 68 * resistance, 68 * 5 * reactance),
      phase: (Math.atan2(68 * 5 * reactance, 5 + 68 * resistance) * 180) / Math.PI,
    };
    const plant = { ...withFifth({ voltage: source, admittance: { re: 0, im: 0 } }), measured: true };
    const [{ value, corner }] = designCompensator(plant, { branches: [], goal: GOAL }).limits.checks;
    expectNear(value * connect(plant).harmonics[0].current.rms, 68);
    expect(corner.load).toBe("on");
  });
});

describe("with a goal", () => {
  const judged = (branches, goal = { powerFactor: 0.9 }, plant = station(STRONG_GRID)) =>
    designCompensator(plant, { branches, goal, reactorQ: 50 });

  test("a bank that leaves the plant leading fails, unless the goal allows that", () => {
    expect(codesOf(judged([bank(520e3, 0.0567)]).goal.failures)).toEqual(["leading"]);
    expect(judged([bank(520e3, 0.0567)], { powerFactor: 0.9, leadingPowerFactor: 0.95 }).goal.met).toBe(true);
  });

  test("a 400 V capacitor behind 7 % is overloaded, and 480 V is the remedy", () => {
    const { goal } = judged([{ ...bank(280e3, 0.07), ratedVoltage: 400 }]);
    expect(codesOf(goal.failures)).toEqual(["capacitor-overload"]);
    expect(goal.advice).toEqual([expect.stringContaining("at 480 V for C1")]);
  });

  test("a plain bank that resonates is told a detuning that passes", () => {
    const { goal } = judged([bank(275e3)]);
    expect(codesOf(goal.failures)).toContain("amplification");
    expect(goal.advice).toEqual([expect.stringContaining("275 kvar detuned by 7 %")]);
    expect(judged([bank(275e3, 0.07)]).goal.met).toBe(true);
  });

  test("a failure says whether it comes with no bank too, or through the supply alone", () => {
    const [{ withoutBank, throughSupply }] = judged([bank(50e3, 0.14)], { limits: "ieee519" }, station()).goal
      .failures;
    expect([withoutBank, throughSupply]).toEqual([true, false]);
    const clean = station(undefined, { 5: 1 });
    const distorted = {
      ...clean,
      harmonics: clean.harmonics.with(1, { ...clean.harmonics[1], voltage: volts(6) }),
    };
    const [failure] = judged([bank(280e3, 0.0567)], { limits: "ieee519" }, distorted).goal.failures;
    expect([failure.withoutBank, failure.throughSupply]).toEqual([false, true]);
  });

  test("the stock bank of 7 % serves an ordinary plant, 5.67 % one on a weak grid, and 14 % one with a single phase", () => {
    const detuningFor = (plant) =>
      designCompensator(plant, { goal: { powerFactor: 0.95 }, method: "best" }).compensator.branches[0]
        .detuning;
    expectNear(detuningFor(station(STRONG_GRID)), 0.07);
    expectNear(detuningFor(station()), 0.0567);
    expectNear(detuningFor({ ...station(undefined, { 3: 20 }), phases: 1 }), 0.14);
  });

  test("an active filter of the stated current just keeps a limit that no bank does", () => {
    // With one harmonic and no bank, the filter must bring J/|1 + ZY| down to 4 % of the demand current.
    const plant = station(undefined, { 5: 200 });
    const { goal, limits, before } = judged([], { limits: "ieee519" }, plant);
    const reaching = before.harmonics[1].current.rms;
    expectNear(goal.activeFilterCurrent, 200 * (1 - (0.04 * limits.demandCurrent) / reaching), 1e-6);
  });

  test("EN 50160 is not checked above 36 kV, and its THD ends at order 40", () => {
    const plantAt = (rms) => ({
      frequency: 50,
      harmonics: [
        [1, 1],
        [39, 0.03],
        [41, 0.09],
      ].map(([order, share]) => ({ order, voltage: volts(rms * share), admittance: { re: 1, im: 0 } })),
    });
    const [low, high] = [230, 66e3].map((rms) => judged([], { limits: "en50160" }, plantAt(rms)));
    expectNear(low.limits.checks[0].value, 0.03);
    expect([high.limits.unchecked, codesOf(high.warnings)]).toEqual([
      "voltage",
      ["voltage-limits-unchecked"],
    ]);
  });

  test("a lossless branch that can drift onto a stiff supply's harmonic fails, with finite ratings", () => {
    const design = judged(
      [{ capacitance: 1e-5, inductance: 1 / (1e-5 * (4.9 * OMEGA) ** 2), resistance: 0 }],
      { powerFactor: 0.01, leadingPowerFactor: 0.01 },
      randomPlant(1, 3),
    );
    expect(codesOf(design.goal.failures)).toEqual(["capacitor-overload"]);
    expect(design.compensator.branches[0].ratings.capacitor.nameplate.voltage).toBeLessThan(1e4);
  });
});

describe.each(seeds(4))("on the stiff supply of plant %d", (seed) => {
  const plant = randomPlant(seed, 4);
  const drifted = (branches, l, c) =>
    branches.map(({ inductance, capacitance }) => ({
      inductance: inductance && inductance * l,
      capacitance: capacitance && capacitance * c,
    }));

  test("the default keeps its margin at every tolerance", () => {
    for (const { resonance } of designCompensator(plant).compensator.branches.filter(
      (branch) => branch.resonance,
    )) {
      const [low, high] = [1.03 * 1.1, 0.97 * 0.95].map((drift) => resonance / 50 / Math.sqrt(drift));
      for (const { order } of plant.harmonics)
        expect(high <= 0.97 * order + 1e-9 || low >= 1.03 * order - 1e-9).toBe(true);
    }
  });

  test("robust is no worse at worst, and the default says if it is much better", () => {
    const [usual, robust] = [false, true].map((each) => designCompensator(plant, { robust: each }));
    const gain = robust.tolerance.worstPowerFactor - usual.tolerance.worstPowerFactor;
    expect(gain).toBeGreaterThan(-0.004);
    expect(usual.tolerance.robust?.worstPowerFactor).toBe(
      gain >= 0.02 ? robust.tolerance.worstPowerFactor : undefined,
    );
    for (const [l, c] of [
      [0.97, 0.95],
      [1.03, 1.1],
      [0.97, 1.1],
    ])
      expect(powerFactorWith(plant, drifted(robust.compensator.branches, l, c))).toBeGreaterThanOrEqual(
        robust.tolerance.worstPowerFactor - 1e-9,
      );
  });
});
