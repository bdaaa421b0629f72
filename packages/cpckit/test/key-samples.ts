// For each key of a study: values that would change a result that reads it, each with the keys that it needs beside it.
import { seeds } from "../../../test/support/numbers.js";

export const METHODS = [
  "best",
  "full",
  "budeanu",
  "iliovici",
  "series-lc",
  "detuned",
  "automatic",
  "balancing",
  "active",
  "given",
];

const wave = (at, ...terms) =>
  terms.reduce(
    (sum, [order, rms, phase]) => sum + Math.SQRT2 * rms * Math.cos((order * Math.PI * at) / 20 + phase),
    0,
  );
const FILES = {
  "scope.csv": [
    "time (s),voltage (V),current (A),spare",
    ...seeds(480).map((at) =>
      [
        at / 2000,
        2 + wave(at, [1, 230, 0], [5, 7, 0]),
        wave(at, [1, 300 + at / 100, -0.7], [5, 3, -1.3]),
        wave(at, [1, 9, 1]),
      ].join(),
    ),
  ].join("\n"),
  "leading.csv": "time,kW,kvar\n2026-02-01 01:00,100,-90\n2026-02-01 02:00,110,-95",
  "marks.csv": "time,kW,kvar\n2026-02-01 01:00,1.100,1.090\n2026-02-01 02:00,1.110,1.095",
  "analyser.csv": "Order,L1 (A),L2 (A)\n1,300,310\n5,9,12\n7,4,3",
  "meter.csv": [
    "time,kW,kvar,other",
    ...seeds(12).map(
      (at) => `01/02/2026 ${String(at).padStart(2, "0")}:00,${100 + 5 * at},${90 + 6 * at},${at}`,
    ),
    "02/02/2026 01:00,90,80,1",
  ].join("\n"),
};
export const readFile = (name) => FILES[name] && { name, content: FILES[name] };

const supply = { voltage: 400, harmonics: { 5: "3%" } };
const modelled = (load) => ({ frequency: 50, phases: 3, supply, load });
export const BASES = {
  netlist: modelled({
    netlist: "* a motor\n.param r=0.6\nR1 in a {r}\nL1 a 0 2m\n.subckt part in 0\nR1 in 0 2\n.ends",
    port: "in,0",
  }),
  power: modelled({ power: { active: "150 kW", powerFactor: 0.7 } }),
  unbalanced: modelled({
    power: [
      { active: "150 kW", powerFactor: 0.7 },
      { between: "ab", active: "30 kW", powerFactor: 0.6 },
    ],
  }),
  profile: modelled({ profile: "meter.csv" }),
  network: {
    frequency: 50,
    phases: 3,
    supply: { ...supply, voltage: 10e3, impedance: { shortCircuitPower: "90 MVA", xOverR: 8 } },
    network: {
      cables: [
        { name: "K", from: "supply", to: "hall", length: 900, perKm: { resistance: 0.2, reactance: 0.1 } },
      ],
      transformers: [
        {
          name: "T",
          from: "hall",
          to: "lv",
          voltage: 400,
          rating: "1 MVA",
          impedanceVoltage: "6%",
          xOverR: 5,
        },
      ],
      loads: [{ name: "pumps", at: "lv", power: { active: "150 kW", powerFactor: 0.7 } }],
    },
    compensator: { at: "lv" },
  },
  recording: { load: { recording: "scope.csv", maxHarmonic: 7 } },
  current: modelled({ current: { 1: "300@-45", 5: "3@-80" } }),
};

const any = (...values) => values.map((value) => ({ value }));
const beside = (others, ...values) => values.map((value) => ({ value, beside: others }));
const TRANSFORMER = { rating: "630 kVA", impedanceVoltage: "6%", xOverR: 5 };
const withTransformer = (value) => beside({ "supply.transformer": TRANSFORMER }, value);
const inBranch = (branch, value) => beside({ "compensator.branches": [branch] }, value);
const inConverter = (value) => beside({ "load.converters": [{ kind: "six-pulse", power: "9 kW" }] }, value);
const [OUTPUT, TUNED] = [{ output: "40 kvar" }, { output: "40 kvar", detuning: "7%" }];

const inOffer = (value, branch = OUTPUT) =>
  beside({ "goal.powerFactor": 0.75, offers: [{ name: "A", branches: [branch] }] }, value);

/** For each kind of load, what makes it lead. */
const LEADING = [
  { "load.power.powerFactor": "0.7 leading" },
  { "load.netlist": "* rc\nR1 in a 1\nC1 a 0 3m" },
  { "load.profile": "leading.csv" },
  { "load.current": { 1: "300@45" } },
  { "load.currentDelay": "3 ms" },
  { "network.loads.power.powerFactor": "0.7 leading" },
];

const ON_GRID = { "supply.transformer": TRANSFORMER };
const UPSTREAM = {
  "supply.transformer": { ...TRANSFORMER, primaryVoltage: "11 kV" },
  "supply.impedance": { shortCircuitPower: "90 MVA", xOverR: 8 },
  "goal.limits": "en50160",
};
const OLD = { name: "old", ...TUNED, output: "10 kvar", ratedVoltage: 525 };
/** A key of the first of a list, on one bus and in a network. */
const inOld = (bank, value) => [
  ...beside({ existing: [bank] }, value),
  ...beside({ existing: [{ ...bank, at: "lv" }] }, value),
];
const GENERATOR = { rating: "400 kVA", reactance: "15%" };
const inScenario = (scenario, value) => beside({ scenarios: [{ name: "other", ...scenario }] }, value);
const onGenerator = (value) => inScenario({ generator: GENERATOR }, value);
const inNetworkConverter = (value) =>
  beside({ "network.loads.converters": [{ kind: "six-pulse", power: "9 kW" }] }, value);

export const SAMPLES = {
  "supply.transformer.primaryVoltage": [
    ...withTransformer("20 kV"),
    ...beside({ ...UPSTREAM, "goal.limitsAt": "primary" }, "20 kV"),
  ],
  "load.constantPower": [...any(true), ...beside(ON_GRID, true)],
  "goal.limitsAt": [...any("primary"), ...beside(UPSTREAM, "primary")],
  "compensator.connection": any("star"),
  "compensator.at": any("hall"),
  "compensator.retire": inOld(OLD, ["old"]),
  "compensator.blockedIn": onGenerator(["other"]),
  "existing.name": inOld(OLD, "older"),
  "existing.inductance": inOld({ ...OLD, detuning: undefined }, "4 mH"),
  "existing.capacitance": inOld({ ...OLD, output: undefined, capacitance: "0.2 mF" }, "0.1 mF"),
  "existing.resistance": inOld(OLD, 0.1),
  "existing.dampingResistance": inOld(OLD, 20),
  "existing.output": inOld(OLD, "15 kvar"),
  "existing.reactivePower": inOld({ ...OLD, output: undefined, reactivePower: "10 kvar" }, "15 kvar"),
  "existing.ratedVoltage": inOld(OLD, 690),
  "existing.detuning": inOld(OLD, "14%"),
  "existing.stages": inOld({ ...OLD, output: undefined, stages: ["10 kvar"] }, ["2 × 10 kvar"]),
  "existing.switched": inOld(OLD, true),
  "existing.metered": inOld(OLD, true),
  "existing.at": inOld(OLD, "hall"),
  "scenarios.name": inScenario({ load: "50%" }, "night"),
  "scenarios.load": inScenario({ load: "50%" }, "70%"),
  "scenarios.power.between": inScenario({ power: { active: "50 kW", reactive: "20 kvar" } }, "ab"),
  "scenarios.power.active": inScenario({ power: { active: "50 kW", reactive: "20 kvar" } }, "-30 kW"),
  "scenarios.power.reactive": inScenario({ power: { active: "50 kW", reactive: "20 kvar" } }, "60 kvar"),
  "scenarios.power.apparent": inScenario({ power: { apparent: "50 kVA", powerFactor: 0.6 } }, "90 kVA"),
  "scenarios.power.powerFactor": inScenario({ power: { apparent: "50 kVA", powerFactor: 0.6 } }, 0.9),
  "scenarios.without": inScenario({ load: "50%" }, ["T"]),
  "scenarios.generator.rating": onGenerator("300 kVA"),
  "scenarios.generator.reactance": onGenerator("20%"),
  "scenarios.generator.xOverR": onGenerator(5),
  "scenarios.generator.at": onGenerator("lv"),
  "network.cables.name": any("T"),
  "network.cables.from": any("lv"),
  "network.cables.to": any("lv"),
  "network.cables.length": any("2 km"),
  "network.cables.perKm.resistance": any(0.4),
  "network.cables.perKm.reactance": any(0.2),
  "network.cables.perKm.capacitance": any("0.3 µF"),
  "network.transformers.name": any("K"),
  "network.transformers.from": any("supply"),
  "network.transformers.to": any("other"),
  "network.transformers.voltage": any(690),
  "network.transformers.rating": any("800 kVA"),
  "network.transformers.impedanceVoltage": any("4%"),
  "network.transformers.eddyLoss": any("20%"),
  "network.transformers.xOverR": any(8),
  "network.loads.name": any("K"),
  "network.loads.at": any("hall"),
  "network.loads.power.between": any("ab"),
  "network.loads.power.active": any("100 kW"),
  "network.loads.power.reactive": any("100 kvar"),
  "network.loads.power.apparent": any("100 kVA"),
  "network.loads.power.powerFactor": any(0.8),
  "network.loads.harmonicCurrents": any({ 5: 9 }),
  "network.loads.converters.kind": inNetworkConverter("twelve-pulse"),
  "network.loads.converters.choke": inNetworkConverter("3%"),
  "network.loads.converters.power": inNetworkConverter("20 kW"),
  "network.loads.profile": any("meter.csv"),
  title: any("Pumps"),
  frequency: any(60),
  omega: any(377),
  phases: any(1, 3),
  "supply.voltage": any(380),
  "supply.harmonics": any({ 7: "2%" }),
  "supply.impedance.resistance": any(0.004),
  "supply.impedance.reactance": beside({ "supply.impedance.resistance": 0.004 }, 0.01),
  "supply.impedance.shortCircuitPower": beside(
    { "supply.impedance": { shortCircuitPower: "20 MVA", xOverR: 5 } },
    "30 MVA",
  ),
  "supply.impedance.xOverR": beside({ "supply.impedance": { shortCircuitPower: "20 MVA", xOverR: 5 } }, 3),
  "supply.transformer.rating": withTransformer("800 kVA"),
  "supply.transformer.impedanceVoltage": withTransformer("4%"),
  "supply.transformer.eddyLoss": withTransformer("20%"),
  "supply.transformer.xOverR": withTransformer(8),
  "supply.voltageTolerance": any("10%"),
  "load.netlist": any("* another\nR1 in a 1\nL1 a 0 2m"),
  "load.power.between": any("bc"),
  "load.power.active": any("100 kW"),
  "load.power.reactive": any("100 kvar"),
  "load.power.apparent": any("100 kVA"),
  "load.power.powerFactor": any(0.8),
  "load.recording": any("meter.csv"),
  "load.profile": any("scope.csv"),
  "load.active": any("other"),
  "load.reactive": any("other"),
  "load.export": any("other"),
  "load.leading": any("other"),
  "load.unit": beside({ "load.active": "other" }, "kWh"),
  "load.scale": any(2),
  "load.dateOrder": any("month-first"),
  "load.decimal": beside({ "load.profile": "marks.csv" }, "comma"),
  "load.site": any("4001234567"),
  "load.sheet": any(2),
  "load.harmonicCurrents": any({ 5: 9 }, "analyser.csv"),
  "load.converters.kind": inConverter("twelve-pulse"),
  "load.converters.choke": inConverter("5%"),
  "load.converters.power": inConverter("20 kW"),
  "load.port": any("a,0"),
  "load.subckt": any("part"),
  "load.params": any({ r: 0.7 }),
  "load.time": any("spare"),
  "load.voltage": any("spare"),
  "load.current": any("spare"),
  "load.wires": any(3),
  "load.lineToLine": any(true),
  "load.sampleRate": any(2400),
  "load.voltageScale": any(2),
  "load.currentScale": any(2),
  "load.currentDelay": any("1 ms"),
  "load.from": any(0.1),
  "load.to": any(0.1),
  "load.removeDc": any(true),
  "load.trend": any(true),
  "load.maxHarmonic": any(3),
  "load.minHarmonic": any("5%"),
  "load.load": any("nonlinear"),
  "goal.powerFactor": any(0.93),
  "goal.limits": any("en50160"),
  "goal.demandCurrent": any(500),
  // It is a limit, and shows only on a plant that leads.
  "goal.leadingPowerFactor": [
    ...any(0.9),
    ...LEADING.flatMap((keys) =>
      beside({ "goal.powerFactor": 0.2, "compensator.components": ["generated"], ...keys }, 0.1),
    ),
    ...LEADING.flatMap((keys) =>
      beside({ "goal.powerFactor": 0.85, "compensator.tolerance": 0, ...keys }, 0.1),
    ),
    ...beside({ "compensator.branches": [{ output: "400 kvar" }] }, 0.1),
    ...[53, 56, 59, 62, 65, 68].flatMap((frequency) => beside({ "compensator.series": "E6", frequency }, 1)),
    ...[1.1, 1.2, 1.3].flatMap((scale) =>
      beside({ "compensator.series": "E6", "load.currentScale": scale }, 1),
    ),
  ],
  "supply.rippleControl": beside({ "goal.powerFactor": 0.9 }, "183 Hz"),
  "load.demand": any("200 kW"),
  "tariff.currency": any("EUR"),
  "tariff.perKvarh": any(0.02),
  "tariff.freeShare": beside({ "tariff.perKvarh": 0.02 }, "40%"),
  "tariff.netting": beside({ tariff: { perKvarh: 0.02, freeShare: "97%" } }, "month"),
  "tariff.perLeadingKvarh": any(0.02),
  "tariff.perKva": any(8),
  "tariff.ratchet": any("80%"),
  "tariff.perKw": any(14),
  "tariff.belowPowerFactor": beside({ tariff: { perKw: 14, belowPowerFactor: 0.9 } }, 0.99),
  "tariff.perKwh": any(0.12),
  "compensator.pricePerKvar": any(25),
  "offers.name": inOffer("B"),
  "offers.price": inOffer(900),
  "offers.stages": inOffer(["20 kvar"]),
  "offers.detuning": inOffer("14%"),
  "offers.ratedVoltage": inOffer(690),
  "offers.at": inOffer("nowhere"),
  "offers.retire": inOffer("nothing"),
  "offers.blockedIn": inOffer("never"),
  "offers.branches.between": inOffer("ab", TUNED),
  "offers.branches.inductance": inOffer("1 mH"),
  "offers.branches.capacitance": inOffer("1 mF"),
  "offers.branches.resistance": inOffer(0.1, TUNED),
  "offers.branches.dampingResistance": inOffer(3, TUNED),
  "offers.branches.output": inOffer("30 kvar"),
  "offers.branches.reactivePower": inOffer("30 kvar"),
  "offers.branches.ratedVoltage": inOffer(690),
  "offers.branches.detuning": inOffer("14%"),
  "compensator.method": any("active", "full"),
  "compensator.maxElements": any(1),
  "compensator.margin": any("45%"),
  "compensator.robust": [...any(true), ...beside({ "compensator.tolerance": "30%" }, true)],
  "compensator.maxRating": any(0.2),
  "compensator.minGain": any(0.9),
  "compensator.detuning": any("14%"),
  "compensator.maxStages": any(1),
  "compensator.stageSizes": any(["7 kvar"]),
  "compensator.reactorQ": any(20),
  "compensator.tolerance.capacitance": any("1%"),
  "compensator.tolerance.inductance": any("1%"),
  "compensator.series": any("E6"),
  "compensator.components": any(["iliovici"]),
  "compensator.branches.between": inBranch(TUNED, "ab"),
  "compensator.branches.inductance": inBranch(OUTPUT, "1 mH"),
  "compensator.branches.capacitance": inBranch({ capacitance: "1 mF" }, "0.5 mF"),
  "compensator.branches.resistance": inBranch(TUNED, 0.01),
  "compensator.branches.dampingResistance": inBranch(TUNED, 20),
  "compensator.branches.output": inBranch(OUTPUT, "50 kvar"),
  "compensator.branches.reactivePower": inBranch({ reactivePower: "40 kvar", ratedVoltage: 440 }, "50 kvar"),
  "compensator.branches.ratedVoltage": inBranch({ inductance: "10 mH" }, 690),
  "compensator.branches.detuning": inBranch(OUTPUT, "14%"),
  "compensator.symbolic": any(true),
  "compensator.keep": any("R1"),
  "compensator.latex": any(true),
};
