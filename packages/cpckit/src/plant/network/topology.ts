import { formatQuantity, listed, nearest, quote } from "@cpckit/core";
import type { Link as SiteLink } from "@cpckit/site/internal";
import type { Path } from "../../study/document.js";
import type { ReadStudy } from "../../study/read.js";
import { ratingOf, transformerImpedance } from "../grid.js";

export const SUPPLY = "supply";
const MOST_BUSES = 200;

export interface Link extends SiteLink {
  /** In words: its rating or its length. */
  readonly size: string;
}

export interface Topology {
  /** The first is the supply's. */
  readonly buses: readonly { readonly name: string; readonly voltage: number }[];
  readonly links: readonly Link[];
}

/** A link as the study has it. `voltage` is what a transformer gives `to`. */
interface Stated {
  readonly path: Path;
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly voltage?: number;
  electrical(): Omit<Link, "name" | "from" | "to">;
}

export function required<Value>(
  { fault }: ReadStudy,
  value: Value | undefined,
  path: Path,
  what: string,
): Value {
  if (value === undefined || value === "") throw fault(path, `This is missing: ${what}.`);
  return value;
}

function statedLinks(study: ReadStudy): Stated[] {
  const { cables = [], transformers = [] } = study.network ?? {};
  function endsOf(
    given: { name?: string; from?: string; to?: string },
    path: Path,
  ): Pick<Stated, "path" | "name" | "from" | "to"> {
    const name = required(study, given.name, [...path, "name"], "a name, such as K1 or T1");
    const [from, to] = (["from", "to"] as const).map((key) =>
      required(study, given[key], [...path, key], "the name of a bus"),
    );
    if (from === to) throw study.fault([...path, "to"], `${name} has the bus ${quote(to)} at both ends.`);
    return { path, name, from, to };
  }
  return [
    ...transformers.map((given, at): Stated => {
      const path = ["network", "transformers", at];
      const voltage = required(
        study,
        given.voltage,
        [...path, "voltage"],
        "the voltage of the bus that it feeds, such as 400 V",
      );
      const electrical: Stated["electrical"] = () => ({
        ...transformerImpedance(study, given, path, voltage ** 2),
        kind: "transformer",
        capacitance: 0,
        transformer: ratingOf(given),
        size: formatQuantity(given.rating ?? 0, "VA"),
      });
      return { ...endsOf(given, path), voltage, electrical };
    }),
    ...cables.map((given, at): Stated => {
      const path = ["network", "cables", at];
      function electrical(): ReturnType<Stated["electrical"]> {
        const length = required(study, given.length, [...path, "length"], "its length in metres");
        const [resistance, reactance] = (["resistance", "reactance"] as const).map(
          (key) =>
            (length / 1000) *
            required(study, given.perKm?.[key], [...path, "perKm", key], `its ${key} in ohms a kilometre`),
        );
        if (resistance + reactance === 0)
          throw study.fault(
            [...path, "perKm"],
            "A cable without impedance makes its ends one bus. Give them one name.",
          );
        const capacitance = (length / 1000) * (given.perKm?.capacitance ?? 0);
        return { kind: "cable", resistance, reactance, capacitance, size: formatQuantity(length, "m") };
      }
      return { ...endsOf(given, path), electrical };
    }),
  ];
}

/** Each bus's nominal voltage, spreading from the supply: through a cable either way, and through a transformer to its secondary. */
function voltagesOf({ fault }: ReadStudy, links: readonly Stated[], supply: number): Map<string, number> {
  const voltages = new Map([[SUPPLY, supply]]);
  for (const [bus, voltage] of voltages) {
    for (const link of links) {
      const other = link.from === bus ? link.to : link.to === bus && !link.voltage ? link.from : undefined;
      if (other !== undefined && !voltages.has(other)) voltages.set(other, link.voltage ?? voltage);
    }
  }
  for (const { path, name, from, to, voltage } of links) {
    const [first, second] = [voltages.get(from), voltages.get(to)];
    if (first === undefined) {
      const close = nearest(from, voltages.keys());
      const hint =
        second !== undefined
          ? "A transformer's from is its primary."
          : close && close !== to
            ? `Did you mean ${close}?`
            : `The supply's bus is named ${SUPPLY}.`;
      throw fault([...path, "from"], `The bus ${quote(from)} has no path to the supply. ${hint}`);
    }
    const given = voltage ?? first;
    if (second === undefined || Math.abs(second - given) <= 1e-9 * given) continue;
    const [one, other] = [given, second].map((each) => formatQuantity(each, "V"));
    const cables = links
      .filter((each) => !each.voltage && [each.from, each.to].includes(to))
      .map((each) => each.name);
    throw voltage
      ? fault(
          [...path, "voltage"],
          `${name} gives the bus ${quote(to)} ${one}, but it has ${other}${cables.length > 0 ? `, and its cables are ${listed(cables)}` : ""}. Check the voltages and the buses' names.`,
        )
      : fault(
          [...path, "to"],
          `The cable ${name} joins ${quote(from)} at ${one} to ${quote(to)} at ${other}. That takes a transformer.`,
        );
  }
  return voltages;
}

export function topologyOf(study: ReadStudy, supply: number): Topology {
  const stated = statedLinks(study);
  const count = new Set([SUPPLY, ...stated.flatMap(({ from, to }) => [from, to])]).size;
  if (count > MOST_BUSES)
    throw study.fault(
      ["network"],
      `A network may have up to ${MOST_BUSES} buses, and this one has ${count}. Join the small loads of one feeder.`,
    );
  const voltages = voltagesOf(study, stated, supply);
  const names = [...voltages.keys()];
  const links = stated.map(({ name, from, to, electrical }) => ({
    name,
    from: names.indexOf(from),
    to: names.indexOf(to),
    ...electrical(),
  }));
  return { buses: [...voltages].map(([name, voltage]) => ({ name, voltage })), links };
}
