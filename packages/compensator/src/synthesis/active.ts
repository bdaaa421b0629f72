import { magnitude, norm, toPhasor, type Complex } from "@cpckit/core";
import { LINES, rmsOfLines, type Components, type Site } from "@cpckit/site/internal";
import type { Settings } from "../job/options.js";
import type { ActiveFilter } from "../job/result.js";
import { peakOf } from "../parts/ratings.js";

/** By default all but the active current. The reactive current includes its two parts. */
export function componentsFor({ wires }: Site, { components }: Settings): Components {
  if (!components)
    return ["scatteredActive", "reactive", "generated", ...(wires ? (["unbalanced"] as const) : [])];
  return [...new Set(components)].filter(
    (name) => !components.includes("reactive") || (name !== "iliovici" && name !== "scatteredReactive"),
  );
}

/** The filter that draws `references`, by line and order. */
export function filterOf(
  site: Site,
  components: Components,
  references: readonly (readonly Complex[])[],
): ActiveFilter {
  const lines = references.map((values, line) => {
    const harmonics = values
      .map((value, at) => ({ order: site.orders[at], value }))
      .sort((a, b) => a.order - b.order);
    const reference = harmonics.map(({ order, value }) => ({ order, ...toPhasor(value) }));
    return {
      name: LINES[line],
      reference,
      current: { rms: norm(values, magnitude), peak: peakOf(harmonics) },
    };
  });
  const current = { rms: rmsOfLines(references), peak: Math.max(...lines.map((line) => line.current.peak)) };
  return { components, reference: lines[0].reference, current, ...(site.wires && { lines }) };
}
