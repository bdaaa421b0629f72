import type { Branch, Plant, SiteDecomposition } from "@cpckit/site";
import {
  Case,
  connected,
  criteriaOf,
  Effort,
  fixedBank,
  lazy,
  METER_BUS,
  oldBanks,
  ON,
  pointAt,
  siteOf,
  type Bus,
  type Criteria,
  type Equipment,
  type Site,
} from "@cpckit/site/internal";
import type { Settings } from "./options.js";

/** Where a new bank goes, and what is done about the old ones. */
export interface Placement {
  readonly bus: number;
  readonly retire: readonly string[];
  /** The scenarios in which an interlock takes out all capacitors. */
  readonly blockedIn: readonly string[];
}

/** A site, what is asked of a bank on it, and where that goes. */
export interface Job {
  readonly site: Site;
  readonly criteria: Criteria;
  readonly settings: Settings;
  readonly placement: Placement;
  /** The new bank's. */
  readonly bus: Bus;
  /** The old banks that stay. */
  readonly kept: Equipment;
  /** The site with those: what the new bank has to work on. */
  bare(): SiteDecomposition;
  /** The work that one search for branches made to order may take. */
  readonly searchBudget: number;
  /** Of the searches that have a budget, those that spent it. All placements share this. */
  readonly cutShort: Set<"placement" | "branches">;
}

/** About a quarter of a minute. */
const SEARCH_BUDGET = 1.5e8;

export function jobOf(plant: Plant, settings: Settings): Job {
  const site = siteOf(plant, new Effort(settings.onProgress));
  const criteria = criteriaOf(site, settings);
  return {
    site,
    criteria,
    settings,
    placement: { bus: METER_BUS, retire: [], blockedIn: [] },
    bus: site.buses[METER_BUS],
    kept: oldBanks(site),
    bare: () => criteria.before,
    searchBudget: SEARCH_BUDGET,
    cutShort: new Set(),
  };
}

export function placed(job: Job, changes: Partial<Placement>): Job {
  const { site } = job;
  const placement = { ...job.placement, ...changes };
  const moved = { ...job, placement, bus: site.buses[placement.bus] };
  if (placement.retire.length + job.placement.retire.length === 0 || !changes.retire) return moved;
  const kept = oldBanks(site, placement.retire);
  return { ...moved, kept, bare: lazy(() => connected(new Case(pointAt(site, ON), kept.shunts))) };
}

/** The load as it is stated, with the old banks that stay and these branches. */
export function caseWith({ site, placement, kept }: Job, branches: readonly Branch[] = []): Case {
  return new Case(pointAt(site, ON), [...fixedBank(site, branches, placement.bus).shunts, ...kept.shunts]);
}

/** The uncompensated Q_F, per phase. */
export const nonActivePowerOf = ({ bare }: Job): number => bare().fryze.reactive / bare().phases;
export const needsNothing = ({ bare }: Job): boolean => bare().fryze.reactive <= 1e-9 * bare().power.apparent;
