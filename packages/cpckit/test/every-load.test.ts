import { describe, expect, test } from "vitest";
import { compensate } from "../src/index.js";
import { expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { checkedValues, drawSite, loadFlow } from "./network-oracle.js";
import { codesOf, reported } from "./reported.js";

const slopeOf = (powerFactor) => Math.tan(Math.acos(powerFactor));

/** The stages together, for each total that they can give, rising. */
function totalsOf(branches) {
  const outputs = branches.reduce(
    (sums, { output }) => [...new Set([...sums, ...sums.map((sum) => sum + output)])],
    [0],
  );
  const [{ output: unit, capacitance, inductance, resistance }] = branches;
  return outputs
    .sort((a, b) => a - b)
    .map((output) => output / unit)
    .map(
      (times) =>
        times && {
          capacitance: capacitance * times,
          inductance: inductance / times,
          resistance: resistance / times,
        },
    );
}

test.each(seeds(10))(
  "no load, with what a controller then has in, is above a bound on random site %d",
  async (seed) => {
    const { between, below, pick } = seeded(seed + 200);
    const powerFactor = pick([0.92, 0.95, 0.98]);
    const drawn = drawSite(seed + 40);
    const site = {
      ...drawn,
      version: 2,
      existing: seed % 3 === 0 ? undefined : drawn.existing.map((bank) => ({ resistance: 0, ...bank })),
      goal: { powerFactor, limits: "ieee519" },
      compensator: { at: drawn.compensator.at, method: "automatic", retire: seed % 3 === 0 ? undefined : [] },
    };
    const { limits: all, compensator } = await compensate(site);
    const limits = { ...all, checks: all.checks.filter(({ quantity }) => quantity !== "amplification") };
    const totals = compensator.branches.length > 0 ? totalsOf(compensator.branches) : [0];
    const within = (low, high) => pick([low, high, between(low, high)]);
    const reached = limits.checks.map(() => 0);

    for (let sample = 0; sample < 12; sample++) {
      const drifting = () => {
        const [capacitor, reactor] = [within(0.95, 1.1), within(0.97, 1.03)];
        return (bank) => ({
          ...bank,
          capacitance: bank.capacitance * capacitor,
          inductance: (bank.inductance ?? 0) * reactor,
        });
      };
      const old = (site.existing ?? [])
        .filter(({ switched }) => !switched || below(2))
        .map((bank) => drifting()(bank));
      const [drifted, shortCircuitPower] = [drifting(), within(...site.supply.impedance.shortCircuitPower)];
      const stateAt = (share, step) => ({
        share,
        shortCircuitPower,
        banks: totals[step] ? [...old, drifted({ ...totals[step], at: compensator.at })] : old,
      });
      const slopeAt = (share, step) => {
        const [active, reactive] = loadFlow(site, stateAt(share, step)).power;
        return reactive / active;
      };
      // It switches up while the goal is missed, unless the plant would then lead.
      const goesOn = (share, step) =>
        step + 1 < totals.length &&
        slopeAt(share, step) > slopeOf(powerFactor) &&
        slopeAt(share, step + 1) >= -slopeOf(0.99);
      const share = pick([1, between(0.02, 1), between(0.7, 1)]);
      let step = 0;
      while (goesOn(share, step)) step++;
      // The same total stays in up to the load at which the next one comes.
      let [last, next] = [share, 1];
      for (let round = 0; round < 12; round++) {
        const middle = (last + next) / 2;
        if (goesOn(middle, step)) next = middle;
        else last = middle;
      }
      for (const state of [stateAt(share, step), stateAt(last, step)])
        checkedValues(site, state, loadFlow(site, state), limits).forEach(
          (value, at) => (reached[at] = Math.max(reached[at], value)),
        );
    }

    limits.checks.forEach(({ bound, quantity, order, bus }, at) =>
      expect(reached[at], `${quantity} ${order} at ${bus}`).toBeLessThanOrEqual(
        (bound ?? Infinity) * (1 + 1e-6),
      ),
    );
    const near = limits.checks.filter(({ value }, at) => reached[at] > 0.7 * value);
    expect(near.length).toBeGreaterThan(limits.checks.length / 2);
  },
);

test.each([2, 7, 21, 60])("a design is the same when its load is split into %d", async (count) => {
  const designWith = (parts) =>
    compensate({
      version: 2,
      frequency: 50,
      phases: 3,
      supply: { voltage: "11 kV", impedance: { shortCircuitPower: ["120 MVA", "200 MVA"], xOverR: 8 } },
      network: {
        transformers: [
          {
            name: "T",
            from: "supply",
            to: "hall",
            voltage: 400,
            rating: "1 MVA",
            impedanceVoltage: "6%",
            xOverR: 6,
          },
        ],
        loads: seeds(parts).map((at) => ({
          name: `machine ${at}`,
          at: "hall",
          power: { active: 520e3 / parts, powerFactor: 0.8 },
          converters: [{ kind: "six-pulse-choke", power: 110e3 / parts }],
        })),
      },
      goal: { powerFactor: 0.95, limits: "ieee519" },
    });
  const [whole, split] = [await designWith(1), await designWith(count)];
  const orderOf = ({ goal, compensator }) => [
    goal.met,
    compensator.at,
    compensator.branches.map(({ output }) => output),
  ];
  expect(orderOf(split)).toEqual(orderOf(whole));
  expect(whole.goal.met).toBe(true);
  split.limits.checks.forEach(({ value }, at) => expectNear(value, whole.limits.checks[at].value, 1e-6));
});

const WORKS = {
  version: 2,
  frequency: 50,
  phases: 3,
  supply: { voltage: 400, transformer: { rating: "1 MVA", impedanceVoltage: "6%", xOverR: 6 } },
  load: { power: { active: "600 kW", reactive: "450 kvar" } },
  goal: { powerFactor: 0.95 },
};

describe("stages", () => {
  test("are worst just before the next one comes in, which is later if their capacitors are high", async () => {
    // The third stage comes once Q − P·tan φ is more than two give.
    const study = {
      ...WORKS,
      supply: { voltage: 400, impedance: { shortCircuitPower: "20 MVA", xOverR: 10 } },
      load: { power: { active: "600 kW", reactive: "420 kvar" }, harmonicCurrents: { 5: 60 } },
      goal: { powerFactor: 0.95, limits: "ieee519" },
    };
    const worstWith = async (capacitance) => {
      const tolerance = { capacitance, inductance: [0, 0] };
      const { limits } = await compensate({
        ...study,
        compensator: { method: "automatic", stageSizes: ["100 kvar"], detuning: "5.67%", tolerance },
      });
      return limits.checks.find(({ quantity, order }) => quantity === "current" && order === 5).corner;
    };
    const [exact, high] = [await worstWith([0, 0]), await worstWith([0, "10%"])];
    const shareOf = ({ description }) => parseFloat(/load ([\d.]+) %/.exec(description)[1]) / 100;
    expect(exact.output).toBe(200e3);
    expectNear(shareOf(exact), 200 / (420 - 600 * slopeOf(0.95)), 0.04);
    expectNear(shareOf(high) / shareOf(exact), 1.1, 0.02);
  });

  test("without reactors are worst at the total that their tolerance brings into tune", async () => {
    // With the load off, order 19 is in tune at 16.9 MVA / 19² = 46.8 kvar: 44 kvar that are 6.4 % high.
    const { offers } = await compensate({
      ...WORKS,
      supply: { ...WORKS.supply, harmonics: { 19: "0.5%" } },
      offers: [{ name: "plain", stages: ["16 × 22 kvar"], ratedVoltage: 440 }],
    });
    const { corner } = offers[0].failures.find(({ code }) => code === "capacitor-overload");
    expect([corner.output, corner.description]).toEqual([44e3, expect.stringMatching(/C \+6\.4 %/)]);
  });

  test("may fall short in a light scenario, where one more step would make the plant lead", async () => {
    const [day, both] = [
      await compensate(WORKS),
      await compensate({ ...WORKS, scenarios: [{ name: "night", load: "2%" }] }),
    ];
    expect([both.goal.met, both.scenarios[1].met]).toEqual([true, true]);
    expect(both.compensator.branches).toEqual(day.compensator.branches);
  });

  test("that are coarse may fall short below half the load, and the report says from where they hold", async () => {
    const judged = (size) =>
      reported({ ...WORKS, compensator: { method: "automatic", stageSizes: [size], detuning: "14%" } });
    const coarse = await judged("100 kvar");
    // The first stage is in from the load at which Q + P·tan(acos 0.99) is as much as it gives.
    expectNear(coarse.profile.holdsFrom, 100 / (450 + 600 * slopeOf(0.99)), 0.02);
    expect([coarse.goal.met, coarse.text]).toEqual([true, expect.stringMatching(/from 19 % of the load/)]);
    expect(codesOf((await judged("320 kvar")).goal.failures)).toEqual(["power-factor"]);
  });
});

describe("leading", () => {
  test("a fixed bank says below which load it must be out", async () => {
    const { goal, text } = await reported({
      ...WORKS,
      supply: { voltage: 400 },
      goal: { powerFactor: 0.9 },
      compensator: { branches: [{ output: "200 kvar" }] },
    });
    expectNear(goal.leadsBelow, 200 / (450 + 600 * slopeOf(0.99)), 1e-5);
    expect(text).toContain("lead below 38 % of the load");
  });

  test("on bills, a fixed bank is judged at each month's mean load", async () => {
    const bills = "Month,kWh,kvarh,Demand (kW)\n2026-01,74400,55800,400\n2026-02,67200,50400,400";
    const judged = (output) =>
      reported(
        {
          ...WORKS,
          goal: { powerFactor: 0.82 },
          load: { profile: "b.csv" },
          compensator: { branches: [{ output, detuning: "14%" }] },
        },
        { "b.csv": bills },
      );
    // The mean is 100 kW and 75 kvar, which take 89 kvar.
    expect((await judged("85 kvar")).goal.met).toBe(true);
    expect(codesOf((await judged("95 kvar")).goal.failures)).toEqual(["leading"]);
  });

  test("a load that leads by itself is said so, and fails a goal that bounds leading", async () => {
    const rows = seeds(48).map(
      (hour) => `${new Date(Date.UTC(2026, 2, 2, hour)).toISOString()},${hour % 3 ? "40,-30" : "300,200"}`,
    );
    const judged = (goal) =>
      reported(
        { ...WORKS, load: { profile: "m.csv" }, goal },
        { "m.csv": ["time,kW,kvar", ...rows].join("\n") },
      );
    const [told, bounded] = [
      await judged(WORKS.goal),
      await judged({ ...WORKS.goal, leadingPowerFactor: 0.95 }),
    ];
    expectNear(told.goal.leadingShare, 2 / 3);
    expect([told.goal.met, told.text]).toEqual([
      true,
      expect.stringMatching(/leads by itself.*6(7|6\.7) % of the time/),
    ]);
    expect(bounded.goal.failures).toEqual([
      expect.objectContaining({ code: "leading", message: expect.stringContaining("No capacitor can mend") }),
    ]);
  });

  test("a load that is off has no angle, even line by line", async () => {
    const { scenarios } = await compensate({
      ...WORKS,
      load: { power: [WORKS.load.power, { active: "66 kW", powerFactor: 0.7, between: "an" }] },
      scenarios: [{ name: "idle", load: "0%", generator: { rating: "378 kVA", reactance: "15%" } }],
      compensator: { branches: [] },
    });
    expect(scenarios[1]).toMatchObject({ displacementPowerFactor: 1, isLeading: false });
  });

  test("a generator may be left with capacitors of a fifth of its rating, and an interlock mends more", async () => {
    const judged = (rating, blockedIn) =>
      compensate({
        ...WORKS,
        goal: { powerFactor: 0.85 },
        scenarios: [{ name: "outage", load: "60%", generator: { rating, reactance: "12%" } }],
        compensator: { branches: [{ output: "120 kvar", detuning: "14%" }], blockedIn },
      });
    expect((await judged("610 kVA", [])).goal.met).toBe(true);
    expect(codesOf((await judged("590 kVA", [])).goal.failures)).toEqual(["leading"]);
    expect((await judged("590 kVA", ["outage"])).goal.met).toBe(true);
  });
});

describe("the third harmonic", () => {
  const judged = (third) =>
    compensate({
      ...WORKS,
      supply: {
        voltage: 400,
        harmonics: third && { 3: third },
        impedance: { shortCircuitPower: "12 MVA", xOverR: 8 },
      },
      goal: { powerFactor: 0.9 },
      compensator: { branches: [{ output: "290 kvar", detuning: "7%" }] },
    });

  test.each([
    [undefined, 10],
    ["0.05%", 10],
    ["0.2%", 5],
    ["0.45%", 1 / 0.45],
    ["0.5%", 2],
    ["2%", 2],
  ])("at %s of the supply may be amplified %d times", async (third, limit) => {
    const { goal, grid, warnings } = await judged(third);
    const check = grid.amplification.find(({ order }) => order === 3);
    expectNear(check.limit, limit);
    expect([check.value > 2.5, check.value < 10, goal.met]).toEqual([true, true, check.value <= limit]);
    expect(codesOf(warnings)).not.toContain("parallel-resonance");
  });
});

describe("a transformer", () => {
  const KIOSK = {
    ...WORKS,
    load: undefined,
    supply: { voltage: "11 kV", impedance: { shortCircuitPower: "200 MVA", xOverR: 8 } },
    network: {
      transformers: [
        {
          name: "kiosk",
          from: "supply",
          to: "yard",
          voltage: 400,
          rating: "400 kVA",
          impedanceVoltage: "4%",
          xOverR: 4,
        },
      ],
      loads: [
        { name: "mills", at: "supply", power: { active: "2.2 MW", powerFactor: 0.8 } },
        { name: "lamps", at: "yard", power: { active: "60 kW", powerFactor: 0.9 } },
      ],
    },
  };

  test("is not made to carry a whole site's bank", async () => {
    const [free, pinned] = [
      await compensate(KIOSK),
      await compensate({ ...KIOSK, compensator: { at: "yard" } }),
    ];
    expect([free.goal.met, free.compensator.at]).toEqual([true, "supply"]);
    expect(codesOf(pinned.goal.failures)).toContain("transformer-overload");
    expect(pinned.transformers[0].loading).toBeGreaterThan(2);
    expect(codesOf(pinned.goal.remedies)).toContain("bus");
  });

  test("bounds the best attempt of a fixed bank, for which more elements are no remedy", async () => {
    const { goal, transformers } = await compensate({
      ...KIOSK,
      compensator: { at: "yard", method: "best" },
    });
    expect([codesOf(goal.failures), codesOf(goal.remedies)]).toEqual([["power-factor"], ["size"]]);
    expectNear(transformers[0].loading, 0.97, 0.03);
  });

  test("that is overloaded today fails no bank that relieves it", async () => {
    const { goal, assessment, transformers, warnings } = await compensate({
      ...WORKS,
      load: { power: { active: "1 MW", powerFactor: 0.8 } },
    });
    expect([
      goal.met,
      transformers[0].loading > 1,
      transformers[0].loading < assessment.transformers[0].loading,
    ]).toEqual([true, true, true]);
    expect(codesOf(warnings)).toContain("transformer-overload");
  });
});

describe("the demand current", () => {
  const ampsOf = (apparent) => apparent / (400 * Math.sqrt(3));
  const STIFF = { ...WORKS, supply: { voltage: 400, impedance: { shortCircuitPower: "20 GVA", xOverR: 8 } } };
  const goal = { powerFactor: 0.95, limits: "ieee519" };

  test("is the mean of the months' highest currents", async () => {
    const rows = seeds(90).map((day) => {
      const peak = { 10: 300, 40: 400, 70: 800 }[day] ?? 100;
      return `${new Date(Date.UTC(2026, 0, day)).toISOString()},${0.8 * peak},${0.6 * peak}`;
    });
    const load = { profile: "m.csv", harmonicCurrents: { 5: 5 } };
    const { limits } = await reported(
      { ...STIFF, load, goal },
      { "m.csv": ["time,kW,kvar", ...rows].join("\n") },
    );
    expectNear(limits.demandCurrent, ampsOf(500e3), 1e-3);
  });

  test("falls with the power factor, and a design that is met only with today's says so", async () => {
    // The TDD's limit is 20 %, and that of the fifth 15 %: 162 A of today's 1083 A, and 137 A of the later 912 A.
    const study = { ...STIFF, load: { ...WORKS.load, harmonicCurrents: { 5: 150 } } };
    const [today, after] = [
      await compensate({ ...study, goal }),
      await compensate({
        ...study,
        goal: { ...goal, demandCurrent: "after" },
        compensator: { method: "automatic" },
      }),
    ];
    expectNear(after.limits.demandCurrent, (ampsOf(750e3) * 0.8) / 0.95, 1e-3);
    expect([today.goal.met, after.goal.met]).toEqual([true, false]);
    expect(today.warnings.find(({ code }) => code === "demand-current").message).toMatch(/1\.08 kA.*912 A/);
  });
});
