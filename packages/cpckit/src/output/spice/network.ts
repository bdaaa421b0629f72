import type { Network, Plant, SiteDecomposition } from "@cpckit/compensator";
import { complex, divide, type Complex } from "@cpckit/core";
import { piSectionOf, type Link } from "@cpckit/site/internal";
import { fundamentalAt } from "../../plant/metered.js";

import { holdingPower, plain, seriesChain, seriesOf, written, type Card } from "./cards.js";
import type { Piece } from "./parts.js";

/** The supply's bus is the deck's point of connection. */
export const nodeOf = (bus: number): string => (bus === 0 ? "pcc" : `bus${bus}`);

/** A cable's exact π has other values at each order. Without any loss its ends have none either. */
function cableCards(link: Link, name: string, omega: number): Card[] {
  const card = (name: string, nodes: string, valueAt: (order: number) => number): Card => ({
    name,
    nodes,
    value: valueAt(1),
    valueAt,
  });
  const seriesAt = (order: number): Complex => divide(complex(1), piSectionOf(link, order, omega).series);
  const shuntAt = (order: number): Complex => piSectionOf(link, order, omega).shunt;
  const [from, to] = [nodeOf(link.from), nodeOf(link.to)];
  const middle = link.resistance > 0 ? `n${name}` : from;
  return [
    ...(link.resistance > 0 ? [card(`R${name}`, `${from} ${middle}`, (order) => seriesAt(order).re)] : []),
    card(`L${name}`, `${middle} ${to}`, (order) => seriesAt(order).im / (order * omega)),
    ...[from, to].flatMap((end) => [
      card(`C${name}${end}`, `${end} 0`, (order) => shuntAt(order).im / (order * omega)),
      ...(link.resistance > 0 ? [card(`R${name}${end}`, `${end} 0`, (order) => 1 / shuntAt(order).re)] : []),
    ]),
  ];
}

/** A transformer is an ideal one that is out at the multiples of three, and then its impedance. */
function linkCards({ buses }: Network, link: Link, number: number, omega: number): Card[] {
  const [from, to] = [nodeOf(link.from), nodeOf(link.to)];
  const impedance = { resistance: link.resistance, inductance: link.reactance / omega };
  if (link.capacitance > 0) return cableCards(link, `cable${number}`, omega);
  if (link.kind === "cable") return seriesChain(`cable${number}`, from, to, impedance);
  const name = `transformer${number}`;
  const value = buses[link.to].voltage / buses[link.from].voltage;
  const valueAt = (order: number): number => (order % 3 === 0 ? 0 : value);
  return [
    { name: `E${name}`, nodes: `${name}e 0 ${from} 0`, value, valueAt },
    { name: `V${name}`, nodes: `${name}e ${name}s DC`, value: 0 },
    { name: `F${name}`, nodes: `${from} 0 V${name}`, value, valueAt },
    ...seriesChain(name, `${name}s`, to, impedance),
  ];
}

export function networkPiece(plant: Plant, network: Network, seen: SiteDecomposition): Piece {
  const omega = 2 * Math.PI * plant.frequency;
  const parts = [
    ...network.links.map((link, at) => ({
      name: link.name,
      cards: linkCards(network, link, at + 1, omega),
    })),
    ...network.loads.map(({ name, bus, admittance }, at) => {
      const chain = seriesChain(`load${at + 1}`, nodeOf(bus), "0", seriesOf(admittance, omega));
      const own = network.buses[bus];
      return {
        name,
        cards: plant.constantPower
          ? holdingPower(chain, (fundamentalAt(seen, own.name) / own.voltage) ** 2)
          : chain,
      };
    }),
  ];
  return {
    lines: [
      ...network.buses.map(({ name }, bus) => `* ${nodeOf(bus)} is the bus ${plain(name)}`),
      ...parts.flatMap(({ name, cards }) => [`* The part ${plain(name)}`, ...cards.map(written)]),
    ],
    cards: parts.flatMap(({ cards }) => cards),
  };
}
