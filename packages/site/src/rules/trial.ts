import { atSize, largestOf, type Case, type Shunt } from "../cases/case.js";
import { casesOf } from "../cases/cases.js";
import type { Cases, Equipment, Regulation } from "../cases/equipment.js";
import { nominalOf, type Nominal } from "../cases/nominal.js";
import { closePeak, roughPeak } from "../envelope/estimate.js";
import { Position } from "../envelope/position.js";
import { lossOfPowerFactor } from "../envelope/power-factor.js";
import { Prover } from "../envelope/proof.js";
import type { Site } from "../model/site.js";
import type { Scenario } from "../plant/plant.js";
import type { Criteria } from "./criteria.js";

/** What is only supposed is not worth a long proof: a little less is supposed instead. */
const BOXES_TO_SUPPOSE = 200;

/** What stands on a site, old and new. */
export interface Installation {
  readonly equipment: readonly Equipment[];
  /** The scenarios in which an interlock takes out all capacitors. */
  readonly blockedIn: readonly string[];
}

/** Equipment on a site, in one scenario or else as the site is stated: what the rules are asked about. Each fact is worked out when first needed. */
export class Trial {
  readonly site: Site;
  /** The load as it is stated, with what is then in. */
  readonly stated: Case;
  readonly isBlocked: boolean;

  private readonly cases: Cases;
  private knownNominal?: Nominal;
  private knownSteady?: readonly Case[];
  private knownPossible?: readonly Case[];
  private knownPositions?: Map<Case, Position[]>;
  private knownOthers?: readonly Trial[];
  private readonly worst: [rough?: number, close?: number] = [];

  constructor(
    readonly criteria: Criteria,
    readonly installation: Installation,
    readonly scenario?: Scenario,
    cases?: Cases,
    readonly prover = new Prover(),
  ) {
    const { equipment, blockedIn } = installation;
    this.site = criteria.site;
    this.isBlocked = scenario !== undefined && blockedIn.includes(scenario.name);
    this.cases = cases ?? casesOf(criteria, this.isBlocked ? [] : equipment, scenario);
    this.stated = this.cases.stated;
  }

  get nominal(): Nominal {
    return (this.knownNominal ??= nominalOf(this.stated));
  }

  /** The harmonic limits are the utility's, and don't hold on a generator. */
  get steady(): readonly Case[] {
    return (this.knownSteady ??= this.scenario?.generator ? [] : this.cases.steady());
  }

  get possible(): readonly Case[] {
    return (this.knownPossible ??= this.cases.possible().filter(({ shunts }) => shunts.length > 0));
  }

  get uncontrolled(): readonly Case[] {
    return this.isBlocked ? [] : this.cases.uncontrolled();
  }

  get leftIn(): Cases["leftIn"] {
    return this.cases.leftIn;
  }

  /** Where a controller follows the power factor. */
  get regulation(): Regulation | undefined {
    return this.cases.regulation?.();
  }

  /** All that it connects, in any scenario. */
  get shunts(): Shunt[] {
    return this.installation.equipment.flatMap(({ shunts }) => shunts);
  }

  /** This trial, and the same equipment's in each further scenario. */
  get inEachScenario(): readonly Trial[] {
    const others = this.scenario ? [] : this.site.scenarios;
    return (this.knownOthers ??= [
      this,
      ...others.map((scenario) => new Trial(this.criteria, this.installation, scenario)),
    ]);
  }

  /** This scenario with each case changed in a way that moves no controller, to see what the envelope would then be. */
  supposing(changed: (at: Case) => Case): Trial {
    const cases = {
      ...this.cases,
      steady: () => this.steady.map(changed),
      possible: () => this.possible.map(changed),
    };
    return new Trial(this.criteria, this.installation, this.scenario, cases, new Prover(BOXES_TO_SUPPOSE));
  }

  positionIn(at: Case, isOneOrder?: boolean): Position {
    return new Position(at, this.criteria.tolerance, isOneOrder);
  }

  /** The same for a proof. It is kept, and with it the enclosures that several checks share. */
  provingPositionIn(at: Case, isOneOrder = false): Position {
    const known = (this.knownPositions ??= new Map()).get(at) ?? [];
    this.knownPositions.set(at, known);
    return (known[Number(isOneOrder)] ??= this.positionIn(at, isOneOrder));
  }

  /** The lowest size of the power factor that the estimate finds in the envelope, with the load as it is stated. */
  worstPowerFactor(climbs = true): number {
    const find = (): number => {
      const { point, shunts, settled } = this.stated;
      const at = settled.alike(
        point,
        shunts.map((shunt) => atSize(shunt, largestOf(shunt))),
      );
      const probe = { measure: lossOfPowerFactor(at), position: this.positionIn(at) };
      return Math.min(this.nominal.powerFactor, 1 - (climbs ? closePeak(probe).value : roughPeak(probe)));
    };
    return (this.worst[Number(climbs)] ??= Number.isNaN(this.nominal.rating) ? 0 : find());
  }
}

/** No utility bills what a generator gives, and no bank is to blame for what an interlock takes out. */
export function isBilled(scenario: Scenario | undefined, blockedIn: readonly string[]): boolean {
  return (
    !scenario ||
    (!scenario.generator &&
      (scenario.load !== 0 || scenario.power !== undefined) &&
      !blockedIn.includes(scenario.name))
  );
}
