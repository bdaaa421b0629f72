import type { Goal } from "@cpckit/compensator";
import type { Values } from "./schema/study.js";

/** The study's goal as the library takes it. */
export function goalOf({ goal }: Values): Goal | undefined {
  if (!goal) return undefined;
  const { demandCurrent, limitsAt: _, ...aims } = goal;
  return demandCurrent === "after"
    ? { ...aims, isDemandAfter: true }
    : { ...aims, ...(demandCurrent && { demandCurrent }) };
}
