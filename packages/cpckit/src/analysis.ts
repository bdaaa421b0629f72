import { branchesAtVoltages, type Circuit } from "@cpckit/admittance";
import type { Assessment, Bill, Plant, SiteDecomposition } from "@cpckit/compensator";
import {
  complex,
  conjugate,
  fromPhasor,
  magnitude,
  multiply,
  norm,
  scale,
  sum,
  type Complex,
  type Warning,
} from "@cpckit/core";
import type { Decomposition } from "@cpckit/cpc";
import type { Recording } from "@cpckit/recording";
import type { BranchShare, ProfileSummary } from "@cpckit/report";
import type { Derivation } from "./formulas/derivation.js";
import type { Load, TrendRow } from "./plant/types.js";

/** What `cpckit analyze --json` prints. With `symbolic` or `keep`, it has the derivation. */
export interface Analysis extends SiteDecomposition, Partial<Derivation> {
  /** For a netlist. The shares add up to the port's. */
  readonly branches?: readonly BranchShare[];
  readonly recording?: Recording;
  readonly trend?: readonly TrendRow[];
  /** For a meter's profile. The other figures are then those of its interval of highest apparent power. */
  readonly profile?: ProfileSummary;
  /** With a tariff. */
  readonly bill?: Bill;
  /** With a source impedance: the site as it stands. */
  readonly assessment?: Assessment;
  readonly warnings: readonly Warning[];
}

export function analysisOf({
  decomposition,
  circuit,
  plant,
  recording,
  trend,
  profile,
}: Load): Omit<Analysis, "warnings"> {
  return {
    ...decomposition,
    ...(circuit && { branches: sharesOf(circuit, plant, decomposition) }),
    ...(recording && { recording }),
    ...(trend && { trend }),
    ...(profile && { profile }),
  };
}

/** A voltage and the current that goes with it, at one order. */
interface Flow {
  readonly order: number;
  readonly voltage: Complex;
  readonly current: Complex;
}

/** `copies` of the element take the power. Its `flows` are those of `lines` lines, and the rms values are for one. */
function shareOf(name: string, flows: readonly Flow[], copies: number, lines = 1): BranchShare {
  const powerOf = ({ voltage, current }: Flow): Complex => multiply(voltage, conjugate(current));
  return {
    name,
    activePower: copies * sum(flows, (flow) => powerOf(flow).re),
    ilioviciIntegral: copies * sum(flows, (flow) => flow.order * powerOf(flow).im),
    voltage: { rms: norm(flows, ({ voltage }) => magnitude(voltage)) / Math.sqrt(lines) },
    current: { rms: norm(flows, ({ current }) => magnitude(current)) / Math.sqrt(lines) },
  };
}

/** By order and line: the voltage at the load, and what it draws besides its circuit. */
function feedsOf(plant: Plant, { harmonics, lines, phases }: Decomposition): Flow[][] {
  return harmonics.map(({ order, voltage }, row) => {
    const drawn = plant.lines?.harmonics[row].currents;
    if (lines && drawn)
      return lines.map((line, at) => ({
        order,
        voltage: fromPhasor(line.harmonics[row].voltage),
        current: drawn[at],
      }));
    const { current } = plant.harmonics[row];
    const perPhase = scale(fromPhasor(voltage), 1 / Math.sqrt(phases));
    return [{ order, voltage: perPhase, current: current ? fromPhasor(current) : complex(0) }];
  });
}

function sharesOf(circuit: Circuit, plant: Plant, decomposition: Decomposition): BranchShare[] {
  const feeds = feedsOf(plant, decomposition);
  const { terminals = circuit.port } = circuit;
  // A circuit of two terminals is one phase of a star.
  const copies = circuit.terminals ? 1 : decomposition.phases;
  const responses = branchesAtVoltages(
    circuit,
    feeds.map((lines) => ({
      frequency: lines[0].order * decomposition.frequency,
      voltages: terminals.map((_, at) => lines.at(at)?.voltage ?? complex(0)),
    })),
  );
  const elements = responses[0].map(({ name }, index) => {
    const flows = feeds.map(([{ order }], row) => ({ order, ...responses[row][index] }));
    return shareOf(name, flows, copies);
  });
  const drawn = feeds.flat();
  return drawn.some(({ current }) => magnitude(current))
    ? [...elements, shareOf("harmonicCurrents", drawn, copies, feeds[0].length)]
    : elements;
}
