import { magnitude, norm, toPhasor, type Complex } from "@cpckit/core";
import type { ActiveFilter, Plant } from "@cpckit/site";
import { LINES, peakOf, sizeOf, type Components, type Settings } from "@cpckit/site/internal";

/** By default all but the active current. The reactive current includes its two parts. */
export function componentsFor({ lines }: Plant, { components }: Settings): Components {
  if (!components)
    return ["scatteredActive", "reactive", "generated", ...(lines ? (["unbalanced"] as const) : [])];
  return [...new Set(components)].filter(
    (name) => !components.includes("reactive") || (name !== "iliovici" && name !== "scatteredReactive"),
  );
}

/** The filter that draws `references`, by line and order. */
export function filterOf(
  plant: Plant,
  components: Components,
  references: readonly (readonly Complex[])[],
): ActiveFilter {
  const lines = references.map((values, line) => {
    const harmonics = values
      .map((value, at) => ({ order: plant.harmonics[at].order, value }))
      .sort((a, b) => a.order - b.order);
    const reference = harmonics.map(({ order, value }) => ({ order, ...toPhasor(value) }));
    return {
      name: LINES[line],
      reference,
      current: { rms: norm(values, magnitude), peak: peakOf(harmonics) },
    };
  });
  const current = { rms: sizeOf(references), peak: Math.max(...lines.map((line) => line.current.peak)) };
  return { components, reference: lines[0].reference, current, ...(plant.lines && { lines }) };
}
