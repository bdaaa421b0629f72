import { withNetwork, type NetworkLoad } from "@cpckit/compensator";
import {
  add,
  complex,
  conjugate,
  formatQuantity,
  option,
  quote,
  say,
  scale,
  type Complex,
} from "@cpckit/core";
import { reachedFrom } from "@cpckit/site/internal";
import type { Path } from "../../study/document.js";
import type { ReadStudy } from "../../study/read.js";
import { suggestion } from "../../study/values.js";
import { defaultsOf } from "../../study/versions.js";
import { impedancesOf } from "../grid.js";
import { drawnBy } from "../modelled.js";
import { complexPower } from "../nameplates.js";
import { supplyOf } from "../supply.js";
import type { BareLoad } from "../types.js";
import { shiftWarnings } from "./shifts.js";
import { required, topologyOf, type Topology } from "./topology.js";

const SECTIONS = ["cables", "transformers", "loads"] as const;

function refuseWhatIsNoNetwork({ network = {}, supply, phases, fault }: ReadStudy): void {
  if (phases !== 3) throw fault(["network"], say`A network has three phases. Add ${option("phases", 3)}.`);
  if (supply?.transformer)
    throw fault(
      ["supply", "transformer"],
      "Beside a network, list this under network.transformers, from the bus supply.",
    );
  if (supply?.harmonics?.some(({ order }) => order === 0))
    throw fault(
      ["supply", "harmonics", "0"],
      "A network is solved for alternating voltages only. Leave DC out.",
    );
  if (!network.loads?.length)
    throw fault(
      ["network", "loads"],
      "A network needs a load, as in {name: motors, at: supply, power: {active: 1 MW, powerFactor: 0.8}}.",
    );
  const taken = new Set<string | undefined>();
  for (const key of SECTIONS) {
    for (const [at, { name }] of (network[key] ?? []).entries()) {
      if (name && taken.has(name))
        throw fault(["network", key, at, "name"], `The name ${quote(name)} is taken. Give each its own.`);
      taken.add(name);
    }
  }
}

/** `more` is P + jQ that the first load of a bus takes on top of its own. */
function loadsOf(
  study: ReadStudy,
  { buses }: Topology,
  more: Map<string | undefined, Complex>,
): NetworkLoad[] {
  const names = buses.map(({ name }) => name);
  return (study.network?.loads ?? []).map((given, index) => {
    const path: Path = ["network", "loads", index];
    if (given.profile !== undefined)
      throw study.fault(
        [...path, "profile"],
        "A meter's profile doesn't say how the other buses' loads move with it. Give its highest load as power, and lighter ones as scenarios.",
      );
    const name = required(study, given.name, [...path, "name"], "a name, such as motors");
    const at = required(study, given.at, [...path, "at"], "the name of its bus");
    const bus = names.indexOf(at);
    if (bus < 0) throw study.fault([...path, "at"], `There is no bus ${quote(at)}. ${suggestion(at, names)}`);
    const stated = required(
      study,
      given.power,
      [...path, "power"],
      "its power, as in {active: 400 kW, powerFactor: 0.8}",
    );
    if (stated.between)
      throw study.fault(
        [...path, "power", "between"],
        "A network is solved as one phase of three that are alike, so its loads are balanced. Study an unbalanced load on its own, under load.",
      );
    const power = add(complexPower(study, stated, [...path, "power"]), more.get(at) ?? complex(0));
    more.delete(at);
    const { voltage } = buses[bus];
    const admittance = scale(conjugate(power), voltage ** -2);
    const currents = [...drawnBy(study, { ...given, path }, voltage / Math.sqrt(3), admittance)].map(
      ([order, row]) => ({ order, ...row }),
    );
    return { name, bus, admittance, currents };
  });
}

/** A scenario takes out only what there is, and on the supply it leaves no load without a path. */
function checkScenarios(
  { scenarios = [], fault }: ReadStudy,
  topology: Topology,
  loads: readonly NetworkLoad[],
): void {
  const names = topology.links.map(({ name }) => name);
  scenarios.forEach(({ without = [], generator, load = 1 }, index) => {
    const path = ["scenarios", index, "without"];
    const unknown = without.findIndex((name) => !names.includes(name));
    if (unknown >= 0)
      throw fault(
        [...path, unknown],
        `There is no cable or transformer ${quote(without[unknown])}. ${suggestion(without[unknown], names)}`,
      );
    const reached = reachedFrom(topology, 0, without);
    const cutOff = loads.find(
      ({ name, bus }) => !reached[bus] && (typeof load === "number" ? load : load[name]) !== 0,
    );
    if (cutOff && !generator)
      throw fault(
        path,
        `This leaves the bus ${quote(topology.buses[cutOff.bus].name)} with no path to the supply. If its load is then off, add load: {${cutOff.name}: 0}.`,
      );
  });
}

export function networkLoad(
  study: ReadStudy,
  more: ReadonlyMap<string | undefined, Complex> = new Map(),
): BareLoad {
  refuseWhatIsNoNetwork(study);
  const { frequency, voltages } = supplyOf(study);
  const voltage = voltages.get(1)?.rms ?? 0;
  const topology = topologyOf(study, Math.sqrt(3) * voltage);
  const { buses, links } = topology;
  const unplaced = new Map(more);
  const loads = loadsOf(study, topology, unplaced);
  const stray = study.existing?.findIndex(({ at, metered }) => metered && unplaced.has(at)) ?? -1;
  if (stray >= 0)
    throw study.fault(
      ["existing", stray, "metered"],
      "There is no load at this bank's bus whose figures could include it.",
    );
  checkScenarios(study, topology, loads);
  const supply = {
    frequency,
    phases: 3 as const,
    harmonics: [...voltages].map(([order, own]) => ({ order, voltage: own, admittance: complex(0) })),
    impedances: impedancesOf(study, voltage),
    voltageTolerance: study.supply?.voltageTolerance,
    constantPower: defaultsOf(study).constantPower,
  };
  const plant = withNetwork(supply, { buses, links, loads });
  const sizeOf = ({ bus, admittance }: NetworkLoad): string =>
    formatQuantity(admittance.re * buses[bus].voltage ** 2, "W", 3);
  const count = (kind: string): number => links.filter((link) => link.kind === kind).length;
  return {
    plant,
    layout: {
      buses,
      links,
      loads: loads.map((load) => ({ name: load.name, bus: load.bus, size: sizeOf(load) })),
    },
    inputs: [
      [
        "Network",
        `Buses: ${buses.length}. Cables: ${count("cable")}. Transformers: ${count("transformer")}. Loads: ${loads.length}`,
      ],
    ],
    warnings: shiftWarnings(topology),
    raisedBy: (powers) => networkLoad(study, powers),
  };
}
