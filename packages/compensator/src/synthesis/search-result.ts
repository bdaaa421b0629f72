import type { Branch } from "@cpckit/site";

/** The chosen design, and the best of at most 0, 1, 2 … elements. */
export interface Search {
  readonly branches: readonly Branch[];
  readonly steps: readonly (readonly Branch[])[];
}
