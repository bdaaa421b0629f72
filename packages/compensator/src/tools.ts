import { check, type Complex } from "@cpckit/core";
import type { Branch, LoadProfile, Plant, SiteDecomposition } from "@cpckit/site";
import {
  admittanceOf,
  aProfile,
  Case,
  checkPairs,
  checkPlant,
  connected,
  demandOf,
  fixedBank,
  oldBanks,
  ON,
  outputsFor,
  pointAt,
  seriesAdmittance,
  siteOf,
  someBranches,
  stagesAmong,
  totalsOf,
} from "@cpckit/site/internal";
import { METHOD_NAMES, withDefaults, type CompensatorOptions, type Method } from "./job/options.js";
import { takes } from "./job/refusals.js";
import type { Compensator, Controller } from "./job/result.js";

// The doors to what the package itself calls in its loops, and so leaves unchecked.

/** What the supply sees at the point of connection, with its old banks in and `branches` across the load. */
export function connect(plant: Plant, branches: readonly Branch[] = []): SiteDecomposition {
  checkPlant(plant);
  someBranches(branches, "branches");
  checkPairs(plant.lines?.wires, branches);
  const site = siteOf(plant);
  return connected(
    new Case(pointAt(site, ON), [...fixedBank(site, branches).shunts, ...oldBanks(site).shunts]),
  );
}

/** The methods that take this kind of site and goal. One of them may still find that it has no solution. */
export function methodsFor(plant: Plant, options: CompensatorOptions = {}): Method[] {
  checkPlant(plant);
  const asked = { site: siteOf(plant), settings: withDefaults(options) };
  return METHOD_NAMES.filter((method) => takes(asked, method));
}

/** The admittance of branches side by side, in siemens, at `omega` in rad/s. */
export function shuntAdmittance(branches: readonly Branch[], omega: number): Complex {
  someBranches(branches, "branches");
  check.notNegative(omega, "omega");
  return admittanceOf(branches, omega);
}

/** The admittance at `order` of the series R-L or R-C that has the admittance `fundamental` at order 1. */
export function seriesLoad(fundamental: Complex, order: number): Complex {
  check.complex(fundamental, "fundamental");
  check.notNegative(order, "order");
  return seriesAdmittance(fundamental, order);
}

/** What an automatic bank does in each interval of a profile. */
export interface Switching {
  /** What is switched in, in var. */
  readonly outputs: Float64Array;
  /** The reactive power that is then left at the meter, in var. */
  readonly left?: Float64Array;
  /** Whether each stage is in, at one of these outputs. */
  stagesAt(output: number): boolean[];
}

const aSwitchedBank = check.record({
  controller: check.record({
    step: check.notNegative,
    steps: check.notNegative,
    powerFactor: check.positive,
    leadingPowerFactor: check.positive,
  }),
  branches: check.list(check.record({ output: check.positive })),
});

/** Runs the controller of a bank of stages, over the same profile or another. */
export function runController(compensator: Compensator, profile: LoadProfile): Required<Switching> {
  aSwitchedBank(compensator, "compensator");
  aProfile(profile, "profile");
  const stages = compensator.branches.map(({ output }) => output);
  const controller = compensator.controller as Controller;
  const { outputFactor = 1, retiredOutput = 0 } = controller;
  const outputs = outputsFor(demandOf(profile, controller), totalsOf(stages));
  return {
    outputs,
    left: outputs.map((output, row) => profile.reactive[row] + outputFactor * (retiredOutput - output)),
    stagesAt: stagesAmong(stages),
  };
}
