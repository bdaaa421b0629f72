import { connect, type Compensation, type Plant } from "@cpckit/compensator";
import { CpckitError, fromPhasor, magnitude, option, say, type Phasor } from "@cpckit/core";
import type { Load } from "../../plant/types.js";
import { controlBlock } from "./control.js";
import { feedsOf, isStopped, type Feed } from "./feeds.js";
import { plain, seriesChain, written, type Card } from "./cards.js";
import { networkPiece, nodeOf } from "./network.js";
import { bankPiece, fundamentalOf, loadPiece, type Piece } from "./parts.js";

/** Sines for a transient run, and for reading the deck back. SPICE takes the peak, against a sine. */
function wave(order: number, { rms, phase }: Phasor, frequency: number): string {
  return order === 0
    ? `DC ${fromPhasor({ rms, phase }).re}`
    : `DC 0 SIN(0 ${Math.SQRT2 * rms} ${order * frequency} 0 0 ${phase + 90})`;
}

/** One line's sources, from ground through the grid's impedance to the point of connection. */
function sourcePiece(plant: Plant, { name, rows, draws }: Feed): Piece {
  const { frequency, primary } = plant;
  const { resistance = 0, reactance = 0 } = plant.impedances?.[0] ?? {};
  const [source, pcc] = [`source${name}`, `pcc${name}`];
  const inductance = reactance / (2 * Math.PI * frequency);
  const impedance = seriesChain(`grid${name}`, source, pcc, { resistance, inductance }).map((card): Card => {
    const { resistance: ownResistance = 0, reactance: ownReactance = 0 } = primary?.transformer ?? {};
    const share = card.name[0] === "R" ? ownResistance / resistance : ownReactance / reactance;
    return { ...card, valueAt: (order) => card.value * (isStopped(plant, order) ? share : 1) };
  });
  const sources = rows.filter(({ voltage }) => voltage.rms > 0);
  const loadCurrent =
    Math.max(...sources.map(({ voltage }) => voltage.rms)) * magnitude(fundamentalOf(plant));
  const node = (at: number): string => (at === sources.length ? "0" : `s${name}${at}`);
  const lines = [
    `Vmeter${name} ${impedance.length > 0 ? source : pcc} ${node(0)} DC 0 AC 0`,
    ...sources.map(
      ({ order, voltage }, at) =>
        `V${name}${order} ${node(at)} ${node(at + 1)} ${wave(order, voltage, frequency)}`,
    ),
    ...impedance.map(written),
    ...draws.flatMap((draw) => [
      `Ihold${draw.name} ${draw.node} 0 DC 0 AC 0`,
      ...draw.currents.flatMap((drawn, row) =>
        drawn.rms > 1e-12 * loadCurrent
          ? `I${draw.name}${rows[row].order} ${draw.node} 0 ${wave(rows[row].order, drawn, frequency)}`
          : [],
      ),
    ]),
  ];
  return { lines, cards: impedance };
}

/** The whole site, as it is or with a design, of one phase or of three lines, with an AC analysis at each order. */
export function spiceDeck(
  title: string | undefined,
  load: Load,
  design?: Pick<Compensation, "compensator" | "after">,
): string {
  const { compensator } = design ?? {};
  if (compensator?.method === "active")
    throw new CpckitError(
      say`An active filter has no elements for a SPICE deck. ${option("csv")} writes its current as a waveform.`,
    );
  const plant = load.shuntPlant ?? load.plant;
  const { network, existing = [] } = plant;
  const seen = design?.after ?? connect(plant);
  const feeds = feedsOf(plant, seen);
  const nodesAt = (bus?: string): string =>
    network
      ? `${nodeOf(network.buses.findIndex(({ name }) => name === bus))} 0`
      : [...feeds.map(({ name }) => `pcc${name}`), ...(plant.lines?.wires === 3 ? [] : ["0"])].join(" ");
  const old = existing.flatMap((bank, at): Piece[] => {
    if (compensator?.retire?.includes(bank.name)) return [];
    const { lines, cards } = bankPiece(plant, `existing${at + 1}`, nodesAt(bank.at), [bank]);
    return [{ lines: [`* The old bank ${plain(bank.name)}`, ...lines], cards }];
  });
  const pieces = [
    ...feeds.map((feed) => sourcePiece(plant, feed)),
    network ? networkPiece(plant, network, seen) : loadPiece(load, plant, nodesAt(), seen),
    ...old,
    ...(compensator
      ? [
          bankPiece(
            plant,
            "compensator",
            nodesAt(compensator.at),
            compensator.branches.filter(({ isSwitchedIn }) => isSwitchedIn !== false),
          ),
        ]
      : []),
  ];
  const lines = [
    `* cpckit: ${plain(title ?? "supply, load and compensator")}${plant.phases === 3 && !plant.lines ? " (one phase of the star)" : ""}`,
    "* Vmeter and Ihold carry each order in turn, in rms values. The other sources are the same as waves in time.",
    ...pieces.flatMap((piece) => piece.lines),
    ...controlBlock(
      feeds,
      plant.frequency,
      pieces.flatMap(({ cards }) => cards),
      network?.buses.map((_, bus) => nodeOf(bus)) ?? [],
    ),
    ".end",
  ];
  return `${lines.join("\n")}\n`;
}
