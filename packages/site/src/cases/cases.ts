import type { Complex } from "@cpckit/core";
import { OFF, ON, pointAt } from "../model/load-levels.js";
import type { OperatingPoint } from "../model/operating-point.js";
import type { Scenario } from "../plant/plant.js";
import { Case, isNew, waysOf, type Shunt } from "./case.js";
import { tangentOf } from "./controller.js";
import type { Cases, Equipment, Setting } from "./equipment.js";

/** With the load off, a scenario that changes nothing else is the study as it is written. */
export function idlePointsOf({ site, scenario }: OperatingPoint): OperatingPoint[] {
  return !scenario || scenario.generator || scenario.without?.length ? [pointAt(site, OFF, scenario)] : [];
}

/** Of months that are known by their mean load, the one in which a capacitor makes the plant lead soonest. */
function lightestMonthOf({ site, aims }: Setting): OperatingPoint[] {
  const slope = tangentOf(aims.leadingPowerFactor);
  const room = ({ re, im }: Complex): number => im + slope * Math.abs(re);
  const means = site.months.flatMap(({ mean }) => mean ?? []);
  if (means.length === 0) return [];
  return [pointAt(site, { share: 0, power: means.reduce((a, b) => (room(b) < room(a) ? b : a)) })];
}

/** Shunts that no controller of ours switches. The limits hold between the load's ends, so those are the cases. */
function withoutController(setting: Setting, shunts: readonly Shunt[], scenario?: Scenario): Cases {
  const { site, intervals } = setting;
  const point = pointAt(site, ON, scenario);
  const stated = new Case(point, shunts);
  const leftIn = shunts.filter(({ isStaged }) => !isStaged);
  const isFixed = (): boolean => shunts.every(({ sizes }) => sizes.length === 1);
  return {
    stated,
    leftIn,
    steady() {
      const others = [
        ...(intervals && !scenario ? [pointAt(site, intervals.heaviest)] : []),
        ...idlePointsOf(point),
      ];
      if (isFixed()) return [stated, ...others.map((each) => new Case(each, shunts))];
      return waysOf(shunts).flatMap((way) => [point, ...others].map((each) => new Case(each, way)));
    },
    possible: () => [...idlePointsOf(point).map((idle) => new Case(idle, shunts)), stated],
    uncontrolled: () => [
      leftIn.length === shunts.length ? stated : new Case(point, leftIn),
      ...(!scenario && leftIn.some(isNew) ? lightestMonthOf(setting) : []).map(
        (month) => new Case(month, leftIn),
      ),
    ],
  };
}

/** The controllers settle in the order of the list. */
export function casesOf(setting: Setting, equipment: readonly Equipment[], scenario?: Scenario): Cases {
  const beside: Shunt[] = [];
  for (const { shunts, control } of equipment) if (!control) beside.push(...shunts);
  let cases = withoutController(setting, beside, scenario);
  for (const { control } of equipment) if (control) cases = control(cases, beside);
  return cases;
}
