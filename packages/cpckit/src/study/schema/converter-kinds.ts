const SIX_PULSE_TAIL = {
  23: 1,
  25: 1,
  29: 0.6,
  31: 0.7,
  35: 0.6,
  37: 0.5,
  41: 0.4,
  43: 0.4,
  47: 0.3,
  49: 0.2,
};

/**
 * The harmonics that each kind of converter draws, in percent of P/(√3·U), by order. They are typical values from
 * secondary sources; those of the six-pulse bridges go back to ABB's guide to the harmonics of drives,
 * and those above order 19 to table B.3 of ENA G5/5.
 */
export const CONVERTERS = {
  "six-pulse": { 5: 63, 7: 54, 11: 10, 13: 6.1, 17: 6.7, 19: 4.8, ...SIX_PULSE_TAIL },
  "six-pulse-choke": { 5: 30, 7: 12, 11: 8.9, 13: 5.6, 17: 4.4, 19: 4.1, ...SIX_PULSE_TAIL },
  "twelve-pulse": { 5: 3, 7: 1.5, 11: 7, 13: 5, 23: 1, 25: 0.8, 35: 0.4, 37: 0.4, 47: 0.2 },
  "active-front-end": { 5: 1.5, 7: 1, 11: 0.8, 13: 0.6, 17: 0.4, 19: 0.3 },
} as const;

type Kind = keyof typeof CONVERTERS;
export const CONVERTER_KINDS = Object.keys(CONVERTERS) as [Kind, ...Kind[]];

const BRIDGE_ORDERS = [5, 7, 11, 13, 17, 19, 23, 25, 29, 31, 35, 37, 41, 43, 47, 49];
const byOrder = (percents: readonly number[]): Record<number, number> =>
  Object.fromEntries(BRIDGE_ORDERS.map((order, at) => [order, percents[at]]));

/**
 * The same for a six-pulse drive behind a line reactor, by its percentage. They are from a simulation of a diode
 * bridge with 100 µF for each kW, in which the choke is the whole reactance.
 */
export const WITH_CHOKE = {
  3: byOrder([40, 15, 7.4, 3.6, 3.2, 1.9, 1.7, 1.3, 1, 0.9, 0.6, 0.6, 0.4, 0.4, 0.3, 0.3]),
  5: byOrder([32, 9.2, 6.3, 3.3, 2.4, 1.9, 1.1, 1.1, 0.7, 0.6, 0.5, 0.4, 0.4, 0.3, 0.3, 0.3]),
};

export type Choke = keyof typeof WITH_CHOKE;
