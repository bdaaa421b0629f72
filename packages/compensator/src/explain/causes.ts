import { norm } from "@cpckit/core";
import type { Failure } from "@cpckit/site";
import {
  breaksIn,
  isWithin,
  supplyShare,
  type Case,
  type Criteria,
  type OperatingPoint,
  type Source,
} from "@cpckit/site/internal";
import { trialOf, type BankTrial } from "../job/bank.js";

/** The supply's voltage is over a limit before anything is connected. */
export function isSupplyAtFault({ site, standard: { voltage: table } }: Criteria): boolean {
  if (!table) return false;
  const orders = site.orders.filter((order) => order > 1 && order <= table.lastOrder);
  return (
    orders.some((order) => !isWithin(supplyShare(site, order), table.at(order) ?? Infinity)) ||
    !isWithin(
      norm(orders, (order) => supplyShare(site, order)),
      table.total,
    )
  );
}

/** Returns what changes a case's supply, and makes each operating point once. */
export function onSupply(voltages: Source["voltages"], orders?: readonly number[]): (at: Case) => Case {
  const known = new Map<OperatingPoint, OperatingPoint>();
  return (at) => {
    const point =
      known.get(at.point) ??
      at.point.withVoltages(at.point.source.isRegulated ? at.point.source.voltages : voltages, orders);
    known.set(at.point, point);
    return at.alike(point, at.shunts);
  };
}

/** Adds to each broken limit its one cause, where that is not the bank alone. The worst come first, and may be all that there is time for. */
export function withCauses(
  trial: BankTrial,
  failures: readonly Failure[],
  isSpent: () => boolean,
): readonly Failure[] {
  if (!failures.some(({ code }) => code === "limit")) return failures;
  const { site, job, bank } = trial;
  const clean = onSupply(new Map([...site.supply.voltages].filter(([order]) => order <= 1)));
  const breaksOnClean = trial.inEachScenario.map((each) => breaksIn(each.supposing(clean)));
  const breaksBare = trialOf(job, []).inEachScenario.map(breaksIn);
  return failures.map((failure, at) => {
    if (failure.code !== "limit" || !failure.check || (at > 2 && isSpent())) return failure;
    const scenario = 1 + site.scenarios.findIndex(({ name }) => name === failure.scenario);
    const [withoutBank, throughSupply] = [
      breaksBare[scenario](failure.check),
      !breaksOnClean[scenario](failure.check),
    ];
    const cause = throughSupply
      ? " It would hold if the supply had no distortion of its own."
      : withoutBank && bank.branches.length > 0
        ? ` It breaks with no ${site.existing.length > 0 ? "new " : ""}bank too.`
        : "";
    return { ...failure, message: failure.message + cause, withoutBank, throughSupply };
  });
}
