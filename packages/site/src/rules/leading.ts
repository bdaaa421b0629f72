import { complex, formatApart, formatPercent, formatQuantity, sum } from "@cpckit/core";
import { Case, isNew, outputOf } from "../cases/case.js";
import { tangentOf } from "../cases/controller.js";
import { nominalOf } from "../cases/nominal.js";
import { ROUNDING } from "../envelope/range.js";
import { ON, pointAt } from "../model/load-levels.js";
import { fallingZero } from "../model/secant.js";
import { headroomOf, leadingWith, oldOutputLeftIn } from "./own-leading.js";
import { NO_ROOM, nominalRoom, type Estimate, type Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** More capacitors than this share of its rating can excite an unloaded generator. The figure is from a maker's advice. */
const MOST_ON_A_GENERATOR = 0.2;
/** Where leading is forbidden, this share of the leading energy beyond the bound may be left. */
const MAY_BE_LEFT = 0.01;

/** By how much one part of the rule is broken, and that in words. */
interface Fault {
  readonly by: number;
  message(): string;
}

/** The sine of the angle by which the plant leads in a case. */
const leadIn = (trial: Trial, at: Case): number => (at === trial.stated ? trial.nominal : nominalOf(at)).lead;

/** By how much the plant leads beyond what is allowed, as the sine of an angle. Negative if it does not. */
export function overLead(trial: Trial, at = trial.stated): number {
  return leadIn(trial, at) - Math.max(Math.sqrt(1 - trial.criteria.aims.leadingPowerFactor ** 2), 1e-4);
}

const NO_CAPACITOR_MENDS = "No capacitor can mend that: it takes a shunt reactor or an active filter.";

function describeCase(trial: Trial, at: Case): string {
  const { leadingPowerFactor } = trial.criteria.aims;
  const displacement = Math.sqrt(1 - leadIn(trial, at) ** 2);
  const [shown] = formatApart(displacement, leadingPowerFactor, (each, more) => each.toFixed(3 + more));
  const how = `at a displacement power factor of ${shown}, beyond ${leadingPowerFactor}`;
  if (at.shunts.length === 0) return `The load leads by itself, ${how}. ${NO_CAPACITOR_MENDS}`;
  if (at.point.description !== trial.stated.point.description)
    return `Left in all the time, the bank makes the plant lead in the lightest month (mean ${at.point.description}), ${how}.`;
  const stages = at.output ? `With all ${formatQuantity(at.output, "var")} in, the` : "With no stage in, the";
  return `${at.output === undefined ? "The" : stages} plant is left leading, ${how}.`;
}

/** A load that leads by itself is no fault of the equipment, and fails only a goal that forbids leading. */
function inCases(trial: Trial, estimate: Estimate): Fault[] {
  return trial.uncontrolled
    .filter(({ shunts }) => shunts.length > 0 || trial.criteria.forbidsLeading)
    .map((at) => ({
      by: overLead(trial, at) + nominalRoom(estimate),
      message: () => describeCase(trial, at),
    }));
}

/** What is not switched stays in when the load falls, and a profile or bills say how far that is. */
function atLightLoad({ site, criteria, scenario, leftIn }: Trial): Fault[] {
  const headroom = scenario ? undefined : headroomOf(criteria);
  if (!headroom || !leftIn) return [];
  const [all, old] = [sum(leftIn, (shunt) => outputOf(site, shunt)), oldOutputLeftIn(site, leftIn)];
  const bound = `beyond ${criteria.aims.leadingPowerFactor}`;
  const when = (): string =>
    `in ${leadingWith(headroom, all).rows} of ${headroom.allowed.length} ${site.profile ? "intervals" : "months"}`;
  if (all > old) {
    const by = site.profile ? (all - headroom.least) / criteria.before.power.apparent : 0;
    return [{ by, message: () => `Left in all the time, the bank makes the plant lead ${bound} ${when()}.` }];
  }
  if (!criteria.forbidsLeading) return [];
  const [left, today] = [all, oldOutputLeftIn(site)].map((output) => leadingWith(headroom, output).excess);
  const cause = old > 0 ? "With its old banks in, the plant leads" : "The load leads by itself,";
  return [
    {
      by: left / today - MAY_BE_LEFT || 0,
      message: () => `${cause} ${bound} ${when()}. ${NO_CAPACITOR_MENDS}`,
    },
  ];
}

/** What is in when the load trips stays in until a controller reacts. */
function onIdleGenerator({ site, scenario, stated }: Trial): Fault[] {
  const rating = scenario?.generator?.rating;
  if (!rating) return [];
  const output = sum(stated.shunts, (shunt) => outputOf(site, shunt));
  const [share] = formatApart(output / rating, MOST_ON_A_GENERATOR, (each, more) =>
    formatPercent(each, 3 + more),
  );
  const message = (): string =>
    `When the load goes off, ${formatQuantity(output, "var")} of capacitors stay on the generator. That is ${share} of its rating, and more than ${formatPercent(MOST_ON_A_GENERATOR)} can excite it.`;
  return [{ by: output / rating - MOST_ON_A_GENERATOR * (1 + 1e-9), message }];
}

const faultsOf = (trial: Trial, estimate: Estimate): Fault[] =>
  [...inCases(trial, estimate), ...atLightLoad(trial), ...onIdleGenerator(trial)].filter(({ by }) => by > 0);

export const leading: Rule = {
  rank: "safety",
  overuse: (trial, estimate) => sum(faultsOf(trial, estimate), ({ by }) => by),
  failures: (trial) =>
    faultsOf(trial, NO_ROOM)
      .slice(0, 1)
      .map(({ message }) => ({ code: "leading", message: message() })),
};

/** The share of the time in which the site leads beyond the bound without any new equipment, if it ever does. */
export function ownLeadingShare(trial: Trial): number | undefined {
  const { site, criteria, leftIn } = trial;
  if (!leftIn) return undefined;
  const headroom = headroomOf(criteria);
  if (headroom) return leadingWith(headroom, oldOutputLeftIn(site, leftIn)).share || undefined;
  const alone = new Case(
    pointAt(site, ON),
    leftIn.filter((shunt) => !isNew(shunt)),
  );
  return !leftIn.some(isNew) && overLead(trial, alone) > ROUNDING ? 1 : undefined;
}

/** The share of the load below which the new branches that are always in make the plant lead. */
export function leadsBelow({ site, criteria, leftIn = [] }: Trial): number | undefined {
  if (site.profile || sum(leftIn.filter(isNew), (shunt) => outputOf(site, shunt)) <= 0) return undefined;
  const slope = tangentOf(criteria.aims.leadingPowerFactor);
  function leadAt(share: number): number {
    const { re, im } = new Case(pointAt(site, { share }), leftIn).fundamental?.power ?? complex(NaN);
    return -im - slope * Math.abs(re);
  }
  const share = fallingZero(leadAt, [0, leadAt(0)], 1, { precision: 1e-6 });
  return share !== undefined && share > 0 && share <= 1 + 1e-6 ? Math.min(1, share) : undefined;
}
