import { defined } from "@cpckit/core";
import type { Branch, SiteDecomposition } from "@cpckit/site";
import {
  amplificationChecksOf,
  connected,
  decomposeStates,
  elementCount,
  filtering,
  lacksThird,
  loadingsOf,
  METER_BUS,
  ON,
  pointAt,
  stagesAmong,
  type Components,
  type Shunt,
  type Trial,
} from "@cpckit/site/internal";
import { trialOf, type BankTrial } from "../job/bank.js";
import { placed, type Job } from "../job/job.js";
import type { Compensation, GridView, RatedBranch, RatedExisting } from "../job/result.js";
import { bankTotalsOf, dutyOf, rateBranch } from "../parts/ratings.js";
import { filterOf } from "../synthesis/active.js";
import { robustGain } from "./drift.js";
import { catalogueSizeOf } from "./other-banks.js";
import { controllerOf, outcomeOf, scenarioOutcomeOf } from "./outcome.js";
import { gridView } from "./scan.js";
import { specificationOf } from "./specification.js";

type Figures = Pick<
  Compensation,
  | "before"
  | "after"
  | "compensator"
  | "tolerance"
  | "grid"
  | "profile"
  | "existing"
  | "scenarios"
  | "transformers"
>;

function ofFilter({ site, criteria: { before } }: Job, cancels: Components): Figures {
  const point = pointAt(site, ON);
  const { references, states } = filtering(point, cancels);
  const [filter, after] = [filterOf(site, cancels, references), decomposeStates(point, states)];
  const totalRating = Math.sqrt(after.phases) * after.voltage.rms * filter.current.rms;
  const supplyVoltage = site.buses[METER_BUS].voltage;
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

const rated = (trial: Trial, branch: Branch, id: Shunt["id"]): RatedBranch =>
  rateBranch(trial.stated, branch, dutyOf(trial, id));

function ratedBranches(trial: BankTrial): RatedBranch[] {
  const { branches, stages } = trial.bank;
  if (!stages) return branches.map((branch, id) => rated(trial, branch, id));
  const isIn = stagesAmong(stages)(trial.stated.output ?? 0);
  const bySize = new Map<number, RatedBranch>();
  return stages.map((output, at) => {
    const own = bySize.get(output) ?? rated(trial, branches[at], 0);
    bySize.set(output, own);
    return { ...own, output, isSwitchedIn: isIn[at] };
  });
}

function ratedExisting(trial: BankTrial): RatedExisting[] | undefined {
  const { job } = trial;
  if (!job.site.existing.length) return undefined;
  const today = trialOf(placed(job, { retire: [] }), []);
  return job.site.existing.map((bank) => {
    const isRetired = job.placement.retire.includes(bank.name);
    return defined({
      name: bank.name,
      at: bank.at,
      stages: bank.stages,
      isRetired,
      ...rated(isRetired ? today : trial, bank, bank.name),
    });
  });
}

function gridOf(trial: BankTrial, before: SiteDecomposition, after: SiteDecomposition): GridView | undefined {
  const { site, job, stated, inEachScenario } = trial;
  const view = site.isStiff ? undefined : gridView(job, stated);
  const voltageOf = ({ voltage, buses }: SiteDecomposition): number =>
    (buses?.[job.placement.bus].voltage ?? voltage).rms;
  const thirds = lacksThird(site) ? amplificationChecksOf(trial).filter(({ order }) => order === 3) : [];
  return (
    view &&
    defined({
      ...view,
      voltageRise: voltageOf(after) / voltageOf(before) - 1,
      amplification: inEachScenario.flatMap(amplificationChecksOf),
      exemptThird: thirds.sort((a, b) => b.value - a.value)[0],
    })
  );
}

/** A compensator's parts, and what connecting them does. */
export function figuresOf(trial: BankTrial): Figures {
  const { job, site, bank, stated, regulation } = trial;
  const {
    settings,
    bus,
    placement,
    criteria: { before },
  } = job;
  const { branches, stages, cancels } = bank;
  const transformers = site.transformers.length > 0 ? loadingsOf(trial) : undefined;
  if (cancels) return { ...ofFilter(job, cancels), transformers };
  const after = connected(stated);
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
      ...bankTotalsOf(job, stated, branches),
      catalogueSize: stages ? undefined : catalogueSizeOf(job, branches),
      controller: regulation && controllerOf(job, regulation),
      specification: specificationOf(trial, parts),
      connection: branches[0]?.between ? undefined : site.connectionAt(bus.voltage),
      at: site.isNetwork ? bus.name : undefined,
      retire: site.existing.length ? placement.retire : undefined,
      blockedIn: site.scenarios.length ? placement.blockedIn : undefined,
    }),
    profile: regulation && outcomeOf(job, regulation),
    transformers,
    existing: ratedExisting(trial),
    scenarios: site.scenarios.length ? trial.inEachScenario.map(scenarioOutcomeOf) : undefined,
  };
}
