// The assessment, and the keys that describe a site.
import { describe, expect, test } from "vitest";
import { analyze, compensate, openStudy } from "../src/index.js";
import { expectNear, seeds } from "../../../test/support/numbers.js";
import { cpckit, folderWith, ngspice, testWith } from "../../../test/support/tools.js";
import { codesOf, reported } from "./reported.js";

const TRANSFORMER = { rating: "1 MVA", impedanceVoltage: "6%", xOverR: 6 };
const WORKS = {
  version: 2,
  frequency: 50,
  phases: 3,
  supply: { voltage: 400, transformer: TRANSFORMER },
  load: { power: { active: "600 kW", reactive: "450 kvar" } },
};
const GOAL = { powerFactor: 0.95, limits: "ieee519" };
const withLoad = (keys) => ({ ...WORKS, load: { ...WORKS.load, ...keys } });

describe("the assessment", () => {
  test("is the verdict with nothing new, in both commands, and analyze still succeeds", () => {
    const study = { ...withLoad({ harmonicCurrents: { 5: 200 } }), goal: GOAL };
    const folder = folderWith({ "s.json": JSON.stringify(study) });
    const [analysis, design] = ["analyze", "compensate"].map((name) =>
      cpckit(folder, name, "s.json", "--json"),
    );
    const { assessment } = JSON.parse(analysis.stdout);
    expect([analysis.status, assessment.met, codesOf(assessment.failures).slice(0, 2)]).toEqual([
      0,
      false,
      ["power-factor", "limit"],
    ]);
    expect(assessment.failures[1].message).toContain("(grid 16.7 MVA, load on)");
    expect(JSON.parse(design.stdout).assessment).toEqual(assessment);
  });

  test("has no verdict without a goal, and is not made on a stiff supply", async () => {
    expect(Object.keys((await analyze(WORKS)).assessment)).not.toContain("met");
    expect((await analyze({ ...WORKS, supply: { voltage: 400 } })).assessment).toBeUndefined();
  });

  test("warns of a transformer that its harmonics make too hot, by its own eddy loss", async () => {
    const withEddy = (eddyLoss) =>
      analyze({
        ...withLoad({ harmonicCurrents: { 5: 350, 7: 200 } }),
        supply: { voltage: 400, transformer: { ...TRANSFORMER, eddyLoss } },
      });
    const [usual, high] = [await withEddy(undefined), await withEddy("25%")];
    const [{ harmonicLossFactor, derating }] = high.assessment.transformers;
    expectNear(derating, Math.sqrt(1.25 / (1 + 0.25 * harmonicLossFactor)));
    expect([usual, high].map(({ warnings }) => codesOf(warnings).includes("transformer-derating"))).toEqual([
      false,
      true,
    ]);
  });

  test("gives a generator's distortion and loading, and warns of both", async () => {
    const scenarios = [{ name: "outage", generator: { rating: "700 kVA", reactance: "18%" } }];
    const { assessment, warnings } = await analyze({
      ...withLoad({ harmonicCurrents: { 5: 150 } }),
      scenarios,
    });
    const { voltageThd, generatorLoading } = assessment.scenarios[1];
    // At order 5 the generator's 206 mΩ stand beside the load's 171 + j640 mΩ.
    expectNear(voltageThd, (150 * 0.157) / 231, 0.02);
    expectNear(generatorLoading, 750 / 700, 0.01);
    expect(codesOf(warnings)).toEqual(expect.arrayContaining(["generator-overload", "generator-distortion"]));
  });

  test("stands beside the design in its report", async () => {
    const { text } = await reported({ ...withLoad({ harmonicCurrents: { 5: 40 } }), goal: GOAL });
    expect(text).toMatch(/Before K-factor Derating After K-factor Derating \S+ 7\d % .* 6\d %/);
  });
});

describe("a study's keys", () => {
  test("an old automatic bank may be at any total, and counts in full for the power factor", async () => {
    // Plain capacitors resonate at order √(S_sc/Q): 16.7 MVA meets order 11 near 138 kvar, and 7 near 340 kvar.
    const standing = async (bank) =>
      (
        await analyze({
          ...WORKS,
          goal: { powerFactor: 0.9 },
          existing: [{ name: "old", ratedVoltage: 440, ...bank }],
        })
      ).assessment;
    const [staged, fixed] = [
      await standing({ stages: ["2 × 135 kvar"] }),
      await standing({ output: "270 kvar" }),
    ];
    const ordersOf = ({ failures }) => failures.map(({ check }) => check?.order);
    expect([ordersOf(staged).includes(11), ordersOf(fixed).includes(11)]).toEqual([true, false]);
    expect(codesOf(staged.failures)).not.toContain("power-factor");
  });

  test("old banks that can stand in over 256 ways are refused", async () => {
    const existing = ["a", "b"].map((name) => ({ name, stages: ["16 × 5 kvar"], ratedVoltage: 440 }));
    await expect(compensate({ ...WORKS, goal: GOAL, existing })).rejects.toThrow("over 256 ways");
  });

  test("a scenario has its own power, which may export, and its load then scales the harmonics alone", async () => {
    const scenarioOf = async (keys) =>
      (
        await compensate({
          ...withLoad({ harmonicCurrents: { 5: 60 } }),
          scenarios: [{ name: "sun", ...keys }],
          compensator: { branches: [] },
        })
      ).scenarios[1];
    const power = { active: "-120 kW", reactive: "90 kvar" };
    const [full, half] = [await scenarioOf({ power }), await scenarioOf({ power, load: "50%" })];
    expectNear(Math.abs(half.displacementPowerFactor), 0.8);
    expectNear(half.voltageThd, full.voltageThd / 2, 1e-6);
  });

  test("inverters may be larger than the load, and drives may not", async () => {
    const withKind = (kind) => analyze(withLoad({ converters: [{ kind, power: "900 kW" }] }));
    expect((await withKind("active-front-end")).current.thd).toBeGreaterThan(0);
    await expect(withKind("six-pulse")).rejects.toThrow("more than the whole load's");
  });

  test("a power without a unit that is tiny beside the transformer is named at its line", async () => {
    const text = (active) =>
      `version: 2\nfrequency: 50\nphases: 3\nsupply: ${JSON.stringify(WORKS.supply)}\nload:\n  power:\n    powerFactor: 0.8\n    active: ${active}`;
    const warned = async (active) =>
      (await openStudy(text(active), { file: "s.yaml" }))
        .analyze()
        .warnings.filter(({ code }) => code === "bare-power");
    expect(await warned("600")).toEqual([
      expect.objectContaining({ message: expect.stringMatching(/^s\.yaml:8: .*600 kW\?/) }),
    ]);
    expect([await warned("600 W"), await warned("600000")]).toEqual([[], []]);
  });

  test("an old bank beside bills is asked whether they were taken with it in", async () => {
    const bills = "Month,kWh,kvarh,Demand (kW)\n2026-01,74400,55800,400\n2026-02,67200,50400,400";
    const isAsked = async (metered) => {
      const existing = [{ name: "old", output: "40 kvar", detuning: "14%", ratedVoltage: 525, metered }];
      const { warnings } = await reported(
        { ...WORKS, load: { profile: "b.csv" }, existing, goal: { powerFactor: 0.9 } },
        { "b.csv": bills },
      );
      return codesOf(warnings).includes("metered-assumed");
    };
    expect([await isAsked(undefined), await isAsked(true), await isAsked(false)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  testWith("ngspice").each([3, 5])(
    "a drive behind a choke of %d percent draws what a simulated bridge does",
    async (percent) => {
      const [power, omega] = [100e3, 100 * Math.PI];
      const choke = ((percent / 100) * 400 ** 2) / power / omega;
      const lines = [0, 1, 2].flatMap((line) => [
        `V${line} s${line} 0 sin(0 ${400 * Math.sqrt(2 / 3)} 50 0 0 ${-120 * line})`,
        `L${line} s${line} b${line} ${choke}`,
        `Rs${line} s${line} b${line} 200`,
        `Dp${line} b${line} p diode`,
        `Dn${line} n b${line} diode`,
      ]);
      const dc = [
        "C1 p n 10m ic=530",
        `B1 p n i=${power}/max(v(p,n),100)`,
        "Rn n 0 1e5",
        ".model diode d(rs=1m cjo=10n)",
      ];
      const control = [
        ".control",
        "tran 10u 0.4 0.38 10u uic",
        "linearize i(V0)",
        "wrdata out.txt i(V0)",
        "quit",
        ".endc",
      ];
      const rows = ngspice(["* bridge", ...lines, ...dc, ...control, ".end"].join("\n")).rows.slice(0, 2000);
      const sizeAt = (order) =>
        Math.hypot(
          ...[Math.cos, Math.sin].map((wave) =>
            rows.reduce((sum, [time, current]) => sum + current * wave(order * omega * time), 0),
          ),
        );

      const converters = [{ kind: "six-pulse", power, choke: `${percent}%` }];
      const { harmonics } = await analyze({
        ...WORKS,
        supply: { voltage: 400 },
        load: { power: { active: power, powerFactor: 1 }, converters },
      });
      expect(harmonics).toHaveLength(17);
      for (const { order, current } of harmonics) {
        const simulated = sizeAt(order) / sizeAt(1);
        expectNear(current.rms / harmonics[0].current.rms, simulated, 1, 0.04 * simulated + 0.001);
      }
    },
  );
});

describe("a network", () => {
  const HEAD =
    "version: 2\nfrequency: 50\nphases: 3\nsupply: { voltage: 11 kV, impedance: { shortCircuitPower: 200 MVA, xOverR: 8 } }\nnetwork:\n";
  const load = (bus) => `  loads: [{ name: a, at: ${bus}, power: { active: 200 kW, powerFactor: 0.9 } }]\n`;
  const analysed = async (rest) => (await openStudy(HEAD + rest, { file: "s.yaml" })).analyze();
  const CABLE = "length: 100, perKm: { resistance: 0.2, reactance: 0.1 }";

  test("keeps its names as they are written", async () => {
    const cables = `  cables:\n${["1.1", "1.10", "007", "1e3"].map((bus) => `    - { name: ${bus}, from: supply, to: ${bus}, ${CABLE} }\n`).join("")}`;
    expect((await analysed(cables + load("1.10"))).buses.map(({ name }) => name)).toEqual([
      "supply",
      "1.1",
      "1.10",
      "007",
      "1e3",
    ]);
  });

  test("may merge one cable into all the others", async () => {
    const others = seeds(198).map(
      (at) => `    - { <<: *first, name: K${at}, from: b${at - 1}, to: b${at} }\n`,
    );
    const { buses } = await analysed(
      `  cables:\n    - &first { name: K0, from: supply, to: b0, ${CABLE} }\n${others.join("")}${load("b198")}`,
    );
    const drops = [1, 199].map((at) => buses[at - 1].voltage.rms - buses[at].voltage.rms);
    expect(buses).toHaveLength(200);
    for (const drop of drops) expectNear(drop, (200e3 * 0.02 + 96.9e3 * 0.01) / 11e3, 0.02);
  });

  test("whose loop has a transformer more on one side is warned of its phase shift", async () => {
    const transformer = (name, from, to, voltage) =>
      `    - { name: ${name}, from: ${from}, to: ${to}, voltage: ${voltage}, rating: 1 MVA, impedanceVoltage: 6%, xOverR: 6 }\n`;
    const isWarned = async (...others) =>
      codesOf(
        (
          await analysed(
            `  transformers:\n${transformer("A", "supply", "lv", 400)}${others.join("")}${load("lv")}`,
          )
        ).warnings,
      ).includes("phase-shift");
    expect(await isWarned(transformer("B", "supply", "lv", 400))).toBe(false);
    expect(await isWarned(transformer("B", "supply", "mv", 3300), transformer("C", "mv", "lv", 400))).toBe(
      true,
    );
  });

  test("refuses a generator that reaches no load", async () => {
    const cables = `  cables:\n${["a", "b"].map((bus) => `    - { name: K${bus}, from: supply, to: ${bus}, ${CABLE} }\n`).join("")}`;
    const scenarios =
      "scenarios: [{ name: alone, without: [Kb], generator: { rating: 1 MVA, reactance: 15%, at: b } }]";
    await expect(analysed(cables + load("a") + scenarios)).rejects.toThrow(/s\.yaml:10: .*no load/);
  });
});
