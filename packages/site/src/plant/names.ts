// What a site's parts must be to each other: names that are known, and given once.
import { CpckitError, listed, nearest, quote } from "@cpckit/core";
import { reachedFrom, type Plant, type Scenario } from "./plant.js";

/** Each switched bank doubles the cases, and each old bank the ways to retire some. */
const [MOST_EXISTING, MOST_SWITCHED, MOST_SCENARIOS] = [8, 4, 20];
/** The study as it is written. */
export const NORMAL = "normal";

function refuse(option: string, cause: string): never {
  throw new CpckitError(cause, { option });
}

function checkKnown(name: string, known: readonly string[], what: string, option: string): void {
  if (known.includes(name)) return;
  const close = nearest(name, known);
  const hint = close
    ? `Did you mean ${close}?`
    : known.length > 0
      ? `There are ${listed(known)}.`
      : "The study has none.";
  refuse(option, `There is no ${what} ${quote(name)}. ${hint}`);
}

function checkNamedOnce(
  items: readonly { readonly name: string }[],
  key: string,
  most: number,
  taken: string[] = [],
): void {
  if (items.length > most)
    refuse(key, `There may be up to ${most} of these, not ${items.length}. Join or leave out some.`);
  items.forEach(({ name }, at) => {
    if (taken.includes(name))
      refuse(`${key}.${at}.name`, `The name ${quote(name)} is taken. Give each its own.`);
    taken.push(name);
  });
}

function checkBus({ network }: Plant, name: string | undefined, option: string): void {
  if (name === undefined) return;
  if (!network) refuse(option, "This names a bus, and there is no network. Leave it out.");
  checkKnown(
    name,
    network.buses.map((bus) => bus.name),
    "bus",
    option,
  );
}

function checkScenario(plant: Plant, { load, power, generator, without }: Scenario, key: string): void {
  const { network } = plant;
  checkBus(plant, generator?.at, `${key}.generator.at`);
  if (generator && generator.impedance.reactance === 0)
    refuse(`${key}.generator`, "A generator needs a reactance above zero.");
  if (!network && without?.length)
    refuse(`${key}.without`, "This names a network's cables and transformers, and there is no network.");
  if (power && network)
    refuse(`${key}.power`, "A network has several loads. Give the share of each that is on, under load.");
  if (power && plant.lines)
    refuse(
      `${key}.power`,
      "One power doesn't say how an unbalanced load divides among its lines. Give a share, under load.",
    );
  if (generator && network) {
    const source = Math.max(
      0,
      network.buses.findIndex(({ name }) => name === generator.at),
    );
    const isReached = reachedFrom(network, source, without);
    if (!network.loads.some(({ bus }) => isReached[bus]))
      refuse(
        `${key}.generator`,
        `This generator, at the bus ${quote(network.buses[source].name)}, reaches no load. Check its bus, and what the scenario is without.`,
      );
  }
  if (typeof load !== "object") return;
  if (!network) refuse(`${key}.load`, "Only a network's loads have names. Give one share, such as 20%.");
  for (const name of Object.keys(load))
    checkKnown(
      name,
      network.loads.map((each) => each.name),
      "load",
      `${key}.load.${name}`,
    );
}

export function checkNames(plant: Plant): void {
  const { existing = [], scenarios = [], network, primary, impedances = [] } = plant;
  checkNamedOnce(existing, "existing", MOST_EXISTING);
  checkNamedOnce(scenarios, "scenarios", MOST_SCENARIOS, [NORMAL]);
  if (existing.filter(({ switched }) => switched).length > MOST_SWITCHED)
    refuse("existing", `Up to ${MOST_SWITCHED} of these may be switched. Join those that switch together.`);
  existing.forEach(({ at }, index) => {
    if (network && at === undefined)
      refuse(`existing.${index}`, "In a network this needs at, the name of its bus.");
    checkBus(plant, at, `existing.${index}.at`);
  });
  scenarios.forEach((scenario, at) => checkScenario(plant, scenario, `scenarios.${at}`));
  if (
    primary &&
    (plant.phases !== 3 ||
      !impedances.every(({ reactance }) => reactance > primary.transformer.reactance) ||
      impedances.length === 0)
  )
    refuse(
      "primary",
      "This is for three phases, and for impedances that are each more than its transformer's.",
    );
  if (plant.connection === "star-neutral" && plant.lines?.wires === 3)
    refuse("connection", "The load has three wires, and so no neutral. Take delta or star.");
}

export function checkPlacement(
  plant: Plant,
  {
    at,
    retire = [],
    blockedIn = [],
  }: { at?: string; retire?: readonly string[]; blockedIn?: readonly string[] },
): void {
  const namesOf = (items: readonly { readonly name: string }[] = []): string[] =>
    items.map(({ name }) => name);
  checkBus(plant, at, "at");
  retire.forEach((name, index) =>
    checkKnown(name, namesOf(plant.existing), "existing bank", `retire.${index}`),
  );
  blockedIn.forEach((name, index) =>
    checkKnown(name, namesOf(plant.scenarios), "scenario", `blockedIn.${index}`),
  );
}
