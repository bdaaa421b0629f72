import { add, complex, divide, magnitude, multiply, subtract, type Complex } from "@cpckit/core";
import { GRID, type Coupling } from "./coupling.js";
import type { View } from "./standing.js";

/** A supply and its loads as equations. */
export interface Circuitry {
  /** Each load's bus, and its admittance at the fundamental and the nominal voltage. */
  readonly loads: readonly { readonly bus: number; readonly admittance: Complex }[];
  isLive(bus: number): boolean;
  /** `supply` is the source's voltage over its stated value. Unless `isLoaded`, the loads' admittances are left out. */
  couplingAt(
    order: number,
    view: View,
    supply: number,
    isLoaded: boolean,
  ): Pick<Coupling, "transfer" | "sources">;
}

/** The source's voltage and the currents drawn at some buses, as one source; or as none, if all are zero. */
export function sourceOf(
  transfer: Coupling["transfer"],
  voltage: Complex,
  drawn: readonly (readonly [bus: number, current: Complex])[],
): Coupling["sources"] {
  const live = drawn.filter(([, current]) => magnitude(current) > 0);
  if (live.length === 0 && magnitude(voltage) === 0) return [];
  return [
    (quantity) =>
      live.reduce(
        (total, [bus, current]) => subtract(total, multiply(transfer(quantity, bus), current)),
        multiply(transfer(quantity, GRID), voltage),
      ),
  ];
}

/** The transfers with δ at one port: the pivot of `CouplingSolver`, for single entries. */
export function closedAt(open: Coupling["transfer"], port: number, delta: Complex): Coupling["transfer"] {
  if (magnitude(delta) === 0) return open;
  const gain = divide(delta, add(complex(1), multiply(delta, open(port, port))));
  return (quantity, other) =>
    subtract(open(quantity, other), multiply(multiply(open(quantity, port), gain), open(port, other)));
}
