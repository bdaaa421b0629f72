import type { PartValues } from "../model/coupling-solver.js";
import { cannotCarry, solveOrder, type Solution } from "../model/flow.js";
import type { OperatingPoint } from "../model/operating-point.js";
import type { Site } from "../model/site.js";
import { BranchImpedance } from "../plant/branch-impedance.js";
import { idealSusceptance, type Branch } from "../plant/branch.js";

/** A branch at a bus, in each size that it can have. */
export interface Shunt {
  readonly branch: Branch;
  readonly bus: number;
  /** Which of the new bank's branches it is, 0 for stages; or the name of a bank that is there already. */
  readonly id: number | string;
  /** What follows L and C in the names of its parts. */
  readonly label: string;
  /** Rising: how many times the branch may be in. Whatever is in drifts together. */
  readonly sizes: readonly number[];
  /** A controller switches it. Its branch then gives one var, so that its sizes are its outputs. */
  readonly isStaged: boolean;
}

export const isNew = ({ id }: Shunt): boolean => typeof id === "number";
export const largestOf = ({ sizes }: Shunt): number => sizes[sizes.length - 1];
export const atSize = (shunt: Shunt, size: number): Shunt => ({ ...shunt, sizes: [size] });

/** With all of it in, in var at its bus's nominal voltage. */
export const outputOf = ({ omega, buses }: Site, shunt: Shunt): number =>
  largestOf(shunt) *
  (shunt.isStaged ? 1 : idealSusceptance(shunt.branch, omega) * buses[shunt.bus].voltage ** 2);

/** Each way in which the switches can stand. The first has all in, and the last the least. */
export function waysOf(shunts: readonly Shunt[]): Shunt[][] {
  return shunts.reduce<Shunt[][]>(
    (ways, shunt) =>
      shunt.sizes.toReversed().flatMap((size) => ways.map((way) => [...way, atSize(shunt, size)])),
    [[]],
  );
}

/** The shunts at their nominal values and with all in, on the nominal grid. */
export function nominalValues({ omega }: Site, shunts: readonly Shunt[]): PartValues {
  const branches = shunts.map((shunt) => {
    const branch = new BranchImpedance(shunt.branch, shunt.bus, omega);
    branch.size = largestOf(shunt);
    return branch;
  });
  return { branches, extraResistance: 0, extraReactance: 0 };
}

/** One way in which the site can stand. Within it, the parts, their sizes and the grid range over the envelope. */
export class Case {
  readonly shunts: readonly Shunt[];
  /** The buses that have shunts, rising. */
  readonly buses: readonly number[];
  /** Its fundamental has each load of constant power at what it really draws, and not at its nominal admittance. */
  isSettled = false;
  private knownFlow?: { readonly solution?: Solution };
  private knownSettled?: Case;

  /** `output` is the most that a new bank of stages has in, in var. */
  constructor(
    readonly point: OperatingPoint,
    shunts: readonly Shunt[],
    readonly output?: number,
  ) {
    const { isLive } = point.wiring;
    this.shunts = shunts.filter((shunt) => isLive[shunt.bus] && largestOf(shunt) > 0);
    const buses: number[] = [];
    for (const { bus } of this.shunts) if (!buses.includes(bus)) buses.push(bus);
    this.buses = buses.length > 1 ? buses.sort((a, b) => a - b) : buses;
  }

  /** At nominal values with all in; nothing if the site can't carry its load so. */
  get fundamental(): Solution | undefined {
    const { point, shunts } = this;
    return (this.knownFlow ??= { solution: solveOrder(point, 1, nominalValues(point.site, shunts)) })
      .solution;
  }

  /** A proof takes this case. An estimate spares the load flow. */
  get settled(): Case {
    if (this.isSettled || !this.point.needsFlow) return this;
    if (!this.fundamental) throw cannotCarry(this.point, this.shunts.some(isNew));
    return (this.knownSettled ??= Object.assign(this.alike(this.point, this.shunts), { isSettled: true }));
  }

  /** A case that differs only in what doesn't move this one's load flow. */
  alike(point: OperatingPoint, shunts: readonly Shunt[]): Case {
    const other = new Case(point, shunts, this.output);
    other.knownFlow = this.knownFlow;
    other.isSettled = this.isSettled;
    return other;
  }
}

/** Remembers what is made for a case's operating point and buses, since a search meets the same ones again and again. */
export function remembered<Context, Value>(
  make: (context: Context, at: Case) => Value,
): (context: Context, at: Case) => Value {
  const known = new WeakMap<OperatingPoint, Map<number | string, Value>>();
  return (context, at) => {
    const { point, buses, isSettled } = at;
    if (isSettled) return make(context, at);
    const key = buses.length === 1 ? buses[0] : buses.join();
    let own = known.get(point);
    if (!own) known.set(point, (own = new Map()));
    let value = own.get(key);
    if (value === undefined) own.set(key, (value = make(context, at)));
    return value;
  };
}
