import type { Settings } from "../model/options.js";
import type { Plant } from "../model/plant.js";
import type { SiteDecomposition } from "../model/result.js";
import { siteOf, type Bus, type Placement, type Site } from "../model/site.js";
import { caseWith, connected } from "../model/states.js";
import { standardOf, type Standard } from "./standards.js";

/** A site, and what is asked of a bank on it. */
export interface Job {
  readonly plant: Plant;
  readonly site: Site;
  readonly settings: Settings;
  /** The site as it is, with all its old banks. */
  readonly before: SiteDecomposition;
  /** The same without those that are retired: what the new bank has to work on. */
  readonly bare: SiteDecomposition;
  readonly standard: Standard;
  /** The new bank's. */
  readonly bus: Bus;
}

export function jobOf(plant: Plant, settings: Settings): Job {
  const site = siteOf(plant);
  const before = connected(site, caseWith(site, []));
  return {
    plant,
    site,
    settings,
    before,
    bare: before,
    standard: standardOf(site, before, settings.goal),
    bus: site.buses[site.bankBus],
  };
}

export function placed(job: Job, { bankBus, retire, blockedIn }: Placement): Job {
  const site = { ...job.site, bankBus, retire, blockedIn };
  const isSame = retire.length + job.site.retire.length === 0 || retire === job.site.retire;
  return {
    ...job,
    site,
    bus: site.buses[bankBus],
    bare: isSame ? job.bare : connected(site, caseWith(site, [])),
  };
}

/** The same job on a plant that differs in some way, to see what would then be. */
export const supposing = (job: Job, changes: Partial<Plant>): Job =>
  placed(jobOf({ ...job.plant, ...changes }, job.settings), job.site);

/** The uncompensated Q_F, per phase. */
export const nonActivePowerOf = ({ bare }: Job): number => bare.fryze.reactive / bare.phases;
export const needsNothing = ({ bare }: Job): boolean => bare.fryze.reactive <= 1e-9 * bare.power.apparent;
