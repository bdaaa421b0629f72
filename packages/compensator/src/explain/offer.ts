import { defined, sum, type Warning } from "@cpckit/core";
import type { Failure } from "@cpckit/site";
import { IEEE_18, STRESSES } from "@cpckit/site/internal";
import type { Compensation } from "../job/result.js";
import type { Bill } from "../money/bill.js";

/** A bank in the few figures by which it is set beside others. */
export interface Offer {
  readonly name: string;
  readonly price?: number;
  readonly met: boolean;
  readonly failures: readonly Failure[];
  /** What would mend it. */
  readonly remedies: readonly Warning[];
  /** In var. */
  readonly output: number;
  /** At the load as it is stated. */
  readonly displacementPowerFactor: number | null;
  /** The largest share of a harmonic limit that it uses. */
  readonly limitUsed?: number;
  /** The largest share that a capacitor bears of what IEEE 18 allows. */
  readonly dutyUsed?: number;
  /** With all of it in, in W. */
  readonly losses: number;
  readonly yearlySaving?: number;
  /** In years. */
  readonly payback?: number;
}

/** @internal */
export function offerOf(name: string, judged: Compensation, price?: number, bill?: Bill): Offer {
  const { goal, compensator, after, limits } = judged;
  const highest = (shares: readonly number[]): number | undefined =>
    shares.length > 0 ? Math.max(...shares) : undefined;
  const checks = limits?.checks.filter(({ quantity }) => quantity !== "amplification") ?? [];
  return defined({
    name,
    price,
    met: goal?.met ?? false,
    failures: goal?.failures ?? [],
    remedies: goal?.remedies ?? [],
    output: sum(compensator.branches, ({ output }) => output),
    displacementPowerFactor: after.displacementPowerFactor,
    limitUsed: highest(checks.map(({ value, limit }) => value / limit)),
    dutyUsed: highest(
      compensator.branches.flatMap(({ ratings: { capacitor } }) =>
        capacitor ? STRESSES.map((stress) => capacitor.duty[stress] / IEEE_18[stress]) : [],
      ),
    ),
    losses: compensator.losses,
    yearlySaving: bill?.yearlySaving,
    payback: bill?.payback,
  });
}
