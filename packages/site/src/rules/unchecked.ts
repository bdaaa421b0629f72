import { formatQuantity, norm, option, quote, say, warning, type Phrase } from "@cpckit/core";
import { lineCountOf, residualsOf } from "../cases/states.js";
import { ON, pointAt } from "../model/load-levels.js";
import { ratioAt } from "../model/site.js";
import { drawsHarmonics } from "../model/spectra.js";
import type { Criteria } from "./criteria.js";
import type { Failure } from "./findings.js";
import { EDITIONS, type LimitTable } from "./standards.js";
import type { Trial } from "./trial.js";

/** A measurement was analysed up to an order, and what it has above might break a limit. */
function unseenOrders({ site, before, standard }: Criteria): Phrase | undefined {
  const highest = Math.max(...site.orders);
  const residuals = residualsOf(pointAt(site, ON), lineCountOf(site));
  const mayBreak = (table: LimitTable | undefined, key: "voltage" | "current", base: number): boolean => {
    if (!table || !site.isMeasured || highest >= table.lastOrder) return false;
    const above = Array.from(
      { length: table.lastOrder - highest },
      (_, at) => table.at(highest + 1 + at) ?? table.total,
    );
    return (
      norm(residuals, (each) => each?.[key] ?? 0) / Math.sqrt(residuals.length) > base * Math.min(...above)
    );
  };
  const voltage = before.voltage.rms / Math.sqrt(before.phases);
  return mayBreak(standard.current, "current", standard.demandCurrent * ratioAt(site, standard.bus)) ||
    mayBreak(standard.voltage, "voltage", voltage)
    ? say`The measurement is analysed only up to order ${highest}, and what it has besides could break a limit. Raise ${option("maxHarmonic")} to 50, which takes over 100 samples a cycle.`
    : undefined;
}

function beyondLimits(criteria: Criteria): (string | Phrase | undefined)[] {
  const { standard, goal, site } = criteria;
  const limits = goal?.limits;
  if (!limits) return [];
  const voltage = formatQuantity(site.buses[standard.bus].voltage, "V", 3);
  const drawsOnStiff = site.isStiff && !site.isMeasured && drawsHarmonics(site);
  return [
    standard.voltage
      ? undefined
      : say`The limits of ${EDITIONS[limits]} are known here up to 36 kV, and the supply has ${voltage}. Take ${option("goal.limits", "ieee519")}, or leave the limits out.`,
    limits === "ieee519" && !standard.current
      ? say`The current limits of ${EDITIONS[limits]} are known here up to 161 kV, and the supply has ${voltage}. Leave ${option("goal.limits")} out, and check the result's currents against the standard.`
      : undefined,
    drawsOnStiff
      ? say`The load's harmonic currents distort the voltage only through the source's impedance, and the supply has none. Give ${option("impedances")} or the transformer.`
      : undefined,
    unseenOrders(criteria),
  ];
}

/** What the rules can't see of a site. No bank changes it, and no goal is met while there is any. */
export function uncheckedOf({ site, criteria, shunts }: Trial): Failure[] {
  if (!criteria.goal) return [];
  const omitted = site.omissions.map(({ message, phrase }) => phrase ?? message);
  const unrated = site.existing.flatMap(({ name, capacitance, ratedVoltage }, at) =>
    capacitance && !ratedVoltage && shunts.some(({ id }) => id === name)
      ? [
          say`What the old bank ${quote(name)} may bear is not known. Give its nameplate's voltage as ${option(`existing.${at}.ratedVoltage`)}.`,
        ]
      : [],
  );
  return [...omitted, ...unrated, ...beyondLimits(criteria)].flatMap((cause) =>
    cause ? { ...warning("unchecked", cause), code: "unchecked" as const } : [],
  );
}
