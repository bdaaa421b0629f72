import type { Setting } from "../cases/equipment.js";
import { Intervals } from "../cases/intervals.js";
import { connected, type SiteDecomposition } from "../cases/states.js";
import { caseToday } from "../equipment/old-banks.js";
import type { Site } from "../model/site.js";
import type { Requirements } from "./goal.js";
import { standardOf, type Standard } from "./standards.js";

/** A site, and what any equipment on it is judged against. A site serves one of these. */
export interface Criteria extends Setting, Requirements {
  /** The site as it is, with all its old banks. */
  readonly before: SiteDecomposition;
  readonly standard: Standard;
  /**
   * The buses whose distortion a search estimates, besides that of the limits. The proof is about all of them, and
   * each at which it finds a limit broken joins these.
   */
  readonly watched: Set<number>;
}

/** Up to so many buses are all watched from the start. */
const FEW_BUSES = 8;

export function criteriaOf(
  site: Site,
  { goal, aims, forbidsLeading, tolerance, robust }: Requirements,
): Criteria {
  const today = caseToday(site);
  const before = connected(today);
  const standard = standardOf(site, goal);
  return {
    site,
    goal,
    aims,
    forbidsLeading,
    tolerance,
    robust,
    intervals: site.profile && new Intervals(site.profile, today),
    before,
    standard,
    watched: new Set(standard.others.length <= FEW_BUSES ? standard.others : []),
  };
}
