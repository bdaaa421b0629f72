import type { Branch } from "@cpckit/site";
import {
  detunedBranch,
  fixedBank,
  idealFilter,
  Stages,
  Trial,
  withLosses,
  type Components,
  type Equipment,
  type Site,
} from "@cpckit/site/internal";
import { stageSizesAt } from "./catalogue.js";
import type { Job } from "./job.js";

/** A compensator to judge, whatever it comes from. */
export interface Bank {
  readonly branches: readonly Branch[];
  /** The branches are stages under a controller, and these are their outputs in var, rising. */
  readonly stages?: readonly number[];
  /** Of the stages. */
  readonly detuning?: number;
  /** It is an active filter, which cancels these. */
  readonly cancels?: Components;
}

/** A capacitor behind a reactor of this `detuning`, or for 0 a plain one, that gives an `output` at the job's bus. */
export function stockBranch(
  { site: { omega }, bus, settings }: Job,
  output: number,
  detuning: number,
): Branch {
  return withLosses(detunedBranch(output / bus.voltage ** 2, detuning, omega), omega, settings.reactorQ);
}

const knownStages = new WeakMap<Site, Map<string, Stages>>();

/** Stages of one detuning at the job's bus. */
export function stagesAt(job: Job, detuning: number): Stages {
  const { site, criteria, placement } = job;
  const [known, key] = [knownStages.get(site) ?? new Map<string, Stages>(), `${placement.bus} ${detuning}`];
  const stages = known.get(key) ?? new Stages(criteria, stockBranch(job, 1, detuning), placement.bus);
  knownStages.set(site, known.set(key, stages));
  return stages;
}

export const stageSizesOf = ({ settings, bus }: Job): readonly number[] =>
  settings.stageSizes ?? stageSizesAt(bus.voltage);

function equipmentOf(job: Job, { branches, stages, detuning = 0, cancels }: Bank): Equipment {
  if (cancels) return idealFilter(cancels);
  if (!stages) return fixedBank(job.site, branches, job.placement.bus);
  const step = stages[0] ?? Math.min(...stageSizesOf(job));
  return stagesAt(job, detuning).bankOf(stages, { ratedVoltage: branches[0]?.ratedVoltage, step });
}

/** One bank where a job places it, beside the old banks that stay. */
export class BankTrial extends Trial {
  constructor(
    readonly job: Job,
    readonly bank: Bank,
  ) {
    super(job.criteria, {
      equipment: [equipmentOf(job, bank), job.kept],
      blockedIn: job.placement.blockedIn,
    });
  }
}

const trials = new WeakMap<readonly Branch[], BankTrial>();

/** The trial of a fixed bank. It is kept, so that what a method has proved need not be proved again for the report. */
export function trialOf(job: Job, branches: readonly Branch[]): BankTrial {
  const known = trials.get(branches);
  const trial = known?.job === job ? known : new BankTrial(job, { branches });
  trials.set(branches, trial);
  return trial;
}
