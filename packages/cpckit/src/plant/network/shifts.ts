import { quote, type Warning } from "@cpckit/core";
import type { Topology } from "./topology.js";

/** Each Dyn shifts the phases by 30°. So a loop closes only if its two sides have as many transformers. */
export function shiftWarnings({ links }: Topology): Warning[] {
  const depths = new Map([[0, 0]]);
  const stepOf = (kind: string): number => Number(kind === "transformer");
  for (const [bus, depth] of depths) {
    for (const { kind, from, to } of links) {
      if (from === bus && !depths.has(to)) depths.set(to, depth + stepOf(kind));
      if (to === bus && !depths.has(from)) depths.set(from, depth - stepOf(kind));
    }
  }
  const closing = links.find(
    ({ kind, from, to }) => (depths.get(from) ?? 0) + stepOf(kind) !== depths.get(to),
  );
  if (!closing) return [];
  const message = `${quote(closing.name)} closes a loop whose two sides have different numbers of transformers. Dyn transformers each shift the phases by 30°, and could not close it. The figures take no shift: check the vector groups, or leave out the link that is open.`;
  return [{ code: "phase-shift", message }];
}
