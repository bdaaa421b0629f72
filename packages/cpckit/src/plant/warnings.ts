import {
  formatPercent,
  formatQuantity,
  fromPhasor,
  listed,
  magnitude,
  scale,
  subtract,
  type Warning,
} from "@cpckit/core";
import type { Load } from "./load.js";

/** Past this, a grid and its load are more likely a slip in a unit than a plant. */
const MOST_DROP = 0.2;

/** What is doubtful about a supply and a load together, whatever they were given as. */
export function plantWarnings({
  plant,
  decomposition: { harmonics, voltage, current, phases },
}: Load): Warning[] {
  const warnings: Warning[] = [];
  const triplens = harmonics.filter(
    (row) =>
      row.order % 3 === 0 &&
      row.order > 0 &&
      (row.voltage.rms > 1e-3 * voltage.rms || row.current.rms > 1e-2 * current.rms),
  );
  if (phases === 3 && triplens.length > 0) {
    const message =
      `Order ${listed(triplens.map(({ order }) => String(order)))} is the same in all three phases, and is computed as in a star with a neutral. ` +
      "It does not flow into a delta or a star without one: for such a bank, leave it out.";
    warnings.push({ code: "triplen-harmonics", message });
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
  return warnings;
}
