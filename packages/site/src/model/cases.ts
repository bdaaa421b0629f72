// Every way in which a site can stand with a bank. A new one is a further case here, and no condition in a rule.
import { complex, toPhasor } from "@cpckit/core";
import { filteredStates, type Components } from "./active.js";
import type { Branch } from "./branch.js";
import { caseOf, oldMembersOf, type Case, type Shunt } from "./case.js";
import { outputsFor, sumsOf, type Aims } from "./controller.js";
import { loadingOf, stagedCase, type Loading } from "./loading.js";
import { countedOrders, gridsOf, type Plant, type Scenario } from "./plant.js";
import { busOf, OFF, ON, siteOf, type OperatingPoint, type Site } from "./site.js";

/** A compensator to judge, whatever it comes from. */
export interface Bank {
  readonly branches: readonly Branch[];
  /** The branches are stages of one detuning under a controller, and these are their outputs in var. */
  readonly stages?: readonly number[];
  /** It is an active filter, which cancels these. */
  readonly cancels?: Components;
}

/** A bank on a site, in one scenario or else as the study is written. */
export interface Situation {
  readonly site: Site;
  readonly bank: Bank;
  readonly aims: Aims;
  readonly scenario?: Scenario;
}

export interface Cases {
  /** Those in which the site stays for long, and is held to the harmonic limits. */
  readonly lasting: readonly Case[];
  /** Those that it can get into, if only until a controller reacts. It must be safe in all. */
  readonly possible: readonly Case[];
  /** Those in which no controller keeps the plant from leading. */
  readonly uncontrolled: readonly Case[];
}

export const isBlocked = ({ site, scenario }: Situation): boolean =>
  scenario !== undefined && site.blockedIn.includes(scenario.name);

/** No utility bills what a generator gives, and no bank is to blame for what an interlock takes out. */
export const isBilled = (situation: Situation): boolean =>
  !situation.scenario?.generator && situation.scenario?.load !== 0 && !isBlocked(situation);

/** What the controller meets with all the old banks in that stay. */
export function loadingIn({ site, bank, aims, scenario }: Situation, old = oldMembersOf(site)[0]): Loading {
  return loadingOf({ site, stage: bank.branches[0], old }, aims, scenario);
}

function fixedMembers({ site, bank }: Situation): Shunt[] {
  return bank.branches.map((branch, unit) => ({
    branch,
    bus: busOf(site, branch),
    unit,
    label: `${unit + 1}`,
  }));
}

/** The load as it is stated, with what is then switched in. */
export function statedCase(situation: Situation): Case {
  const { site, bank, scenario } = situation;
  const point = site.pointAt(ON, scenario);
  if (isBlocked(situation)) return caseOf(point, [], bank.stages && 0);
  const [old] = oldMembersOf(site);
  if (!bank.stages) return caseOf(point, fixedMembers(situation).concat(old));
  const [output] = outputsFor(loadingIn(situation, old).stated, sumsOf(bank.stages));
  return stagedCase({ site, stage: bank.branches[0], old }, point, output);
}

/** With the load off, a scenario that changes nothing else is the study as it is written. */
function idleIn({ site, scenario }: Situation): OperatingPoint[] {
  return !scenario || scenario.generator || scenario.without?.length ? [site.pointAt(OFF, scenario)] : [];
}

function fixedCases(situation: Situation, stated: Case): Cases {
  const { site, scenario } = situation;
  const [own, idle] = [fixedMembers(situation), idleIn(situation)];
  const intervals = site.plant.profile && !scenario ? heaviestOf(situation) : [];
  const [lasting, possible]: Case[][] = [[], []];
  oldMembersOf(site).forEach((old, way) => {
    const on = way === 0 ? stated : caseOf(stated.point, own.concat(old));
    const at = (point: OperatingPoint): Case => caseOf(point, own.concat(old));
    const off = idle.map(at);
    lasting.push(on, ...intervals.map(at), ...off);
    possible.push(...off, on);
  });
  return { lasting, possible, uncontrolled: [stated] };
}

const knownHeaviest = new WeakMap<Site, OperatingPoint[]>();

function heaviestOf({ site, aims }: Situation): OperatingPoint[] {
  const find = (): OperatingPoint[] => {
    const loading = loadingOf({ site, stage: undefined, old: [] }, aims);
    return loading.usesOf(new Float64Array(loading.needed.length)).map(({ level }) => site.pointAt(level));
  };
  const points = knownHeaviest.get(site) ?? find();
  knownHeaviest.set(site, points);
  return points;
}

function stagedCases(situation: Situation, stated: Case, stages: readonly number[]): Cases {
  const { site, bank, scenario } = situation;
  const [sums, idle, ways] = [sumsOf(stages), idleIn(situation), oldMembersOf(site)];
  const at = (old: readonly Shunt[], point: OperatingPoint, output: number): Case =>
    stagedCase({ site, stage: bank.branches[0], old }, point, output);
  const lasting = ways.flatMap((old) => {
    const loading = loadingIn(situation, old);
    const uses = [
      { level: ON, output: outputsFor(loading.stated, sums)[0] },
      ...loading.usesOf(outputsFor(loading, sums)),
    ];
    const used = uses.map(({ level, output }) => at(old, site.pointAt(level, scenario), output));
    const isRepeat = (each: Case, index: number): boolean =>
      index > 0 && each.point === used[0].point && each.output === used[0].output;
    return [
      ...used.filter((each, index) => !isRepeat(each, index)),
      ...idle.map((point) => at(old, point, 0)),
    ];
  });
  const possible = ways.flatMap((old) =>
    sums
      .slice(old.length > 0 ? 0 : 1)
      .flatMap((output) => [...idle, stated.point].map((point) => at(old, point, output))),
  );
  // A generator can lose its voltage before a controller reacts. On the supply, only banks without a switch stay in.
  const unswitched = ways[ways.length - 1];
  const uncontrolled = scenario?.generator
    ? at(ways[0], stated.point, sums[sums.length - 1])
    : at(unswitched, stated.point, 0);
  return { lasting, possible, uncontrolled: uncontrolled.members.length > 0 ? [uncontrolled] : [] };
}

/** Where a filter acts, it and the load together draw a known current: one for each line, and each stated grid. */
function filteredCases(plant: Plant, cancels: Components): Case[] {
  const leaves = (order: number): boolean =>
    !cancels.includes("generated") && !countedOrders(plant).includes(order);
  return gridsOf(plant).flatMap((grid) =>
    filteredStates({ ...plant, impedances: [grid] }, cancels).states.flatMap((states, line) => {
      const harmonics = plant.harmonics.map((row, at) => {
        if (leaves(row.order)) return row;
        const voltage = plant.lines ? toPhasor(plant.lines.harmonics[at].voltages[line]) : row.voltage;
        const current = toPhasor(states[at].current);
        return { order: row.order, voltage, admittance: complex(0), current, isAngleKnown: true };
      });
      const { pointAt } = siteOf({ ...plant, harmonics, lines: undefined, constantPower: false });
      return [caseOf(pointAt(ON), []), caseOf(pointAt(OFF), [])];
    }),
  );
}

export function casesOf(situation: Situation, stated: Case): Cases {
  const { site, bank, scenario } = situation;
  if (bank.cancels)
    return { lasting: filteredCases(site.plant, bank.cancels), possible: [], uncontrolled: [stated] };
  const cases = isBlocked(situation)
    ? { lasting: [stated], possible: [], uncontrolled: [] }
    : bank.stages
      ? stagedCases(situation, stated, bank.stages)
      : fixedCases(situation, stated);
  // The harmonic limits are the utility's.
  return scenario?.generator ? { ...cases, lasting: [] } : cases;
}
