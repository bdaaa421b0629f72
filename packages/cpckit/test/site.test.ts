import { describe, expect, test } from "vitest";
import { analyze, compensate, drawFigures, htmlReport, openStudy } from "../src/index.js";
import { expectNear } from "../../../test/support/numbers.js";
import { ngspice, testWith } from "../../../test/support/tools.js";
import { reported } from "./reported.js";

const TRANSFORMER = { rating: "800 kVA", impedanceVoltage: "5%", xOverR: 6 };
const [R, X] = [1, 6].map((part) => (part * 0.01) / Math.hypot(1, 6));
const POWER = { active: "480 kW", reactive: "400 kvar" };
const WORKS = {
  version: 2,
  frequency: 50,
  phases: 3,
  supply: { voltage: 400, transformer: TRANSFORMER },
  load: { power: POWER, converters: [{ kind: "six-pulse-choke", power: "140 kW" }] },
  goal: { powerFactor: 0.95, limits: "en50160" },
};
const withLoad = (keys) => ({ ...WORKS, load: { ...WORKS.load, ...keys } });
const firstOf = ({ harmonics }) => harmonics.find(({ order }) => order === 1);

describe("version 2", () => {
  test("holds a load's power, at the voltage of the two-bus load flow", async () => {
    const before = await analyze(WORKS);
    const [P, Q] = [480e3, 400e3];
    const half = 400 ** 2 / 2 - R * P - X * Q;
    expectNear(firstOf(before).voltage.rms ** 2, half + Math.sqrt(half ** 2 - 1e-4 * (P * P + Q * Q)));
    expectNear(before.ieee1459.P1, P);
    expectNear(before.ieee1459.Q1, Q);
  });

  test("is version 1 with other defaults, which a study can set back", async () => {
    const load = { power: POWER, harmonicCurrents: { 5: 40 } };
    const back = { method: "best", robust: false, reactorQ: "lossless", connection: "delta" };
    const old = await compensate({ ...WORKS, version: undefined, load });
    const same = await compensate({ ...WORKS, load: { ...load, constantPower: false }, compensator: back });
    expect([same.after, same.compensator]).toEqual([old.after, old.compensator]);
  });

  test("is pointed to where a load of version 1 sags", async () => {
    const { text, before } = await reported({ ...WORKS, version: 1 });
    expect(text).toContain(
      `takes ${(100 - before.ieee1459.P1 / 4800).toFixed(1)} % less than is stated. In a study of version 2`,
    );
    expect((await reported(WORKS)).text).not.toContain("version 2");
  });

  test("orders stages in delta that reach the goal with their parts at their lowest", async () => {
    const { compensator, goal, text } = await reported(WORKS);
    expect([goal.met, compensator.method, compensator.connection]).toEqual([true, "automatic", "delta"]);
    expect(text).toMatch(/^Order [\d.]+ kvar, 7 % detuned/);
    const lowest = compensator.branches.map(({ inductance, capacitance, resistance }) => ({
      inductance: 0.97 * inductance,
      capacitance: 0.95 * capacitance,
      resistance,
    }));
    const { after } = await compensate({ ...WORKS, compensator: { branches: lowest } });
    expect(after.displacementPowerFactor).toBeGreaterThanOrEqual(0.95);
  });

  test("orders a star above 1 kV, and never speaks of a delta then", async () => {
    const { compensator, text } = await reported({
      ...WORKS,
      supply: { voltage: "6.6 kV", impedance: { shortCircuitPower: "150 MVA", xOverR: 10 } },
      load: { power: { active: "4 MW", powerFactor: 0.8 } },
    });
    expect([compensator.connection, /delta/i.test(text), text.includes("In star")]).toEqual([
      "star",
      false,
      true,
    ]);
  });

  test("falls back on a fixed bank where no stages pass, and says why", async () => {
    const study = withLoad({ converters: [{ kind: "six-pulse-choke", power: "260 kW" }] });
    const { compensator, text } = await reported({
      ...study,
      goal: { powerFactor: 0.95, limits: "ieee519" },
    });
    expect([compensator.method, compensator.reasons[0].code]).toEqual(["best", "no-stages"]);
    expect(text).toContain("No stages from the catalogue pass");
  });

  test("a bank in delta leaves the third harmonic's voltage at Z·J with the load, and is detuned by 14 %", async () => {
    const { before, after, compensator } = await compensate(withLoad({ harmonicCurrents: { 3: 60 } }));
    const third = ({ harmonics }) => harmonics.find(({ order }) => order === 3).voltage.rms;
    const [r, x] = [480e3, 400e3].map((part) => (part * 400 ** 2) / (480e3 ** 2 + 400e3 ** 2));
    const parallel = (Math.hypot(R, 3 * X) * Math.hypot(r, 3 * x)) / Math.hypot(R + r, 3 * (X + x));
    for (const each of [before, after]) expectNear(third(each), Math.sqrt(3) * 60 * parallel);
    expectNear(compensator.branches[0].detuning, 0.14);
  });

  test("gives the fifth harmonic that a design bears, and it bears no more", async () => {
    const { goal, compensator } = await compensate({
      ...WORKS,
      goal: { powerFactor: 0.95, limits: "ieee519" },
      compensator: { method: "detuned" },
    });
    const [{ output, ratings }] = compensator.branches;
    const branches = [{ output, detuning: "7%", ratedVoltage: ratings.capacitor.nameplate.voltage }];
    const isMet = async (share) => {
      const supply = { ...WORKS.supply, harmonics: { 5: `${100 * share}%` } };
      return (await compensate({ ...WORKS, supply, goal: { limits: "ieee519" }, compensator: { branches } }))
        .goal.met;
    };
    expect([await isMet(goal.fifthHarmonicRoom), await isMet(goal.fifthHarmonicRoom + 0.001)]).toEqual([
      true,
      false,
    ]);
  });

  test("a load that the supply can't carry is refused at its line", () =>
    expect(
      compensate(
        "version: 2\nfrequency: 50\nsupply: {voltage: 230, impedance: {resistance: 1}}\nload:\n  power: {active: 13.3 kW, powerFactor: 1}",
        { file: "s.yaml" },
      ),
    ).rejects.toThrow(/^s\.yaml:5: load\.power: The supply can't carry this load/));
});

describe("old banks", () => {
  const PLAIN = { name: "plain", output: "150 kvar", ratedVoltage: 400 };
  const SOUND = { name: "sound", output: "50 kvar", detuning: "7%", ratedVoltage: 480 };

  test("are retired only where they must be, and the report says so first", async () => {
    const { compensator, existing, goal, text } = await reported({ ...WORKS, existing: [SOUND, PLAIN] });
    expect([goal.met, compensator.retire]).toEqual([true, ["plain"]]);
    expect(text).toMatch(/^Retire "plain"\. Keep "sound"\. Order /);
    expect(existing.map(({ ratings }) => ratings.capacitor.duty.current > 1.35)).toEqual([false, true]);
  });

  test("stay beside a given bank unless the study retires them", async () => {
    const branches = [{ output: "300 kvar", detuning: "7%", ratedVoltage: 480 }];
    const study = { ...WORKS, existing: [PLAIN], goal: { powerFactor: 0.9 } };
    const beside = await compensate({ ...study, compensator: { branches } });
    expect([beside.goal.met, beside.goal.remedies[0].code]).toEqual([false, "retire"]);
    const { goal, text } = await reported({ ...study, compensator: { branches, retire: ["plain"] } });
    expect([goal.met, text.includes('This is with "plain" retired.')]).toEqual([true, true]);
  });

  test("that were metered leave the stated figures as before", async () => {
    const { ieee1459 } = await analyze({ ...WORKS, existing: [{ ...SOUND, metered: true }] });
    expectNear(ieee1459.P1, 480e3, 1e-7);
    expectNear(ieee1459.Q1, 400e3, 1e-7);
    expect((await analyze({ ...WORKS, existing: [SOUND] })).ieee1459.Q1).toBeLessThan(355e3);
  });

  test("that are switched are judged out too", async () => {
    // The old trap holds the fifth harmonic down, until it is switched off.
    const trap = { name: "trap", output: "200 kvar", detuning: "4.6%", ratedVoltage: 690 };
    const study = {
      ...withLoad({ converters: undefined, harmonicCurrents: { 5: 330 } }),
      goal: { limits: "en50160" },
    };
    const fifth = async (switched) => {
      const compensator = { branches: [{ output: "10 kvar", detuning: "7%" }] };
      const { limits } = await compensate({ ...study, existing: [{ ...trap, switched }], compensator });
      return limits.checks.find(({ order }) => order === 5).value;
    };
    expect(await fifth(false)).toBeLessThan(0.04);
    expect(await fifth(true)).toBeGreaterThan(0.06);
  });

  testWith("ngspice")("are in the deck, and a retired one only in that of the site as it is", async () => {
    const study = await openStudy({ ...withLoad({ harmonicCurrents: { 3: 5 } }), existing: [SOUND, PLAIN] });
    const design = study.compensate();
    expect(design.compensator.retire).toEqual(["plain"]);
    expectNear(ngspice(study.spice(design)).printed("current"), design.after.current.rms, 1e-8);
    expectNear(ngspice(study.spice(study.analyze())).printed("current"), design.before.current.rms, 1e-8);
  });
});

describe("limits at the primary", () => {
  const impedance = { shortCircuitPower: "100 MVA", xOverR: 6 };
  const supply = { voltage: 400, impedance, transformer: { ...TRANSFORMER, primaryVoltage: "10 kV" } };
  const study = {
    ...withLoad({ harmonicCurrents: { 3: 50 } }),
    supply,
    goal: { powerFactor: 0.95, limits: "ieee519", limitsAt: "primary", demandCurrent: 40 },
  };

  test("go by the utility's short-circuit current, and get no third harmonic through a Dyn", async () => {
    const { limits, text } = await reported(study);
    expectNear(limits.shortCircuitRatio, 100e6 / Math.sqrt(3) / 10e3 / 40);
    expect(text).toContain(
      "Isc/IL is 144.3 on the weakest grid, so the table's row for 100 to 1000 applies.",
    );
    const at = (quantity, order) =>
      limits.checks.find((check) => check.quantity === quantity && check.order === order);
    expect([at("current", 3)?.value ?? 0, at("current", 5).limit, at("voltage", 5).limit]).toEqual([
      0, 0.12, 0.03,
    ]);
    expect(limits.checks.filter(({ bus }) => bus === "secondary").map(({ limit }) => limit)).toContain(0.08);
  });

  testWith("ngspice")("leave a deck that ngspice confirms", async () => {
    const opened = await openStudy(study);
    const design = opened.compensate();
    const { printed } = ngspice(opened.spice(design));
    expectNear(Math.sqrt(3) * printed("voltage"), design.after.voltage.rms, 1e-9);
    expectNear(printed("current"), design.after.current.rms, 1e-8);
  });

  test.each([
    [{ ...supply, transformer: TRANSFORMER }, /primaryVoltage/],
    [{ ...supply, impedance: undefined }, /supply\.impedance/],
  ])("need their data", (lacking, message) =>
    expect(compensate({ ...study, supply: lacking })).rejects.toThrow(message),
  );
});

describe("scenarios", () => {
  const scenarios = [
    { name: "night", load: "15%" },
    { name: "outage", load: "50%", generator: { rating: "500 kVA", reactance: "15%" } },
  ];

  test("each get their stages, and a generator that resonates an interlock", async () => {
    const { goal, compensator, scenarios: outcomes, text } = await reported({ ...WORKS, scenarios });
    expect([goal.met, compensator.blockedIn]).toEqual([true, ["outage"]]);
    const [normal, night, outage] = outcomes;
    expect([night.output < normal.output / 4, night.displacementPowerFactor >= 0.95, outage.output]).toEqual([
      true,
      true,
      0,
    ]);
    expectNear(outage.displacementPowerFactor, 480 / Math.hypot(480, 400));
    expect(text).toMatch(
      /^Order [^]*Block all capacitors in the scenario "outage"\.[^]*What to order[^]*An interlock must/,
    );
  });

  test("fail a given bank, unless the study blocks it there", async () => {
    const branches = [{ output: "150 kvar", detuning: "7%", ratedVoltage: 480 }];
    const study = { ...WORKS, scenarios: scenarios.slice(1), goal: { powerFactor: 0.85 } };
    const { goal, scenarios: outcomes } = await compensate({ ...study, compensator: { branches } });
    expect([goal.failures[0].scenario, goal.failures[0].check.order]).toEqual(["outage", 3]);
    expect([outcomes.map(({ met }) => met), goal.remedies[0].code]).toEqual([[true, false], "interlock"]);
    expect((await compensate({ ...study, compensator: { branches, blockedIn: ["outage"] } })).goal.met).toBe(
      true,
    );
  });
});

test("a nameplate load's page has before and after ahead of the figures, and the waveforms in an appendix", async () => {
  const { subject, compensator } = await reported(WORKS);
  const page = htmlReport(subject);
  const places = [
    "<h2>Before and after",
    "<h2>Figures",
    "<h2>Inputs",
    "<h2>Appendix",
    "Before compensation",
  ].map((part) => page.indexOf(part));
  expect([places[0] > 0, places]).toEqual([true, places.toSorted((a, b) => a - b)]);
  const { svg } = drawFigures(subject).find(({ name }) => name === "impedance");
  const totals = /<path d="([^"]*)"[^>]*stroke-width="0.6"/.exec(svg)[1];
  expect(totals.match(/M/g)).toHaveLength(compensator.controller.steps + 1);
});

test("where an old bank goes and none comes, the headline has the power factor without it", async () => {
  const { text } = await reported({
    ...WORKS,
    supply: { voltage: 400 },
    load: { power: POWER },
    goal: { powerFactor: 0.9 },
    existing: [{ name: "old", output: "400 kvar", ratedVoltage: 440 }],
    compensator: { branches: [], retire: ["old"] },
  });
  expect(text).toContain("Power factor 1.000 → 0.768 lagging, with no new bank.");
});
