import { isBroken, violationsOf } from "./checks.js";
import { demandCurrentOf } from "./demand-current.js";
import type { LimitCheck } from "./findings.js";
import { limitChecksOf } from "./limits.js";
import { standardOf } from "./standards.js";
import type { Trial } from "./trial.js";

/**
 * A bank lowers the demand current, and a year later the same amperes are a larger share of it. This is the limit
 * that would then break most, with that current, if any would.
 */
export function brokenByLaterDemand(trial: Trial): { current: number; check: LimitCheck } | undefined {
  const { site, goal, standard } = trial.criteria;
  if (!standard.current || !goal?.powerFactor || goal.isDemandAfter || goal.demandCurrent !== undefined)
    return undefined;
  if (!(demandCurrentOf(site, { ...goal, isDemandAfter: true }).current > 0)) return undefined;
  const { demandCurrent, current: table } = standardOf(site, { ...goal, isDemandAfter: true });
  const checks = trial.inEachScenario.flatMap(limitChecksOf).flatMap((check) => {
    const limit =
      check.quantity === "tdd" ? table?.total : check.quantity === "current" && table?.at(check.order ?? 0);
    return limit ? { ...check, limit, value: (check.value * standard.demandCurrent) / demandCurrent } : [];
  });
  const [check] = violationsOf(checks.filter(isBroken));
  return check && { current: demandCurrent, check };
}
