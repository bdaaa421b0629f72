import {
  formatApart,
  formatPercent,
  formatQuantity,
  fromPhasor,
  listed,
  magnitude,
  option,
  quote,
  say,
  scale,
  warning,
  subtract,
  type Warning,
} from "@cpckit/core";
import type { Plant, SiteDecomposition } from "@cpckit/compensator";
import type { Decomposition } from "@cpckit/cpc";
import type { ReadStudy } from "../study/read.js";
import { ASSUMED_X_OVER_R } from "./grid.js";
import type { Load } from "./types.js";

/** Past this, a grid and its load are more likely a slip in a unit than a plant. */
const MOST_DROP = 0.2;
const MOST_LOADING = 1.5;

/** EN 50160 allows a negative sequence of this share of the positive one. */
const MOST_UNBALANCE = 0.02;

export function unbalanceWarnings({ sequence }: Decomposition, subject: string): Warning[] {
  const share = sequence ? sequence.voltage.negative / sequence.voltage.positive : 0;
  if (!(share > MOST_UNBALANCE)) return [];
  const [shown, limit] = formatApart(share, MOST_UNBALANCE, (each, more) => formatPercent(each, 2 + more));
  const message = `${subject} ${shown}, over the ${limit} of EN 50160, and overheats motors. No harmonic limit covers it. Spread the single-phase loads over the lines.`;
  return [{ code: "voltage-unbalance", message }];
}

/** What is doubtful about a supply and a load together, whatever they were given as. */
export function plantWarnings(study: ReadStudy, { plant, decomposition }: Load): Warning[] {
  const { supply, network } = study;
  const { harmonics, voltage, current, phases, power } = decomposition;
  const warnings = unbalanceWarnings(decomposition, "The voltage's unbalance is");
  // A measurement has a warning of its own, which suspects the probe.
  if (!plant.measured && power.active < -1e-9 * power.apparent) {
    const message = `The active power is negative, ${formatQuantity(power.active, "W")}, which means that the plant exports. If it draws this power, drop the sign.`;
    warnings.push({ code: "negative-power", message });
  }
  const triplens = harmonics.filter(
    (row) =>
      row.order % 3 === 0 &&
      row.order > 0 &&
      (row.voltage.rms > 1e-3 * voltage.rms || row.current.rms > 1e-2 * current.rms),
  );
  if (phases === 3 && !plant.lines && !plant.connection && triplens.length > 0) {
    const message = say`Order ${listed(triplens.map(({ order }) => String(order)))} is the same in all three phases, and a bank is computed as a star with a neutral. It does not flow into one without: for such a bank, give ${option("compensator.connection", "delta")}.`;
    warnings.push(warning("triplen-harmonics", message));
  }

  const line = Math.sqrt(phases);
  const drops = plant.harmonics.map((row, at) =>
    magnitude(subtract(scale(fromPhasor(row.voltage), line), fromPhasor(harmonics[at].voltage))),
  );
  const source = line * Math.hypot(...plant.harmonics.map((row) => row.voltage.rms));
  if (Math.hypot(...drops) > MOST_DROP * source) {
    const message =
      `The source's impedance takes ${formatPercent(Math.hypot(...drops) / source)} of its voltage, and leaves the load ${formatQuantity(voltage.rms, "V")}. ` +
      "Check the units and the harmonics' orders. The short-circuit power is some 15 to 25 times a transformer's rating.";
    warnings.push({ code: "weak-grid", message });
  }
  const transformers = [
    ["supply.transformer", supply?.transformer] as const,
    ...(network?.transformers ?? []).map((each, at) => [`network.transformers.${at}`, each] as const),
  ];
  const [assumed] = transformers.find(([, given]) => given && given.xOverR === undefined) ?? [];
  if (assumed) {
    const message = say`A transformer's X/R is taken as ${ASSUMED_X_OVER_R}, which damps a resonance less than most do. Give ${option(`${assumed}.xOverR`)} if you know it: about its impedance voltage times its rating, over its load losses.`;
    warnings.push(warning("x-over-r-assumed", message));
  }
  const load = Math.sqrt(phases) * voltage.rms * current.rms;
  if (load > MOST_LOADING * (supply?.transformer?.rating ?? Infinity)) {
    const message = `The load takes ${formatQuantity(load, "VA", 3)} from a transformer of ${formatQuantity(supply?.transformer?.rating ?? 0, "VA")}. Check the units of both.`;
    warnings.push({ code: "weak-grid", message });
  }
  return [...warnings, ...meteringWarnings(study), ...busWarnings(plant, decomposition, "")];
}

/** A meter's figures are nearly always taken with the old banks in. */
function meteringWarnings({ existing = [], load }: ReadStudy): Warning[] {
  return existing.flatMap(({ name = "", metered }, at) =>
    metered === undefined && load?.profile !== undefined
      ? warning(
          "metered-assumed",
          say`The meter's figures are taken as the load without the old bank ${quote(name)}, which is then added to them. If it was in while they were metered, as is usual, give ${option(`existing.${at}.metered`, "true")}; if not, false.`,
        )
      : [],
  );
}

/** EN 50160 allows a bus this far from its nominal voltage. */
const MOST_DEVIATION = 0.1;

export function busWarnings({ network }: Plant, { buses = [] }: SiteDecomposition, when: string): Warning[] {
  const off = buses.flatMap(({ name, voltage: { rms } }, at) => {
    const nominal = network?.buses[at].voltage ?? rms;
    return Math.abs(rms / nominal - 1) > MOST_DEVIATION
      ? `${quote(name)} has ${formatQuantity(rms, "V")} for ${formatQuantity(nominal, "V")}`
      : [];
  });
  const message = `A bus is over 10 % from its nominal voltage${when}: ${listed(off, 3)}. Check the sizes of its load, cables and transformers.`;
  return off.length > 0 ? [{ code: "bus-voltage", message }] : [];
}
