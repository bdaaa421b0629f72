import { scale } from "@cpckit/core";
import { CouplingSolver } from "../model/coupling-solver.js";
import { couplingAt } from "../model/coupling.js";
import type { Drive, View } from "../model/drives.js";
import { valueIn } from "../model/flat.js";
import { Case, remembered } from "./case.js";

/** The fundamental of a case. In a settled one the loads draw their currents, and less of them from a high supply. */
export function fundamentalDrives(at: Case, view: View): readonly Drive[] {
  const { point } = at;
  const fundamental = at.isSettled && at.fundamental;
  const drives = point.drivesAt(1, view);
  if (!fundamental) return drives;
  const share = view === "duty" ? 1 / point.source.highFactor : 1;
  const buses = new Set(point.loads.map(({ bus }) => bus));
  return [
    { ...drives[0], drawn: Array.from(buses, (bus) => [bus, scale(valueIn(fundamental.drawn, bus), share)]) },
  ];
}

/** Returns what gives a case's solver for each listed order. `watchedOf` names the quantities that they watch. */
export function solversFor(
  view: View,
  watchedOf: (at: Case) => readonly number[],
): (at: Case) => readonly CouplingSolver[] {
  const unsettled = remembered((_: undefined, at) =>
    at.point.orders.map(
      (order) => new CouplingSolver(couplingAt(at.point, order, view), at.buses, watchedOf(at)),
    ),
  );
  return (at) => {
    if (!at.isSettled) return unsettled(undefined, at);
    const coupling = couplingAt(at.point, 1, view, fundamentalDrives(at, view), true);
    return unsettled(undefined, new Case(at.point, at.shunts)).map((solver) =>
      solver.order === 1 ? new CouplingSolver(coupling, at.buses, watchedOf(at)) : solver,
    );
  };
}
