import { expect, test } from "vitest";
import { assessSite } from "../src/index.js";
import { expectNear } from "../../../test/support/numbers.js";

const PHASE = 400 / Math.sqrt(3);
const CURRENTS = { 3: 60, 5: 200, 7: 100, 9: 25 };

/** 1000 A at the fundamental, and harmonic currents that the supply takes in full. */
const PLANT = {
  frequency: 50,
  phases: 3,
  harmonics: [
    { order: 1, voltage: { rms: PHASE, phase: 0 }, admittance: { re: 1000 / PHASE, im: 0 } },
    ...Object.entries(CURRENTS).map(([order, rms]) => ({
      order: Number(order),
      voltage: { rms: 0, phase: 0 },
      admittance: { re: 0, im: 0 },
      current: { rms, phase: 0 },
    })),
  ],
  impedances: [{ resistance: 0, reactance: 0.004 }],
  transformer: { rating: 800e3, eddyLoss: 0.15 },
};

test("a transformer's figures are those of IEEE C57.110, and the neutral has three times the triplens", () => {
  const rows = [[1, PHASE / Math.hypot(PHASE / 1000, 0.004)], ...Object.entries(CURRENTS)];
  const [square, weighted] = [0, 2].map((power) =>
    rows.reduce((sum, [order, rms]) => sum + order ** power * rms ** 2, 0),
  );
  const { transformers, neutralCurrent, met } = assessSite(PLANT);
  expectNear(transformers[0].loading, (3 * PHASE * Math.sqrt(square)) / 800e3);
  expectNear(transformers[0].harmonicLossFactor, weighted / square);
  expectNear(transformers[0].derating, Math.sqrt(1.15 / (1 + (0.15 * weighted) / square)));
  expectNear(neutralCurrent, 3 * Math.hypot(60, 25));
  expect(met).toBeUndefined();
});

test("with a goal, a site without capacitors is held to the limits", () => {
  // The short-circuit ratio is 58, for which IEEE 519 allows a fifth of 10 %.
  const judged = (demandCurrent) => assessSite(PLANT, { goal: { limits: "ieee519", demandCurrent } });
  const { met, failures } = judged(1000);
  expect([met, failures[0].check.order, failures[0].check.limit]).toEqual([false, 5, 0.1]);
  expectNear(failures[0].check.value, 0.2);
  expect(judged(10_000).met).toBe(true);
});

test("bad input is refused by its name", () => {
  expect(() => assessSite({ ...PLANT, transformer: { rating: -1 } })).toThrow(/transformer\.rating/);
  expect(() => assessSite(PLANT, { goal: { powerFactor: 95 } })).toThrow(/goal\.powerFactor/);
});
