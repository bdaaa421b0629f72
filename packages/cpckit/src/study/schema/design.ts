import { CpckitError, option, say } from "@cpckit/core";
import * as z from "zod/mini";
import { section, type Circumstances, type Setting } from "../keys.js";
import {
  choice,
  flag,
  listOf,
  names,
  oneOrTwo,
  parsed,
  quantity,
  readNumber,
  scalar,
  splitNames,
  text,
  someNames,
} from "../values.js";
import { branch } from "./branch.js";
import { price } from "./money.js";

function readDeviations(value: z.output<typeof oneOrTwo>): [number, number] {
  const both = Array.isArray(value)
    ? undefined
    : readNumber(String(value).replace(/^±|^\+\/?-/, ""), "", "fraction");
  const [low, high] = Array.isArray(value)
    ? value.map((each) => readNumber(each, "", "any"))
    : [0 - (both ?? 0), both ?? 0];
  if (low > -0.5 && low <= 0 && high >= 0 && high <= 1) return [low, high];
  throw new CpckitError(
    "A tolerance runs from above −50 % to at most +100 %, and holds zero. Write 3% or [-5%, 10%].",
  );
}

function toleranceSettings(text: string): Setting[] {
  const [capacitance, inductance = capacitance] = text
    .split(/,(.*)/, 2)
    .map((part) => (part.includes(":") ? part.split(":") : part));
  return [["compensator.tolerance", { capacitance, inductance }]];
}

const has = ({ valuesOf }: Circumstances, key: string): boolean => valuesOf(key).length > 0;
const hasGoal = (design: Circumstances): boolean =>
  has(design, "goal.powerFactor") || has(design, "goal.limits");

const PAPERS = ["budeanu", "iliovici", "series-lc"] as const;
const FIXED = ["best", "full", "detuned", ...PAPERS] as const;
const PASSIVE = [...FIXED, "automatic", "balancing", "given"] as const;

export const goal = section("StudyGoal", {
  powerFactor: {
    takes: quantity("", "upToOne"),
    help: "The least power factor that a design must reach.",
    flag: { value: "<goal>" },
  },
  limits: {
    takes: choice("ieee519", "en50160"),
    help: "The harmonic limits to keep: ieee519 or en50160.",
    flag: { value: "<standard>" },
  },
  limitsAt: {
    takes: choice("primary", "secondary"),
    help: "The side of the transformer on which the limits apply. By default the secondary.",
    lacks: (design) =>
      design.kind === "network"
        ? "in a network, whose limits are at the bus supply"
        : !has(design, "goal.limits") && say`without ${option("goal.limits")}`,
  },
  demandCurrent: {
    takes: parsed(scalar, (value) => (value === "after" ? value : readNumber(value, "A", "positive"))),
    help: "IEEE 519's maximum demand current; or after, for the current once the goal's power factor is reached.",
    lacks: ({ valuesOf }) =>
      !valuesOf("goal.limits").includes("ieee519") && say`without ${option("goal.limits", "ieee519")}`,
  },
  leadingPowerFactor: {
    takes: quantity("", "upToOne"),
    help: "The displacement power factor beyond which the plant must not lead. 0.99 by default.",
  },
});

type GivenBranch = z.output<typeof branch>;
const takesQuality = ({ inductance, detuning, resistance }: GivenBranch): boolean =>
  Boolean(inductance ?? detuning) && resistance === undefined;

const tolerance = z.union([
  section("StudyTolerance", {
    capacitance: { takes: parsed(oneOrTwo, readDeviations), help: "-5% to 10% by default." },
    inductance: { takes: parsed(oneOrTwo, readDeviations), help: "3% by default." },
  }),
  parsed(scalar, (value) => ({ capacitance: readDeviations(value), inductance: readDeviations(value) })),
]);

/** The designer checks the ranges of its own options. */
const number = quantity("", "any");

export const compensator = section("StudyCompensator", {
  method: {
    takes: choice("best", "full", ...PAPERS, "detuned", "automatic", "balancing", "active", "given"),
    help: "best, detuned, automatic, balancing, full, active, budeanu, iliovici or series-lc.",
    flag: { value: "<name>" },
  },
  maxElements: {
    takes: number,
    help: "Inductors and capacitors together; to balance, in each place. 4 by default.",
    flag: { value: "<count>" },
    methods: ["best", "balancing"],
  },
  margin: {
    takes: number,
    help: "From a nominal resonance to each harmonic. By default 3%, which on a stiff supply holds within the tolerances.",
    flag: { value: "<share>" },
    methods: ["best", "full", "balancing", "series-lc"],
    lacks: (design) =>
      design.method === "series-lc" &&
      !has(design, "compensator.series") &&
      say`on ${option("method", "series-lc")}`,
  },
  robust: {
    takes: flag,
    help: "Go by the worst power factor within the tolerances. With a goal, version 2 does by default.",
    flag: {},
    methods: PASSIVE,
    lacks: (design) =>
      !["best", "detuned"].includes(design.method) &&
      !has(design, "goal.powerFactor") &&
      say`here without ${option("goal.powerFactor")}`,
  },
  maxRating: {
    takes: number,
    help: "The cap on the rating, over the load's non-active power. 5 by default.",
    flag: { value: "<times>" },
    methods: ["best", "balancing"],
  },
  minGain: {
    takes: number,
    help: "The power factor that an element must buy. 0.001 by default.",
    flag: { value: "<gain>" },
    methods: [...FIXED, "balancing"],
    lacks(design) {
      if (design.method === "balancing") return false;
      if (hasGoal(design)) return "beside a goal, which is met at the lowest price";
      return (
        design.method !== "best" &&
        !has(design, "compensator.series") &&
        say`on ${option("method", design.method)}`
      );
    },
  },
  detuning: {
    takes: number,
    help: "The reactor of a detuned or automatic bank. 7% by default.",
    flag: { value: "<share>" },
    methods: ["detuned", "automatic"],
  },
  maxStages: {
    takes: number,
    help: "The most stages of an automatic bank. 12 by default.",
    flag: { value: "<count>" },
    methods: ["automatic"],
  },
  stageSizes: {
    takes: listOf(quantity("var", "positive"), "outputs"),
    help: "The outputs that its stages may have. By default a catalogue's.",
    flag: { value: "<var,var>", sets: (text) => [["compensator.stageSizes", text.split(",")]] },
    methods: ["automatic"],
  },
  reactorQ: {
    takes: parsed(scalar, (value) => (value === "lossless" ? Infinity : readNumber(value, "", "positive"))),
    help: "The reactors' quality at the fundamental, or lossless. 40 by default in version 2, and else lossless.",
    flag: { value: "<Q>" },
    methods: PASSIVE,
    lacks: ({ method, hasReactor, valuesOf }) =>
      (valuesOf("existing") as GivenBranch[]).some(takesQuality)
        ? false
        : method === "given"
          ? !(valuesOf("compensator.branches") as GivenBranch[]).some(takesQuality) &&
            "on a bank that has no reactor without a resistance of its own"
          : !hasReactor && (method === "budeanu" || method === "iliovici") && "on a single capacitor",
  },
  tolerance: {
    takes: tolerance,
    help: "The parts' tolerances.",
    flag: {
      value: "<C,L>",
      help: "5% for all parts, or C and L apart (-5%:10%,3%)",
      sets: toleranceSettings,
    },
    methods: PASSIVE,
  },
  series: {
    takes: choice("E6", "E12", "E24"),
    help: "Round to the preferred values E6, E12 or E24.",
    flag: { value: "<name>", sets: (text) => [["compensator.series", text.toUpperCase()]] },
    methods: FIXED,
  },
  components: {
    takes: z.array(
      choice("scatteredActive", "reactive", "iliovici", "scatteredReactive", "generated", "unbalanced"),
      {
        error: "This takes a list, such as [reactive, generated].",
      },
    ),
    help: "What an active filter cancels: reactive, iliovici, scatteredReactive, scatteredActive, generated, unbalanced.",
    flag: { value: "<names>", sets: (text) => [["compensator.components", splitNames(text)]] },
    methods: ["active"],
  },
  branches: {
    takes: listOf(branch, "branches"),
    help: "A bank to judge, in place of a design.",
    lacks: ({ valuesOf }) =>
      (valuesOf("compensator.branches") as GivenBranch[]).some(
        ({ ratedVoltage, capacitance, output, reactivePower }) =>
          ratedVoltage && !(capacitance ?? output ?? reactivePower),
      ) && "where it gives a ratedVoltage to a branch without a capacitor",
  },
  pricePerKvar: {
    takes: price(),
    help: "The price of a kvar of the design's output, for its payback.",
    methods: PASSIVE,
  },
  connection: {
    takes: choice("delta", "star", "star-neutral"),
    help: "How the capacitors are connected, old and new. In version 2 by default delta up to 1 kV, and star above.",
    methods: [...FIXED, "automatic", "given"],
    lacks: ({ isSymmetrical }) => !isSymmetrical && "but on a symmetrical bank of three phases",
  },
  at: {
    takes: text,
    help: "In a network: the bank's bus. By default the cheapest of the supply's and those with a load.",
  },
  retire: {
    takes: someNames,
    help: "The existing banks that go. By default the fewest that a design must retire.",
  },
  blockedIn: { takes: someNames, help: "The scenarios in which an interlock takes out all capacitors." },
  symbolic: {
    takes: flag,
    help: "Also derive the powers and the paper's compensators as formulas, in all the load's elements and the supply's voltages.",
    flag: {},
  },
  keep: {
    takes: parsed(names, splitNames),
    help: "The same, with only these elements, parameters and voltages (U_5) as symbols.",
    flag: { value: "<names>" },
  },
  latex: { takes: flag, help: "Give those formulas in LaTeX too.", flag: {} },
});
