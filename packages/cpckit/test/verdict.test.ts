import { describe, expect, test } from "vitest";
import { compensate, judgeBank } from "../src/index.js";
import { expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { codesOf, reported } from "./reported.js";

const TRANSFORMER = { rating: "800 kVA", impedanceVoltage: "6%", xOverR: 5 };
const WORKS = {
  frequency: 50,
  phases: 3,
  supply: { voltage: 400, transformer: TRANSFORMER },
  load: { power: { active: "300 kW", powerFactor: 0.74 } },
  goal: { powerFactor: 0.95 },
};

const meterOf = (rows) => ({
  "meter.csv": [
    "time,kW,kvar",
    ...rows.map((row, at) => `${new Date(1.8e12 + 36e5 * at).toISOString()},${row}`),
  ].join("\n"),
});

describe("stages", () => {
  const drives = [{ kind: "six-pulse-choke", power: "110 kW" }];
  const metered = { ...WORKS, load: { profile: "meter.csv", converters: drives } };

  test("are judged on a working day, and not at noon's export", async () => {
    const study = { ...metered, goal: { powerFactor: 0.95, limits: "ieee519", demandCurrent: 300 } };
    const { before, goal } = await reported(study, meterOf(["-500,20", "300,260", "-480,10"]));
    expect(before.profile.peak.active).toBe(300e3);
    expect([goal.met, goal.failures[0].corner.output > 0]).toEqual([false, true]);
  });

  test("keep the limits at a light load too, where few of them are in", async () => {
    // At the second interval no stage is in, and the drives' whole fifth, at 90 % of it, reaches the supply.
    const study = {
      ...metered,
      compensator: { detuning: "5.67%" },
      goal: { powerFactor: 0.95, limits: "ieee519", demandCurrent: 520 },
    };
    const [atPeak, both] = await Promise.all(
      [
        ["300,290", "300,290"],
        ["300,290", "270,60"],
      ].map((rows) => reported(study, meterOf(rows))),
    );
    expect([atPeak.goal.met, both.goal.met]).toEqual([true, false]);
    const { check, corner } = both.goal.failures.find((failure) => failure.check.order === 5);
    const square = 270e3 ** 2 + 60e3 ** 2;
    const [resistance, reactance] = [270e3, 5 * 60e3].map((part) => (400 ** 2 * part) / square);
    const source = (400 ** 2 * 0.06) / 800e3 / Math.hypot(1, 5);
    const reaching =
      Math.hypot(resistance, reactance) / Math.hypot(resistance + source, reactance + 25 * source);
    expect([corner.output, corner.loadShare]).toEqual([0, 0.9]);
    expectNear(check.value, (reaching * 0.9 * 0.3 * 110e3) / (Math.sqrt(3) * 400) / 520);
  });

  test("that stay under the goal at the highest load say so in the verdict's sentence", async () => {
    const rows = [...seeds(400).map(() => "200,160"), "300,330"];
    const { goal, text } = await reported({ ...WORKS, load: { profile: "meter.csv" } }, meterOf(rows));
    expect(goal.met).toBe(true);
    expect(text).toMatch(
      /The goal is met: [^.]*0\.95, with at most 1 % of the excess left, though at the highest load it stays at 0\.7\d\d\./,
    );
  });

  test("are what a fixed bank on a profile is told to be, with no other size called good", async () => {
    const study = { ...WORKS, load: { profile: "meter.csv" }, compensator: { method: "detuned" } };
    const { goal, compensator } = await reported(study, meterOf(["300,280", "30,10"]));
    expect([codesOf(goal.failures), codesOf(goal.remedies), compensator.catalogueSize]).toEqual([
      ["leading"],
      ["automatic"],
      undefined,
    ]);
  });
});

describe("what the rules can't see fails the goal, and says how to state it", () => {
  const limited = { ...WORKS, goal: { powerFactor: 0.9, limits: "en50160" } };
  test.each([
    [
      "a netlist's current source",
      { load: { netlist: "* a\nR1 in a 0.3\nL1 a 0 0.9m\nI1 in 0 SIN(0 90 350)", port: "in,0" } },
      "load.harmonicCurrents",
    ],
    [
      "drives on a stiff supply",
      { supply: { voltage: 400 }, load: { ...WORKS.load, harmonicCurrents: { 5: 90 } } },
      "supply.impedance",
    ],
    [
      "a spectrum that is cut short",
      { load: { current: { 1: "400@-40", 11: 60 }, maxHarmonic: 7 }, goal: { limits: "ieee519" } },
      "load.maxHarmonic",
    ],
    ["EN 50160 at 66 kV", { supply: { voltage: "66 kV" } }, "goal.limits"],
  ])("%s", async (_, keys, advised) => {
    const { goal, limits, steps, text } = await reported({ ...limited, ...keys });
    expect([goal.met, limits.met, steps.at(-1).meetsGoal, goal.failures[0].code]).toEqual([
      false,
      false,
      false,
      "unchecked",
    ]);
    expect(goal.failures[0].message).toContain(advised);
    expect(text).not.toMatch(/meets the goal|No passive bank/);
  });
});

test("a given bank gets no credit for what it burns", async () => {
  const { goal, after } = await compensate({
    ...WORKS,
    compensator: { branches: [{ output: "180 kvar", detuning: "7%", resistance: 0.3 }] },
  });
  expect(after.powerFactor).toBeGreaterThan(0.95);
  expect(goal.failures.map(({ message }) => message)).toEqual([
    expect.stringMatching(/only by burning 5\d(\.\d)? kW/),
  ]);
});

test("a bank beside another method is not judged, which the report says first", async () => {
  const { text } = await reported({
    ...WORKS,
    compensator: { method: "detuned", branches: [{ output: "180 kvar" }] },
  });
  expect(text).toMatch(/^The study's own bank was not judged/);
});

test("a token branch below the fifth makes a given bank unusual", async () => {
  const unusual = async (output) => {
    const branches = [
      { output, detuning: "7%" },
      { output: "150 kvar", detuning: "1%", dampingResistance: 0.5 },
    ];
    return codesOf((await compensate({ ...WORKS, compensator: { branches } })).warnings).includes(
      "unusual-bank",
    );
  };
  expect([await unusual("49 kvar"), await unusual("51 kvar")]).toEqual([true, false]);
});

test("an exporting plant and an unbalanced voltage get warnings, and the worst is no better than the nominal", async () => {
  const exporting = await compensate({ ...WORKS, load: { power: { active: "-300 kW", powerFactor: 0.8 } } });
  expect(codesOf(exporting.warnings)).toContain("negative-power");
  const power = [WORKS.load.power, { between: "bc", apparent: "400 kVA", powerFactor: 0.45 }];
  const { warnings, after, tolerance } = await compensate({
    ...WORKS,
    load: { power },
    compensator: { method: "detuned" },
  });
  expect(codesOf(warnings)).toContain("voltage-unbalance");
  expect(tolerance.worstPowerFactor).toBeLessThan(after.powerFactor - 1e-4);
});

describe("a report", () => {
  const withFifth = (harmonics, amperes, branches) =>
    reported({
      ...WORKS,
      supply: { ...WORKS.supply, harmonics },
      load: { ...WORKS.load, harmonicCurrents: { 5: amperes } },
      goal: { limits: "ieee519", demandCurrent: 500 },
      compensator: { branches },
    });

  test("shows the digits that break a limit", async () => {
    const [{ value }] = (await withFifth(undefined, 10, [])).limits.checks;
    const { text } = await withFifth(undefined, (10 * 0.0700004) / value, []);
    expect(text).toContain("reaches 7.00004 %, against 7 %");
    expect(text).toContain("7.00004 % against 7.00000 %");
  });

  test("names one cause for a failure", async () => {
    const { goal } = await withFifth({ 5: "5.5%" }, 1, [{ output: "50 kvar", detuning: "14%" }]);
    const { message, withoutBank, throughSupply } = goal.failures.find(
      ({ check }) => check.quantity === "voltage",
    );
    expect([
      withoutBank,
      throughSupply,
      /no bank/.test(message),
      /supply had no distortion/.test(message),
    ]).toEqual([true, true, false, true]);
  });

  test("gives the amplification of the third harmonic, and no warning while that is within its bound", async () => {
    const { text, warnings, grid } = await reported({
      ...WORKS,
      load: { power: { active: "600 kW", powerFactor: 0.74 } },
    });
    expect(codesOf(warnings)).not.toContain("parallel-resonance");
    expect(text).toContain(`Amplification at order 3 ${grid.exemptThird.value.toFixed(2)} ×`);
    expect(text).not.toContain("Amplification None");
  });
});

test.each(seeds(14))("every table and piece of advice agrees with the verdict on plant %d", async (seed) => {
  const random = seeded(seed);
  const study = {
    ...WORKS,
    load: { ...WORKS.load, converters: [{ kind: "six-pulse-choke", power: random.spread(20e3, 200e3) }] },
    goal: { powerFactor: random.pick([0.9, 0.97, 0.996]), limits: random.pick(["ieee519", "en50160"]) },
  };
  const shared = { reactorQ: 40, robust: random.pick([true, false]) };
  const own = [
    { maxElements: 2 },
    { maxElements: 2, series: "E12" },
    { branches: [{ output: random.spread(100e3, 260e3) }] },
  ][seed % 3];
  const { goal, limits, steps, compensator, text } = await reported({
    ...study,
    compensator: { ...shared, ...own },
  });
  const isMet = async (branches) =>
    (await compensate({ ...study, compensator: { ...shared, branches } })).goal.met;

  const parts = compensator.branches.map(({ inductance, capacitance, dampingResistance }) => ({
    inductance,
    capacitance,
    dampingResistance,
  }));
  expect(await isMet(parts)).toBe(goal.met);
  expect(text.includes("The goal is met")).toBe(goal.met);
  expect(limits.met).toBe(!goal.failures.some(({ check }) => check));
  if (steps) expect(steps.at(-1).meetsGoal).toBe(goal.met);
  if (compensator.catalogueSize) {
    const { output, ratedVoltage } = compensator.catalogueSize;
    expect(await isMet([{ output, ratedVoltage, detuning: compensator.branches[0].detuning }])).toBe(
      goal.met,
    );
  }
  const [, output, detuning, ratedVoltage] =
    /meets the goal: (\S+ kvar) detuned by (\S+ %), with capacitors for (\S+ V)/.exec(text) ?? [];
  if (output) expect(await isMet([{ output, detuning, ratedVoltage }])).toBe(true);
});

test("judgeBank names the part of a bank that is at fault", () => {
  const plant = {
    frequency: 50,
    harmonics: [{ order: 1, voltage: { rms: 230, phase: 0 }, admittance: { re: 1, im: -1 } }],
  };
  expect(() => judgeBank(plant, { branches: [{ capacitance: -1 }] })).toThrow(
    /bank\.branches\.0\.capacitance/,
  );
  expectNear(judgeBank(plant, { branches: [{ capacitance: 1 / (100 * Math.PI) }] }).after.powerFactor, 1);
});
