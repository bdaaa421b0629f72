import { describe, expect, test } from "vitest";
import { enclose } from "../../site/src/envelope/enclosure.js";
import { roughPeak } from "../../site/src/envelope/estimate.js";
import { rmsOf, valueAt } from "../../site/src/envelope/measure.js";
import { Prover } from "../../site/src/envelope/proof.js";
import { amplificationScreen } from "../../site/src/envelope/screen.js";
import { judgeBank } from "../src/index.js";
import { couplingAt } from "../../site/src/model/coupling.js";
import { CouplingSolver } from "../../site/src/model/coupling-solver.js";
import { GRID } from "../../site/src/model/transfers.js";
import { exposuresOf, stressAt, STRESSES } from "../../site/src/envelope/stress.js";
import { trialOf } from "../src/job/bank.js";
import { jobOf } from "../src/job/job.js";
import { withDefaults } from "../src/job/options.js";
import { expectFinite, expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { bankOf, drawBank, OMEGA, quantitiesAt, sampled } from "./dense-sampling.js";
import { drawPlant } from "./envelope-oracle.js";
import { station, STRONG_GRID, volts } from "./plants.js";

const outputOf = (drawn) => -drawn.loadAt(1)[1] * 400 ** 2 * 0.7;
const checksOf = ({ limits, grid }) => limits?.checks ?? grid.amplification;
const withoutAim = (drawn) => ({
  goal: { ...drawn.options.goal, powerFactor: 0.5, leadingPowerFactor: 0.5 },
});

describe("random banks of 1 to 12 branches", () => {
  const verdicts = [];

  test.each(seeds(48))(
    "no sample is above a bound, and each value is reached at its corner: bank %d",
    (seed) => {
      const drawn = drawPlant(300 + seed);
      const branches = drawBank(seed, 1 + (seed % 12), outputOf(drawn), seed % 5 < 3);
      const result = judgeBank(drawn.plant, { branches }, withoutAim(drawn));
      const highest = sampled(drawn, branches, 300);
      expectFinite(result);
      verdicts.push(result.goal.failures[0]?.code ?? "met");
      for (const { quantity, order, value, bound, limit, corner } of checksOf(result)) {
        const name = `${quantity} ${order}`;
        expect(highest.get(name), name).toBeLessThanOrEqual((bound ?? Infinity) * (1 + 1e-9));
        expect(value).toBeLessThanOrEqual(bound ?? Infinity);
        if (result.goal.met) expect(bound ?? Infinity).toBeLessThanOrEqual(limit * (1 + 1e-9));
        const [weak, strong] = drawn.plant.impedances.map((grid) =>
          Math.hypot(grid.resistance, grid.reactance),
        );
        const point = [
          (400 ** 2 / corner.shortCircuitPower - weak) / (strong - weak),
          ...corner.deviations.flatMap(({ inductance = 0, capacitance }) => [
            (inductance + 0.03) / 0.06,
            (capacitance + 0.05) / 0.15,
          ]),
        ];
        expectNear(quantitiesAt(drawn, branches, point, Number(corner.load === "on")).get(name), value, 1e-6);
      }
      result.compensator.branches.forEach(({ capacitance, ratings: { capacitor } }, at) => {
        const rated = capacitor.nameplate.voltage / Math.sqrt(3);
        const [voltage, current] = [rated, OMEGA * capacitance * rated];
        const nameplate = {
          voltage,
          peakVoltage: Math.SQRT2 * voltage,
          current,
          reactivePower: voltage * current,
        };
        if (result.goal.met) expect(capacitor.dutyBound.voltage).toBeLessThanOrEqual(1 + 1e-9);
        for (const stress of capacitor.dutyBound ? STRESSES : [])
          expect(highest.get(`${stress} C${at}`) / nameplate[stress], stress).toBeLessThanOrEqual(
            capacitor.dutyBound[stress] * (1 + 1e-9),
          );
      });
    },
  );

  test("some of them are met and some broken, and next to none is left unproved", () => {
    const count = (code) => verdicts.filter((each) => each === code).length;
    expect(count("met")).toBeGreaterThan(8);
    expect(count("limit") + count("amplification")).toBeGreaterThan(8);
    expect(count("unproved")).toBeLessThanOrEqual(1);
  });
});

test.each(seeds(40))("in any box, values and slopes lie within their enclosures: bank %d", (seed) => {
  const [drawn, random] = [drawPlant(400 + seed), seeded(seed)];
  const branches = drawBank(seed, 1 + (seed % 4), outputOf(drawn), false);
  const trial = trialOf(jobOf(drawn.plant, withDefaults({})), branches);
  const position = trial.positionIn(trial.stated);
  const [fundamental, ...harmonics] = trial.stated.point.orders.map(
    (order) => new CouplingSolver(couplingAt(trial.stated.point, order, "worst"), [0], [GRID, 0]),
  );
  const termsOf = (watched) => harmonics.map((solver) => ({ solver, watched, weight: 1 }));
  const [{ solvers }] = exposuresOf([trial.stated], 0, trial.job.settings.tolerance);
  const probes = [
    { position, measure: rmsOf(termsOf(0)) },
    { position, measure: rmsOf(termsOf(1), { solver: fundamental, watched: 1, weight: 1 }) },
    ...STRESSES.map((stress) => stressAt({ position, branch: 0, solvers }, stress)),
  ];
  let slopesTried = 0;
  for (const probe of probes) {
    const sumAt = (point) => valueAt(probe, point) ** (probe.measure.form.isRoot ? 2 : 1);
    for (const width of [1, 0.3, 0.05, 0.002]) {
      const low = new Float64Array(position.dimension).map(() => random.between(0, 1 - width));
      const { smooth, rest } = enclose(probe, { low, high: low.map((from) => from + width) });
      for (let sample = 0; sample < 20; sample++) {
        const point = low.map((from) => from + width * random.between(0.001, 0.999));
        expect(sumAt(point)).toBeLessThanOrEqual((smooth.high + rest) * (1 + 1e-9));
        if (rest > 0) continue;
        const [side, step] = [random.below(position.dimension), 1e-3 * width];
        const slope = (sumAt(point.with(side, point[side] + step)) - sumAt(point)) / step;
        const noise = (1e-12 * smooth.high) / step;
        expect(slope >= smooth.slopes[2 * side] - noise && slope <= smooth.slopes[2 * side + 1] + noise).toBe(
          true,
        );
        slopesTried++;
      }
    }
  }
  expect(slopesTried).toBeGreaterThan(100);
});

test.each(seeds(16))("splitting a branch in two never turns a failure into met: bank %d", (seed) => {
  const [drawn, random] = [drawPlant(500 + seed), seeded(seed)];
  // The demand current is set so that the TDD just fails, where a weaker search would let it pass.
  const goal = {
    limits: "ieee519",
    demandCurrent: drawn.options.goal.demandCurrent,
    leadingPowerFactor: 0.5,
  };
  const whole = drawBank(seed, 1 + (seed % 8), outputOf(drawn), seed % 2 === 0);
  const tddOf = ({ limits }) => limits.checks.find(({ quantity }) => quantity === "tdd");
  const first = tddOf(judgeBank(drawn.plant, { branches: whole }, { goal }));
  const factor = (1.002 * first.limit) / first.value;
  const harmonics = drawn.plant.harmonics.map((row) =>
    row.order === 1
      ? row
      : { ...row, voltage: volts(factor * row.voltage.rms), current: volts(factor * row.current.rms) },
  );
  const partOf = ({ capacitance, inductance, resistance, dampingResistance }, share) => ({
    capacitance: capacitance * share,
    inductance: inductance && inductance / share,
    resistance: resistance && resistance / share,
    dampingResistance: dampingResistance && dampingResistance / share,
  });
  const [at, share] = [random.below(whole.length), random.between(0.1, 0.9)];
  for (const branches of [
    whole,
    whole.toSpliced(at, 1, partOf(whole[at], share), partOf(whole[at], 1 - share)),
  ]) {
    const result = judgeBank({ ...drawn.plant, harmonics }, { branches }, { goal });
    expect(result.goal.met).toBe(false);
    expect(tddOf(result).bound ?? Infinity).toBeGreaterThan(1.0019 * first.limit);
  }
});

test("two filters around the seventh fail beside one detuned branch, and beside the same as five", () => {
  const filters = [bankOf(30e3, 0.021, 50), bankOf(20e3, 0.0185, 50)];
  const [one, five] = [1, 5].map((count) => {
    const branches = [...seeds(count).map(() => bankOf(150e3 / count, 0.07, 50)), ...filters];
    return judgeBank(station(undefined, { 7: 14 }), { branches }, { goal: { limits: "ieee519" } }).goal;
  });
  expect([one.failures[0].check.order, five.failures[0].check.order]).toEqual([7, 7]);
  expectNear(five.failures[0].check.value, one.failures[0].check.value, 1e-3);
});

test("fifty detuned branches are proved within a thousandth of a limit", () => {
  const branches = seeds(50).map((at) => bankOf(5e3, 0.06 + at / 2500, 40));
  const judged = (current) =>
    judgeBank(
      station(STRONG_GRID, { 5: current }),
      { branches },
      { goal: { limits: "ieee519", demandCurrent: 900 } },
    );
  const [{ value, limit }] = judged(10).limits.checks;
  expect([0.999, 1.001].map((share) => judged((10 * share * limit) / value).goal.met)).toEqual([true, false]);
});

describe("the proof", () => {
  // The seventh of two filters is highest with one above its tuning and the other below.
  const trial = trialOf(jobOf(station(undefined, { 7: 10 }), withDefaults({})), [
    bankOf(30e3, 0.021, 50),
    bankOf(20e3, 0.0185, 50),
  ]);
  const solver = new CouplingSolver(couplingAt(trial.stated.point, 7, "worst"), [0], [GRID]);
  const probe = {
    measure: rmsOf([{ solver, watched: 0, weight: 1 }]),
    position: trial.positionIn(trial.stated, true),
  };
  const point = new Float64Array(5).fill(1);
  const start = { probe, point, value: valueAt(probe, point) };
  const proved = (limit) => new Prover().prove([probe], start, { limit, boxesToTighten: 0 });
  const top = Math.max(
    ...seeds(201).flatMap((one) =>
      seeds(201).map((other) => valueAt(probe, Float64Array.of(0, 0, (one - 1) / 200, 0, (other - 1) / 200))),
    ),
  );

  test("finds a point that breaks a limit, from a start far below it", () => {
    expect(start.value).toBeLessThan(top / 2);
    expect(proved(0.99 * top).value).toBeGreaterThan(0.99 * top);
  });

  test("holds a limit just above the top", () => {
    const { bound } = proved(1.005 * top);
    expect(bound >= top && bound <= 1.005 * top * (1 + 1e-9)).toBe(true);
  });
});

test("a limit that can be neither proved nor broken fails as unproved, with both figures", () => {
  // Twelve high-passes share one damped resonance, whose ridge no 20,000 boxes of twelve sides can follow.
  const branches = seeds(12).map((at) => ({ ...bankOf(12e3, 0.002 + at / 1e5, 40), dampingResistance: 0.3 }));
  const judged = (current) =>
    judgeBank(
      station(undefined, { 7: 0.01, 8: current, 9: 0.01 }),
      { branches },
      { goal: { limits: "en50160" } },
    );
  const [, first] = judged(0.01).limits.checks;
  const { goal, limits } = judged((0.01 * 0.9995 * first.limit) / first.value);
  const [{ value, bound, limit }] = limits.violations;
  expect([goal.met, limits.met, value < limit, bound > limit]).toEqual([false, false, true, true]);
  expect(goal.failures.map(({ code }) => code)).toEqual(["unproved"]);
  expect(goal.failures[0].message).toMatch(
    /order 8 is not proved to stay within 0.5 %: .* is 0.499\d+ %, .* under 0.5\d+ %/,
  );
});

test.each(seeds(30))("the search's screen clears no order that the estimate would flag: bank %d", (seed) => {
  const drawn = drawPlant(600 + seed);
  const trial = trialOf(
    jobOf(drawn.plant, withDefaults({})),
    drawBank(seed, 1 + (seed % 3), outputOf(drawn), false),
  );
  const [off] = trial.possible;
  for (const order of seeds(47).map((at) => at + 2)) {
    const oneVolt = [{ voltage: { re: 1, im: 0 }, drawn: [] }];
    const solver = new CouplingSolver(couplingAt(off.point, order, "duty", oneVolt), [0], [0]);
    const probe = { measure: rmsOf([{ solver, watched: 0, weight: 1 }]), position: trial.positionIn(off) };
    const impedances = drawn.plant.impedances.map(({ resistance, reactance }) => ({
      re: resistance,
      im: order * reactance,
    }));
    const height = roughPeak(probe);
    if (height > 1.5)
      expect(amplificationScreen(order, impedances)(probe.position)).toBeGreaterThan(0.97 * height);
  }
});
