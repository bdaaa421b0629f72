import { CpckitError, listed } from "@cpckit/core";
import { Judge } from "./assess/judge.js";
import { worstCases } from "./assess/limits.js";
import { rateBranches, totalsOf } from "./assess/ratings.js";
import { gridView } from "./assess/scan.js";
import { worstPowerFactor } from "./assess/tolerance.js";
import { verdictOn } from "./assess/verdict.js";
import { warningsFor } from "./assess/warnings.js";
import { elementCount, inOrder, withLosses, type Branch } from "./branch.js";
import { activeChecks, designActive } from "./methods/active.js";
import { designBest } from "./methods/best.js";
import { designDetuned } from "./methods/detuned.js";
import { designFull } from "./methods/full.js";
import { designBudeanu, designIliovici, designSeriesLc } from "./methods/paper.js";
import { withDefaults, type CompensatorOptions, type Method, type Settings } from "./options.js";
import { connect, fundamentalVoltage, gridsOf, isStiff, omegaOf, type Plant } from "./plant.js";
import { roundBest, roundToSeries } from "./preferred.js";
import type { Compensation, Summary } from "./result.js";
import { isFeasible, rankOf } from "./search/merit.js";

type Designer = (plant: Plant, settings: Settings, judge: Judge) => readonly Branch[];

/** The methods that give their branches at once. `best` and `active` have more to say. */
const DESIGNERS: Record<Exclude<Method, "best" | "active">, Designer> = {
  budeanu: designBudeanu,
  iliovici: designIliovici,
  "series-lc": designSeriesLc,
  full: designFull,
  detuned: designDetuned,
  given: (_, { branches }) => checkedBank(branches),
};

/** Designs a shunt compensator for a plant, or judges a given one, and rates its parts. */
export function designCompensator(plant: Plant, options: CompensatorOptions = {}): Compensation {
  const method = options.method ?? (options.branches ? "given" : "best");
  if (method !== "best" && method !== "active" && !Object.hasOwn(DESIGNERS, method)) {
    throw new CpckitError(
      `There is no method ${method}. There are ${listed(["best", "active", ...Object.keys(DESIGNERS)])}.`,
    );
  }
  const settings = { ...withDefaults(options), method };
  checkPlant(plant);
  if (method === "active") return compensateActively(plant, settings);

  const judge = new Judge(plant, settings);
  const search = method === "best" ? designBest(plant, settings, judge) : undefined;
  const build = (name: keyof typeof DESIGNERS): Branch[] =>
    DESIGNERS[name](plant, settings, judge).map((branch) =>
      branch.resistance === undefined
        ? { ...branch, ...withLosses(branch, omegaOf(plant), settings.reactorQ) }
        : branch,
    );
  const exact = method === "best" ? (search?.branches ?? []) : build(method);
  const branches =
    method === "given"
      ? exact
      : inOrder(
          search ? roundBest(plant, search, settings, judge) : roundToSeries(plant, exact, settings, judge),
        );

  const [before, after] = [connect(plant), connect(plant, branches)];
  const summarise = (each: readonly Branch[]): Summary => ({
    elementCount: elementCount(each),
    powerFactor: connect(plant, each).powerFactor,
    totalRating: totalsOf(plant, each).totalRating,
  });
  const meetsGoal = (each: readonly Branch[]): boolean =>
    isFeasible(rankOf(each, judge, settings, false) ?? [1]);
  const checks = worstCases(plant, branches, settings, judge);
  const result = {
    before,
    after,
    compensator: {
      method,
      elementCount: elementCount(branches),
      branches: rateBranches(plant, branches, settings.tolerance, judge),
      ...totalsOf(plant, branches),
    },
    ...(search && {
      steps: search.steps.map((each, maxElements) => ({
        maxElements,
        ...summarise(each),
        ...(settings.goal && { meetsGoal: meetsGoal(each) }),
      })),
    }),
    ...(search &&
      !options.method && {
        alternatives: [
          ...solvable(build).map(([name, each]) => ({ method: name, ...summarise(each) })),
          { method, ...summarise(branches) },
        ],
      }),
    ...(settings.series && method !== "given" && { unrounded: summarise(exact) }),
    ...(branches.length > 0 && {
      tolerance: {
        ...settings.tolerance,
        worstPowerFactor:
          Math.sign(after.power.active) * worstPowerFactor(plant, branches, settings.tolerance, judge),
      },
    }),
    ...verdictOn(plant, settings, checks, {
      before,
      after,
      isLostInRounding: settings.series && method !== "given" && meetsGoal(exact),
    }),
    ...(!isStiff(plant) && { grid: gridView(plant, branches, after.voltage.rms / before.voltage.rms - 1) }),
  };
  return { ...result, warnings: warningsFor({ ...result, plant, settings, branches, checks }) };
}

function solvable(build: (name: keyof typeof DESIGNERS) => Branch[]): [Method, Branch[]][] {
  return (["budeanu", "iliovici", "series-lc", "full"] as const).flatMap((name): [Method, Branch[]][] => {
    try {
      return [[name, build(name)]];
    } catch (error) {
      if (error instanceof CpckitError) return [];
      throw error;
    }
  });
}

function compensateActively(plant: Plant, settings: Settings & { method: Method }): Compensation {
  const before = connect(plant);
  const { filter, after } = designActive(plant, settings);
  const totalRating = Math.sqrt(before.phases) * after.voltage.rms * filter.current.rms;
  return {
    before,
    after,
    compensator: { method: "active", elementCount: 0, branches: [], totalRating, losses: 0, ...filter },
    ...(settings.goal && verdictOn(plant, settings, activeChecks(plant, settings), { before, after })),
    warnings: [],
  };
}

function checkPlant(plant: Plant): void {
  if (!(fundamentalVoltage(plant) > 0))
    throw new CpckitError("The supply has no voltage at the fundamental. Give one.");
  if (
    !gridsOf(plant).every(
      ({ resistance, reactance }) => resistance >= 0 && reactance >= 0 && resistance + reactance < Infinity,
    )
  ) {
    throw new CpckitError("A source's resistance and reactance must be zero or more.");
  }
}

function checkedBank(branches: readonly Branch[] | undefined): readonly Branch[] {
  const isValid = ({ inductance = 0, capacitance = 0, resistance = 0 }: Branch): boolean =>
    Math.min(inductance, capacitance, resistance) >= 0 &&
    inductance + capacitance > 0 &&
    inductance + capacitance + resistance < Infinity;
  if (branches?.every(isValid) && branches.length <= 50) return branches;
  throw new CpckitError(
    "To judge a bank, give compensator.branches: up to 50, each with a positive inductance or capacitance.",
  );
}
