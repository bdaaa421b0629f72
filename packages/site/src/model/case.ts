import type { Complex } from "@cpckit/core";
import type { Branch } from "./branch.js";
import { busNamed, type OperatingPoint, type Site } from "./site.js";

/** A branch that is switched in. Stages drift together, and so count as one. */
export interface Shunt {
  readonly branch: Branch;
  readonly bus: number;
  /** Which of the new bank's branches it is, 0 for stages; or the name of a bank that is there already. */
  readonly unit: number | string;
  /** What follows L and C in the names of its parts. */
  readonly label: string;
}

/** One way in which the site can stand. Within it, the parts and the grid range over the envelope. */
export interface Case {
  readonly point: OperatingPoint;
  readonly members: readonly Shunt[];
  /** The buses that have members, rising. */
  readonly buses: readonly number[];
  /** For a bank of stages: what is switched in, in var. */
  readonly output?: number;
  /** Once it is `settled`: what each load of constant power draws at the fundamental, at nominal values. */
  readonly loadCurrents?: readonly Complex[];
}

export function caseOf(point: OperatingPoint, all: readonly Shunt[], output?: number): Case {
  const members = all.every(({ bus }) => point.isLive(bus))
    ? all
    : all.filter(({ bus }) => point.isLive(bus));
  const buses: number[] = [];
  for (const { bus } of members) if (!buses.includes(bus)) buses.push(bus);
  return { point, members, buses: buses.sort((a, b) => a - b), output, loadCurrents: undefined };
}

/** The banks that are there already and stay, in each way that their switches allow. The first has all in. */
export function oldMembersOf(site: Site): Shunt[][] {
  const kept = (site.plant.existing ?? []).filter(({ name }) => !site.retire.includes(name));
  return kept.reduce<Shunt[][]>(
    (ways, branch) => {
      const member = {
        branch,
        bus: busNamed(site, branch.at),
        unit: branch.name,
        label: ` of ${branch.name}`,
      };
      return [...ways.map((way) => [...way, member]), ...(branch.switched ? ways : [])];
    },
    [[]],
  );
}

/** Remembers what is made for a case's operating point and buses, since a search meets the same ones again and again. */
export function remembered<Context, Value>(
  make: (context: Context, at: Case) => Value,
): (context: Context, at: Case) => Value {
  const known = new WeakMap<OperatingPoint, Map<number | string, Value>>();
  return (context, at) => {
    const { point, buses, loadCurrents } = at;
    if (loadCurrents) return make(context, at);
    const key = buses.length === 1 ? buses[0] : buses.join();
    let own = known.get(point);
    if (!own) known.set(point, (own = new Map()));
    let value = own.get(key);
    if (value === undefined) own.set(key, (value = make(context, at)));
    return value;
  };
}
