import type { Equipment } from "../cases/equipment.js";
import { METER_BUS, type Site } from "../model/site.js";
import type { Branch } from "../plant/branch.js";

const ALWAYS_IN = [1];

/** The bus of a branch that joins two single lines, or else `bus`. */
export function busOf({ buses }: Site, { between }: Branch, bus: number): number {
  return between
    ? buses.findIndex((each) => between.every((terminal) => each.between?.includes(terminal)))
    : bus;
}

/** New branches that are always in. */
export function fixedBank(site: Site, branches: readonly Branch[], bus = METER_BUS): Equipment {
  return {
    shunts: branches.map((branch, id) => ({
      branch,
      bus: busOf(site, branch, bus),
      id,
      label: `${id + 1}`,
      sizes: ALWAYS_IN,
      isStaged: false,
    })),
  };
}
