import { defined } from "@cpckit/core";
import type {
  Branch,
  Compensation,
  GridView,
  RatedBranch,
  RatedExisting,
  SiteDecomposition,
} from "@cpckit/site";
import {
  amplificationChecksOf,
  connected,
  connectionOf,
  decomposeStates,
  elementCount,
  exemptThirdOf,
  filteredStates,
  isStiff,
  joined,
  lineVoltage,
  placed,
  rateBranch,
  servicesOf,
  stagesAmong,
  totalsOf,
  trialOf,
  type Components,
  type Job,
  type Shunt,
  type Trial,
} from "@cpckit/site/internal";
import { filterOf } from "../methods/active.js";
import { robustGain } from "./drift.js";
import { catalogueSizeOf } from "./other-banks.js";
import { controllerOf, outcomeOf, scenarioOutcomeOf } from "./outcome.js";
import { gridView } from "./scan.js";
import { specificationOf } from "./specification.js";

type Figures = Pick<
  Compensation,
  "before" | "after" | "compensator" | "tolerance" | "grid" | "profile" | "existing" | "scenarios"
>;

function ofFilter({ plant, before }: Job, cancels: Components): Figures {
  const { references, states } = filteredStates(plant, cancels);
  const [filter, after] = [filterOf(plant, cancels, references), decomposeStates(plant, states)];
  const totalRating = Math.sqrt(after.phases) * after.voltage.rms * filter.current.rms;
  const supplyVoltage = lineVoltage(plant);
  return {
    before,
    after,
    compensator: {
      method: "active",
      elementCount: 0,
      branches: [],
      supplyVoltage,
      totalRating,
      losses: 0,
      ...filter,
    },
  };
}

/** A unit with what it bears in any scenario. */
function rated(trial: Trial, branch: Branch, unit: Shunt["unit"]): RatedBranch {
  const service = joined(trial.inEachScenario.flatMap((each) => servicesOf(each).get(unit) ?? []));
  return rateBranch(trial.site, trial.stated, branch, service);
}

function ratedBranches(trial: Trial): RatedBranch[] {
  const { branches, stages } = trial.bank;
  if (!stages) return branches.map((branch, unit) => rated(trial, branch, unit));
  const isIn = stagesAmong(stages)(trial.stated.output ?? 0);
  const bySize = new Map<number, RatedBranch>();
  return stages.map((output, at) => {
    const own = bySize.get(output) ?? rated(trial, branches[at], 0);
    bySize.set(output, own);
    return { ...own, output, isSwitchedIn: isIn[at] };
  });
}

function ratedExisting(trial: Trial): RatedExisting[] | undefined {
  const { job, site } = trial;
  if (!job.plant.existing?.length) return undefined;
  const today = trialOf(placed(job, { ...site, retire: [] }), []);
  return job.plant.existing.map((bank) => {
    const isRetired = site.retire.includes(bank.name);
    return defined({
      name: bank.name,
      at: bank.at,
      isRetired,
      ...rated(isRetired ? today : trial, bank, bank.name),
    });
  });
}

function gridOf(trial: Trial, before: SiteDecomposition, after: SiteDecomposition): GridView | undefined {
  const { site, stated, bank } = trial;
  const view = isStiff(site.plant) ? undefined : gridView(site, stated);
  const voltageOf = ({ voltage, buses }: SiteDecomposition): number =>
    (buses?.[site.bankBus].voltage ?? voltage).rms;
  return (
    view &&
    defined({
      ...view,
      voltageRise: voltageOf(after) / voltageOf(before) - 1,
      amplification: trial.inEachScenario.flatMap(amplificationChecksOf),
      exemptThird: bank.branches.length + stated.members.length > 0 ? exemptThirdOf(trial) : undefined,
    })
  );
}

/** A compensator's parts, and what connecting them does. */
export function figuresOf(trial: Trial): Figures {
  const { job, site, bank, stated } = trial;
  const { plant, settings, before, bus } = job;
  const { branches, stages, cancels } = bank;
  if (cancels) return ofFilter(job, cancels);
  const after = connected(site, stated);
  const worst = trial.worstPowerFactor();
  const parts = ratedBranches(trial);
  return {
    before,
    after,
    tolerance: defined({
      ...settings.tolerance,
      worstPowerFactor: Math.sign(after.power.active) * Math.min(worst, Math.abs(after.powerFactor ?? 1)),
      robust: branches.length > 0 ? robustGain(job, worst, before.powerFactorCeiling ?? 0) : undefined,
    }),
    grid: gridOf(trial, before, after),
    compensator: defined({
      method: settings.method,
      elementCount: elementCount(branches),
      branches: parts,
      supplyVoltage: bus.voltage,
      ...totalsOf(site, stated, branches),
      catalogueSize: stages ? undefined : catalogueSizeOf(job, branches),
      controller: stages && controllerOf(trial, stages),
      specification: specificationOf(trial, parts),
      connection: branches[0]?.between ? undefined : connectionOf(plant, bus.voltage),
      at: plant.network && bus.name,
      retire: plant.existing?.length ? site.retire : undefined,
      blockedIn: plant.scenarios?.length ? site.blockedIn : undefined,
    }),
    profile: stages && outcomeOf(trial, stages),
    existing: ratedExisting(trial),
    scenarios: plant.scenarios?.length ? trial.inEachScenario.map(scenarioOutcomeOf) : undefined,
  };
}
