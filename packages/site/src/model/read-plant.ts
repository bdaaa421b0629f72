// A plant, of one bus or with a network, becomes a site here. Nothing after this asks which it was.
import { fromPhasor, magnitude, multiply, scale, type Complex } from "@cpckit/core";
import { across, pairsOf } from "../plant/lines.js";
import {
  connectionOf,
  drawnAt,
  fundamentalVoltage,
  hasNeutral,
  impedanceAt,
  loadAdmittance,
  seriesAdmittance,
  type Link,
  type Plant,
  type PlantHarmonic,
  type SourceImpedance,
  type TransformerRating,
} from "../plant/plant.js";
import { Effort } from "./effort.js";
import {
  METER_BUS,
  ratioAt,
  type DrawnCurrent,
  type Load,
  type Site,
  type Source,
  type SourceVoltage,
  type Transformer,
} from "./site.js";

const STIFF: SourceImpedance = { resistance: 0, reactance: 0 };
const USUAL_EDDY_LOSS = 0.1;

function currentsOf(
  rows: readonly (Omit<PlantHarmonic, "voltage" | "admittance"> & Partial<PlantHarmonic>)[],
): Map<number, DrawnCurrent> {
  return new Map(
    rows.flatMap(({ order, voltage, current, worstCurrent, isAngleKnown: isStated }) => {
      const stated = drawnAt({ current });
      const isAngleKnown = Boolean(isStated && voltage?.rms);
      const worst =
        worstCurrent && !isStated ? fromPhasor({ phase: 0, ...current, rms: worstCurrent }) : stated;
      return magnitude(worst) > 0 ? [[order, { stated, worst, isAngleKnown }] as const] : [];
    }),
  );
}

/** Whole orders are asked for again at every load, and a netlist's take a solution each. */
function keptByOrder(
  find: (order: number) => Complex,
  known = new Map<number, Complex>(),
): Load["admittanceAt"] {
  return (order) => {
    let admittance = known.get(order);
    if (admittance) return admittance;
    admittance = find(order);
    if (Number.isInteger(order)) known.set(order, admittance);
    return admittance;
  };
}

function loadsOf(plant: Plant): Load[] {
  const { network, harmonics, lines, residual, constantPower: holdsPower = false } = plant;
  if (network)
    return network.loads.map(({ name, bus, admittance, currents }) => ({
      name,
      bus,
      share: 1,
      admittanceAt: keptByOrder((order) => seriesAdmittance(admittance, order)),
      currents: currentsOf(currents),
      holdsPower,
    }));
  const stated = new Map(harmonics.map(({ order, admittance }) => [order, admittance]));
  return [
    {
      bus: METER_BUS,
      share: 1,
      admittanceAt: keptByOrder((order) => loadAdmittance(plant, order), stated),
      currents: currentsOf(harmonics),
      holdsPower,
      residual,
      lines: lines && {
        harmonics: new Map(harmonics.map(({ order }, at) => [order, lines.harmonics[at]])),
        residuals: lines.residuals,
      },
    },
  ];
}

/** Where the limits apply upstream of the transformer, its primary is a bus, and it is a link. */
function layoutOf(plant: Plant): Pick<Site, "buses" | "links"> {
  const { network, primary, lines, harmonics, phases = 1 } = plant;
  if (network) return { buses: network.buses.map((bus) => ({ ...bus, phases })), links: network.links };
  const voltages = lines?.harmonics[harmonics.findIndex(({ order }) => order === 1)]?.voltages;
  const pairs = (lines ? pairsOf(lines.wires) : []).map((between) => ({
    between,
    phases: 1 as const,
    voltage: voltages ? magnitude(across(between, voltages)) : 0,
  }));
  const own = { voltage: fundamentalVoltage(plant) * Math.sqrt(phases), phases };
  if (!primary) return { buses: [own, ...pairs], links: [] };
  return {
    buses: [{ ...own, name: "secondary" }, { name: "primary", voltage: primary.voltage, phases }, ...pairs],
    links: [
      { ...primary.transformer, name: "", kind: "transformer", from: 1, to: METER_BUS, capacitance: 0 },
    ],
  };
}

/** The supply at its `bus`, whose voltage is `ratio` times the meter's. */
function supplyOf(plant: Plant, bus: number, ratio: number): Source {
  const {
    harmonics,
    lines,
    measured,
    primary: { transformer = STIFF } = {},
    voltageTolerance = 0.05,
  } = plant;
  const whole = plant.impedances?.length ? plant.impedances : [STIFF];
  const grids = whole.map(({ resistance, reactance }) => ({
    resistance: (resistance - transformer.resistance) * ratio ** 2,
    reactance: (reactance - transformer.reactance) * ratio ** 2,
  }));
  const voltages = harmonics.map((row, at): [number, SourceVoltage] => [
    row.order,
    {
      value: scale(fromPhasor(row.voltage), ratio),
      fromLoad: measured ? scale(multiply(impedanceAt(whole[0], row.order), drawnAt(row)), ratio) : undefined,
      lines: lines?.harmonics[at].voltages.map((voltage) => scale(voltage, ratio)),
    },
  ]);
  return {
    bus,
    voltages: new Map(voltages),
    grids,
    gridRange: grids.toSorted((a, b) => magnitude(impedanceAt(b, 1)) - magnitude(impedanceAt(a, 1))),
    highFactor: 1 + voltageTolerance,
    isRegulated: false,
  };
}

function transformersOf({ transformer }: Plant, links: readonly Link[]): Transformer[] {
  const rated = ({ rating, eddyLoss = USUAL_EDDY_LOSS }: TransformerRating): Required<TransformerRating> => ({
    rating,
    eddyLoss,
  });
  if (transformer) return [{ ...rated(transformer), name: "transformer", bus: METER_BUS }];
  return links.flatMap((link) =>
    link.transformer ? { ...rated(link.transformer), name: link.name, bus: link.to, link } : [],
  );
}

export function siteOf(plant: Plant, effort = new Effort()): Site {
  const { frequency, phases = 1, harmonics, network, primary, profile, rippleControl } = plant;
  const { existing = [], scenarios = [], months = [], omissions = [] } = plant;
  const { buses, links } = layoutOf(plant);
  const fed = primary && !network ? links[0].from : METER_BUS;
  const [supply, loads] = [supplyOf(plant, fed, ratioAt({ buses }, fed)), loadsOf(plant)];
  const orders = harmonics.map(({ order }) => order);
  const draws = loads.some(({ currents }) =>
    [...currents.values()].some(({ stated }) => magnitude(stated) > 0),
  );
  return {
    frequency,
    omega: 2 * Math.PI * frequency,
    phases,
    buses,
    links,
    transformers: transformersOf(plant, links),
    loads,
    supply,
    existing,
    scenarios,
    months,
    omissions,
    profile,
    rippleControl,
    isNetwork: network !== undefined,
    hasImpedance: Boolean(plant.impedances?.length),
    isStiff: !network && !plant.impedances?.some(({ resistance, reactance }) => resistance + reactance > 0),
    isMeasured: plant.measured ?? false,
    wires: plant.lines?.wires,
    connectionAt: (voltage) => connectionOf(plant, voltage),
    hasNeutral: hasNeutral(plant),
    orders,
    countedOrders: plant.orders ?? (draws ? [1] : orders),
    effort,
  };
}
