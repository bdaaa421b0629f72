import { add, complex, fromPhasor, scale, sum, type Complex } from "@cpckit/core";
import { closedAt, sourceOf, type Circuitry } from "./circuitry.js";
import { GRID, type Coupling } from "./coupling.js";
import {
  drawnAt,
  lineVoltage,
  seriesAdmittance,
  type Network,
  type NetworkLoad,
  type Plant,
  type PlantHarmonic,
} from "./plant.js";
import { feedOf, type Standing, type View } from "./standing.js";

/**
 * A supply with a network behind it. The plant's own rows become those of all its loads as if they stood at the
 * supply, which is what the searches start from.
 * @internal
 */
export function withNetwork(supply: Plant, network: Network): Plant {
  const ratioOf = ({ bus }: NetworkLoad): number => network.buses[bus].voltage / lineVoltage(supply);
  const admittanceAt = (order: number): Complex =>
    network.loads
      .map((load) => scale(seriesAdmittance(load.admittance, order), ratioOf(load) ** 2))
      .reduce(add, complex(0));
  const drawn = network.loads.flatMap((load) =>
    load.currents.map((row) => ({ ...row, ratio: ratioOf(load) })),
  );
  const orders = [...new Set([...supply.harmonics, ...drawn].map(({ order }) => order))].sort(
    (a, b) => a - b,
  );
  const harmonics = orders.map((order): PlantHarmonic => ({
    order,
    voltage: supply.harmonics.find((row) => row.order === order)?.voltage ?? { rms: 0, phase: 0 },
    admittance: admittanceAt(order),
    current: {
      rms: sum(drawn, (row) => (row.order === order ? row.ratio * (row.current?.rms ?? 0) : 0)),
      phase: 0,
    },
  }));
  return { ...supply, harmonics, admittanceAt, network };
}

type Transfer = Coupling["transfer"];

/** `shareOf` says how much of each load is on. */
export function networkCircuitry(
  standing: Standing,
  network: Network,
  shareOf: (load: NetworkLoad) => number,
): Circuitry {
  const { plant, source, without } = standing;
  const isLive = network.reachedFrom(source, without);
  const loads = network.loads
    .filter((load) => isLive[load.bus] && shareOf(load) > 0)
    .map((load) => ({ ...load, share: shareOf(load), admittance: scale(load.admittance, shareOf(load)) }));
  const solvers = new Map<string, ReturnType<Network["solverFor"]>>();
  const known = new Map<string, Transfer>();

  function transferAt(order: number, view: View, isLoaded: boolean): Transfer {
    const isZeroSequence = order % 3 === 0 && view !== "duty" && !standing.isRegulated;
    const circuit = `${isZeroSequence} ${isLoaded}`;
    const solve =
      solvers.get(circuit) ??
      network.solverFor({ source, without, isZeroSequence, loads: isLoaded ? loads : [] });
    solvers.set(circuit, solve);
    const transfer =
      known.get(`${circuit} ${order}`) ??
      closedAt(solve(order), GRID, feedOf(standing, order, view).impedance);
    if (Number.isInteger(order)) known.set(`${circuit} ${order}`, transfer);
    return transfer;
  }

  return {
    isLive: (bus) => isLive[bus],
    loads: loads.map(({ bus, admittance }) => ({ bus, admittance })),
    couplingAt(order, view, supply, isLoaded) {
      const transfer = transferAt(order, view, isLoaded);
      const row = plant.harmonics.find((each) => each.order === order);
      const voltage = row ? scale(fromPhasor(row.voltage), supply) : complex(0);
      const drawn = loads.flatMap(({ bus, share, currents }) =>
        currents.flatMap((own): [number, Complex][] => {
          if (own.order !== order) return [];
          const current =
            view === "meter" ? drawnAt(own) : complex(own.worstCurrent ?? own.current?.rms ?? 0);
          return [[bus, scale(current, share)]];
        }),
      );
      const sources =
        view === "meter"
          ? sourceOf(transfer, voltage, drawn)
          : [
              ...sourceOf(transfer, voltage, []),
              ...drawn.flatMap((each) => sourceOf(transfer, complex(0), [each])),
            ];
      return { transfer, sources };
    },
  };
}
