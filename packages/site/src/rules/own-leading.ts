// A site that leads at light load, over the intervals of its profile or the months of its bills.
import { sum } from "@cpckit/core";
import { isNew, outputOf } from "../cases/case.js";
import { demandOf } from "../cases/controller.js";
import { oldBanks } from "../equipment/old-banks.js";
import type { Site } from "../model/site.js";
import type { Criteria } from "./criteria.js";

/** By row: the var of capacitors, old and new, that the load can take before it leads beyond the bound. */
interface Headroom {
  readonly allowed: Float64Array;
  readonly weights?: Float64Array;
  readonly least: number;
}

function findHeadroom({ site, aims, intervals }: Criteria): Headroom | undefined {
  const means = site.months.flatMap(({ mean }) => mean ?? []);
  if (!intervals && means.length === 0) return undefined;
  const { allowed, weights } = intervals
    ? demandOf(intervals.profile, {
        ...aims,
        outputFactor: intervals.outputFactor,
        retiredOutput: intervals.oldOutput,
      })
    : demandOf({ active: means.map(({ re }) => re), reactive: means.map(({ im }) => im) }, aims);
  return { allowed, weights, least: allowed.reduce((a, b) => Math.min(a, b)) };
}

const knownHeadroom = new WeakMap<Site, Headroom | undefined>();

export function headroomOf(criteria: Criteria): Headroom | undefined {
  if (!knownHeadroom.has(criteria.site)) knownHeadroom.set(criteria.site, findHeadroom(criteria));
  return knownHeadroom.get(criteria.site);
}

/** With so many var left in: how many rows lead, their share of the time, and the sum of what they lead beyond the bound. */
export function leadingWith(
  { allowed, weights, least }: Headroom,
  output: number,
): { rows: number; share: number; excess: number } {
  let [rows, time, whole, excess] = [0, 0, 0, 0];
  for (let row = 0; output > least && row < allowed.length; row++) {
    const weight = weights ? weights[row] : 1;
    whole += weight;
    if (output - allowed[row] <= 1e-9 * Math.abs(output)) continue;
    rows++;
    time += weight;
    excess += weight * (output - allowed[row]);
  }
  return { rows, share: time / whole || 0, excess };
}

/** What is in at any load with the site as it stands, in var. */
export const oldOutputLeftIn = (site: Site, shunts = oldBanks(site).shunts): number =>
  sum(shunts, (shunt) => (isNew(shunt) || shunt.isStaged ? 0 : outputOf(site, shunt)));
