// What a site's supply has and its loads draw, order by order.
import { add, complex, conjugate, magnitude, scale, sum, type Complex } from "@cpckit/core";
import { METER_BUS, ratioAt, type Load, type Site } from "./site.js";

/** The supply's rms voltage at an order, over its fundamental. */
export function supplyShare({ supply: { voltages } }: Site, order: number): number {
  const sizeAt = (each: number): number => magnitude(voltages.get(each)?.value ?? complex(0));
  return sizeAt(order) / sizeAt(1);
}

/** The sum of what the loads draw at an order, in size, in amperes at the meter's voltage. */
export function drawnSize(site: Site, order: number): number {
  return sum(site.loads, ({ bus, currents }) => {
    const own = currents.get(order);
    return own ? ratioAt(site, bus) * magnitude(own.stated) : 0;
  });
}

/** The loads' P + jQ for all phases, each at its bus's nominal voltage. */
export function nominalPower({ buses }: Site, loads: readonly Load[]): Complex {
  return loads.reduce(
    (total, load) => add(total, scale(conjugate(load.admittanceAt(1)), buses[load.bus].voltage ** 2)),
    complex(0),
  );
}

export const isInductive = (site: Site): boolean => nominalPower(site, site.loads).im > 0;
export const hasDc = (site: Site): boolean => supplyShare(site, 0) > 0;
export const drawsHarmonics = (site: Site): boolean =>
  site.orders.some((order) => drawnSize(site, order) > 0);

/** The orders that matter to a resonance. A measurement has every order, if only as noise. */
export function notableOrders(site: Site, voltageShare = 1e-4, currentShare = 1e-3): readonly number[] {
  if (!site.isMeasured) return site.orders;
  const { voltage, phases } = site.buses[METER_BUS];
  const current = magnitude(nominalPower(site, site.loads)) / voltage / Math.sqrt(phases);
  return site.orders.filter(
    (order) =>
      supplyShare(site, order) > voltageShare ||
      drawnSize(site, order) > currentShare * current ||
      site.countedOrders.includes(order),
  );
}

/** The harmonics that the supply has or a load draws. */
export const liveOrders = (site: Site): number[] =>
  notableOrders(site).filter((order) => order > 0 && supplyShare(site, order) + drawnSize(site, order) > 0);
