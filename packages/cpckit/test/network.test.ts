import { expect, test } from "vitest";
import { analyze, compensate, drawFigures, openStudy, textReport } from "../src/index.js";
import { expectFinite, expectNear, seeded, seeds } from "../../../test/support/numbers.js";
import { ngspice, testWith } from "../../../test/support/tools.js";
import { checkedValues, circuitOf, drawSite, SOURCE } from "./network-oracle.js";

const cable = (name, from, to, length) => ({
  name,
  from,
  to,
  length,
  perKm: { resistance: 0.21, reactance: 0.12, capacitance: "0.3 µF" },
});
const transformer = (name, from, to, voltage, rating) => ({
  name,
  from,
  to,
  voltage,
  rating,
  impedanceVoltage: "6%",
  xOverR: 6,
});
const BASE = { version: 2, frequency: 50, phases: 3 };
const SUPPLY = { voltage: "20 kV", impedance: { shortCircuitPower: "260 MVA", xOverR: 9 } };
const MESH = {
  ...BASE,
  supply: { ...SUPPLY, harmonics: { 3: "0.4%", 5: "1%@30" } },
  network: {
    cables: [
      cable("K1", "supply", "north", 650),
      cable("K2", "north", "east", "0.9 km"),
      cable("K3", "east", "supply", 1200),
    ],
    transformers: [
      transformer("T1", "north", "labs", 400, "1 MVA"),
      transformer("T2", "east", "labs", 400, "1250 kVA"),
      transformer("T3", "east", "fans", 690, "1600 kVA"),
    ],
    loads: [
      {
        name: "benches",
        at: "labs",
        power: { active: "800 kW", powerFactor: 0.8 },
        harmonicCurrents: { 3: "70@10", 5: "50@-70" },
      },
      {
        name: "blowers",
        at: "fans",
        power: { active: "900 kW", powerFactor: 0.86 },
        converters: [{ kind: "twelve-pulse", power: "400 kW" }],
      },
    ],
  },
  existing: [{ name: "old", at: "fans", output: "100 kvar", detuning: "7%", ratedVoltage: 800 }],
  goal: { powerFactor: 0.93, limits: "en50160" },
};

testWith("ngspice").each(["delta", "star-neutral"])(
  "ngspice confirms a meshed network with a bank in %s, at every order and bus",
  async (connection) => {
    const study = await openStudy({ ...MESH, compensator: { at: "labs", connection } });
    const design = study.compensate();
    for (const [result, seen] of [
      [design, design.after],
      [study.analyze(), design.before],
    ]) {
      const { printed } = ngspice(study.spice(result));
      const orders = seen.harmonics.map(({ order }) => order);
      expect(orders).toHaveLength(11);
      for (const { order, voltage } of seen.harmonics)
        expectNear(Math.sqrt(3) * printed(`pcc_order${order}`), voltage.rms, 1e-7);
      seen.buses.forEach(({ voltage }, at) => {
        const [first, ...rest] = orders.map((order) => printed(`${at ? `bus${at}` : "pcc"}_order${order}`));
        expectNear(Math.sqrt(3) * Math.hypot(first, ...rest), voltage.rms, 1e-8);
        expectNear(Math.hypot(...rest) / first, voltage.thd, 1e-7);
      });
      expectNear(printed("power_factor"), seen.powerFactor, 1e-8);
    }
  },
);

test("the loads of a network take their stated power, and the supply gives their sum and the losses", async () => {
  const lossless = { perKm: { resistance: 0, reactance: 0.12 } };
  const { ieee1459 } = await analyze({
    ...BASE,
    supply: SUPPLY,
    network: {
      cables: [{ ...cable("K", "supply", "far", "9 km"), ...lossless }],
      loads: [{ name: "a", at: "far", power: { active: "9 MW", reactive: "5 Mvar" } }],
    },
  });
  expectNear(ieee1459.P1, 9e6);
  expect(ieee1459.Q1).toBeGreaterThan(5.25e6);
});

test.each([1, 2])(
  "one bus written as a network gives the result of the short form, in version %d",
  async (version) => {
    const load = {
      power: { active: "5 MW", powerFactor: 0.78 },
      converters: [{ kind: "six-pulse-choke", power: "900 kW" }],
    };
    const supply = { ...SUPPLY, impedance: { shortCircuitPower: ["200 MVA", "300 MVA"], xOverR: 9 } };
    const rest = {
      ...BASE,
      version,
      supply,
      goal: { powerFactor: 0.95, limits: "ieee519" },
      compensator: { method: "automatic" },
    };
    const short = await compensate({ ...rest, load });
    const long = await compensate({ ...rest, network: { loads: [{ name: "all", at: "supply", ...load }] } });
    const figures = ({ before, after, compensator, limits, tolerance }) => [
      before.powerFactor,
      before.voltage.thd,
      after.powerFactor,
      after.current.rms,
      tolerance.worstPowerFactor,
      ...compensator.branches.flatMap(({ capacitance, ratings }) => [
        capacitance,
        ratings.capacitor.duty.current,
      ]),
      ...limits.checks.map(({ value }) => value),
    ];
    expect([short.goal.met, figures(long).length]).toEqual([true, figures(short).length]);
    figures(long).forEach((value, at) => expectNear(value, figures(short)[at], 1e-6));
  },
);

test.each(seeds(16))("no sample of random network %d with old banks is above a bound", async (seed) => {
  const site = drawSite(seed);
  const { limits } = await compensate(site);
  const { between, below, pick } = seeded(seed + 100);
  const within = (low, high) => pick([low, high, between(low, high)]);

  const reached = limits.checks.map(() => 0);
  for (let sample = 0; sample < 40; sample++) {
    const banks = [...site.existing, { at: site.compensator.at, ...site.compensator.branches[0] }]
      .filter(({ switched }) => !switched || below(3) > 0)
      .map((bank) => ({
        ...bank,
        capacitance: bank.capacitance * within(0.95, 1.1),
        inductance: (bank.inductance ?? 0) * within(0.97, 1.03),
      }));
    const share = pick([0, 1, 1, between(0, 1)]);
    const state = { banks, share, shortCircuitPower: within(...site.supply.impedance.shortCircuitPower) };
    const first = circuitOf(site, 1, { ...state, shareAt: () => share }).respond(SOURCE);
    checkedValues(site, state, first, limits).forEach(
      (value, at) => (reached[at] = Math.max(reached[at], value)),
    );
  }
  limits.checks.forEach(({ bound, quantity, order, bus }, at) =>
    expect(reached[at], `${quantity} ${order} at ${bus}`).toBeLessThanOrEqual(
      (bound ?? Infinity) * (1 + 1e-9),
    ),
  );
  // The bounds say something: most are near what sampling finds.
  const near = limits.checks.filter(({ bound }, at) => bound !== null && reached[at] > 0.7 * bound);
  expect(near.length).toBeGreaterThan(limits.checks.length / 2);
});

const FEEDER = {
  ...BASE,
  supply: { ...SUPPLY, voltage: "11 kV" },
  network: {
    transformers: [transformer("T1", "supply", "shop", 400, "630 kVA")],
    loads: [
      { name: "motors", at: "supply", power: { active: "3 MW", powerFactor: 0.85 } },
      { name: "lathes", at: "shop", power: { active: "400 kW", powerFactor: 0.85 } },
    ],
  },
};

test("a bank goes to low voltage, unless it would overload the transformer that it feeds the site through", async () => {
  const at = async (powerFactor, compensator) =>
    compensate({ ...FEEDER, goal: { powerFactor }, compensator });
  expect((await at(0.88)).compensator.at).toBe("shop");
  const moved = await at(0.95);
  expect([moved.goal.met, moved.compensator.at]).toEqual([true, "supply"]);
  const { goal } = await at(0.95, { at: "shop" });
  expect(goal.failures.find(({ code }) => code === "transformer-overload").message).toMatch(
    /"T1" would carry 1\d\d %/,
  );
});

test("a transformer's share of its rated current is the load's power over its rating and its voltage", async () => {
  const loads = [{ name: "a", at: "shop", power: { apparent: "756 kVA", powerFactor: 0.99 } }];
  const { warnings, after } = await compensate({
    ...FEEDER,
    network: { ...FEEDER.network, loads },
    goal: { powerFactor: 0.9 },
  });
  const share = (1.2 * 400) / after.buses[1].voltage.rms;
  expect(warnings.map(({ message }) => message).join()).toContain(`carries ${Math.round(100 * share)} %`);
});

test("a network of 200 buses is solved, drawn within a page's width, and one of 201 refused", async () => {
  const chain = (count) => ({
    ...FEEDER,
    network: {
      cables: seeds(count - 1).map((at) => cable(`K${at}`, at > 1 ? `b${at - 1}` : "supply", `b${at}`, 20)),
      loads: [50, 120, 199].map((at) => ({
        name: `L${at}`,
        at: `b${at}`,
        power: { active: "1 MW", powerFactor: 0.8 },
      })),
    },
  });
  const study = await openStudy(chain(200));
  const result = study.analyze();
  expectFinite(result);
  const { svg } = drawFigures(study.subject(result)).find(({ name }) => name === "single-line");
  expect(Number(/ width="(\d+)"/.exec(svg)[1])).toBeLessThan(900);
  for (const { name } of result.buses) expect(svg).toContain(`>${name}, 11 kV<`);
  await expect(analyze(chain(201))).rejects.toThrow(/up to 200 buses, and this one has 201/);
});

test("a network's report has each bus before and after, and its names stay text", async () => {
  const study = await openStudy(JSON.parse(JSON.stringify(MESH).replaceAll("labs", "<b>&")));
  const design = study.compensate();
  const subject = study.subject(design);
  expect(textReport(subject)).toMatch(
    /^Keep "old"\. Order .* for the bus\s+"(fans|<b>&)"[^]*\n {2}fans +[\d.]+ V +[\d.]+ % +[\d.]+ V/,
  );
  const { svg } = drawFigures(subject)[0];
  expect([svg.includes("<b>"), svg.includes("&lt;b&gt;&amp;, 400 V"), svg.includes("New bank")]).toEqual([
    false,
    true,
    true,
  ]);
});

const LINES = `version: 2
frequency: 50
phases: 3
supply: { voltage: 11 kV, impedance: { shortCircuitPower: 200 MVA, xOverR: 9 } }
network:
  cables:
    - { name: K1, from: supply, to: hall, length: 500, perKm: { resistance: 0.2, reactance: 0.1 } }
  transformers:
    - { name: T1, from: hall, to: shop, voltage: 400, rating: 1 MVA, impedanceVoltage: 6%, xOverR: 6 }
  loads:
    - { name: saws, at: shop, power: { active: 500 kW, powerFactor: 0.8 } }
existing:
  - { name: old, at: shop, output: 50 kvar, ratedVoltage: 440 }
scenarios:
  - { name: night, load: { saws: 10% } }
goal: { powerFactor: 0.9 }
compensator: { at: shop }`;

test.each([
  [
    "saws, at: shop",
    "saws, at: shob",
    /:11: network\.loads\.0\.at: There is no bus "shob"\. Did you mean shop/,
  ],
  ["old, at: shop", "old, at: yard", /:13: existing\.0\.at: There is no bus "yard"/],
  ["{ at: shop }", "{ at: yard }", /:17: compensator\.at: There is no bus "yard"/],
  ["{ at: shop }", "{ retire: [older] }", /:17: compensator\.retire.*"older"/],
  ["{ at: shop }", "{ blockedIn: [day] }", /:17: compensator\.blockedIn.*"day"/],
  ["{ saws: 10% }", "{ saw: 10% }", /:15: scenarios\.0\.load.*"saw"/],
  [
    "load: { saws: 10% }",
    "without: [T2]",
    /:15: scenarios\.0\.without\.0: There is no cable or transformer "T2"/,
  ],
  [
    "load: { saws: 10% }",
    "without: [T1]",
    /:15: scenarios\.0\.without: This leaves the bus "shop" with no path/,
  ],
  ["name: T1", "name: K1", /:9: network\.transformers\.0\.name: The name "K1" is taken/],
  ["name: night", "name: normal", /:15: scenarios\.0\.name: .*"normal"/],
  [
    "from: hall",
    "from: mill",
    /:9: network\.transformers\.0\.from: The bus "mill" has no path to the supply/,
  ],
  [
    "  transformers:",
    "    - { name: K2, from: hall, to: shop, length: 9, perKm: { resistance: 1, reactance: 1 } }\n  transformers:",
    /:8: network\.cables\.1\.to: The cable K2 joins "hall" at 11 kV to "shop" at 400 V/,
  ],
  ["active: 500 kW", "active: 50 MW", /:1[01]: network\.loads: The supply can't carry this load/],
  ["{ saws: 10% }", "{ saws: 10 }", /:15: scenarios\.0\.load\.saws: .*Did you mean 10%/],
  ["power: { active", "profile: m.csv, power: { active", /:11: network\.loads\.0\.profile: .*highest load/],
  ["power: { active", "power: { between: ab, active", /:11: network\.loads\.0\.power\.between: .*balanced/],
])("a fault in a network names its key, its line and the cause: %s as %s", (sound, faulty, message) =>
  expect(compensate(LINES.replace(sound, faulty), { file: "s.yaml" })).rejects.toThrow(message),
);
