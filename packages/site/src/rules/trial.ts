import { closePeak, roughPeak } from "../envelope/estimate.js";
import { Position } from "../envelope/position.js";
import { lossOfPowerFactor } from "../envelope/power-factor.js";
import { Prover } from "../envelope/proof.js";
import type { Branch } from "../model/branch.js";
import type { Case } from "../model/case.js";
import { casesOf, statedCase, type Bank, type Cases, type Situation } from "../model/cases.js";
import type { Aims } from "../model/controller.js";
import { settled } from "../model/flow.js";
import { nominalOf, nominalOfFilter, type Nominal } from "../model/nominal.js";
import { omegaOf, type Scenario } from "../model/plant.js";
import type { Site } from "../model/site.js";
import type { Job } from "./job.js";

/** One bank on a job's site, in one scenario: what the rules are asked about. Each fact is worked out when first needed. */
export class Trial implements Situation {
  readonly site: Site;
  readonly aims: Aims;
  readonly stated: Case;
  readonly prover = new Prover();
  private knownNominal?: Nominal;
  private knownCases?: Cases;
  private knownOthers?: readonly Trial[];
  private readonly worst: [rough?: number, close?: number] = [];

  constructor(
    readonly job: Job,
    readonly bank: Bank,
    readonly scenario?: Scenario,
  ) {
    this.site = job.site;
    this.aims = job.settings.aims;
    this.stated = statedCase(this);
  }

  get nominal(): Nominal {
    const { site, bank } = this;
    return (this.knownNominal ??= bank.cancels
      ? nominalOfFilter(site.plant, bank.cancels)
      : nominalOf(site, this.stated));
  }

  get cases(): Cases {
    return (this.knownCases ??= casesOf(this, this.stated));
  }

  /** This trial, and the same bank's in each further scenario. */
  get inEachScenario(): readonly Trial[] {
    const others = this.scenario ? undefined : this.site.plant.scenarios;
    return (this.knownOthers ??= [
      this,
      ...(others?.map((scenario) => new Trial(this.job, this.bank, scenario)) ?? []),
    ]);
  }

  /** A proof takes each load of constant power at what it really draws. An estimate spares that work. */
  settled(cases: readonly Case[]): Case[] {
    return cases.map((at) => settled(this.site, at));
  }

  positionIn(at: Case, isOneOrder?: boolean): Position {
    return new Position(at, this.job.settings.tolerance, omegaOf(this.job.plant), isOneOrder);
  }

  /** The lowest size of the power factor that the estimate finds in the envelope, with the load as it is stated. */
  worstPowerFactor(climbs = true): number {
    const find = (): number => {
      const [at] = this.settled([this.stated]);
      const probe = { measure: lossOfPowerFactor(this.site, at), position: this.positionIn(at) };
      return Math.min(this.nominal.powerFactor, 1 - (climbs ? closePeak(probe).value : roughPeak(probe)));
    };
    return (this.worst[Number(climbs)] ??= Number.isNaN(this.nominal.rating) ? 0 : find());
  }
}

const trials = new WeakMap<readonly Branch[], Trial>();

/** The trial of a fixed bank. It is kept, so that what a method has proved need not be proved again for the report. */
export function trialOf(job: Job, branches: readonly Branch[]): Trial {
  const known = trials.get(branches);
  const trial = known?.job === job ? known : new Trial(job, { branches });
  trials.set(branches, trial);
  return trial;
}

/** Works a fact out once for each trial. */
export function once<Fact>(find: (trial: Trial) => Fact): (trial: Trial) => Fact {
  const known = new WeakMap<Trial, Fact>();
  return (trial) => {
    if (!known.has(trial)) known.set(trial, find(trial));
    return known.get(trial) as Fact;
  };
}
