import { CpckitError } from "@cpckit/core";
import type { Circuit } from "../circuit.js";
import { inWords, LIMITS } from "../limits.js";
import { buildNetwork } from "../network/network.js";
import { isEdge } from "../network/stamps.js";
import { solverFor } from "./one-port.js";
import { StarMesh } from "./star-mesh.js";

/** Y = G + jB in siemens, at a frequency in Hz. */
export interface AdmittancePoint {
  readonly frequency: number;
  readonly conductance: number;
  readonly susceptance: number;
}

interface Analysed {
  readonly solve: ReturnType<typeof solverFor>;
  readonly starMesh?: StarMesh;
}

/** A circuit is read-only, so its ordering and symbolic analysis serve every later call. */
const analysed = new WeakMap<Circuit, Analysed>();

function analyse(circuit: Circuit): Analysed {
  const solve = solverFor(circuit, false);
  const network = buildNetwork(circuit);
  const isPlain = network.size === network.nodeCount && network.terms.every(isEdge);
  const result = { solve, starMesh: isPlain ? new StarMesh(circuit, network) : undefined };
  analysed.set(circuit, result);
  return result;
}

/** The port's admittance at each frequency in Hz. Zero is DC. `onProgress` gets the share that is done. */
export function admittanceAt(
  circuit: Circuit,
  frequencies: readonly number[],
  options: { readonly onProgress?: (done: number) => void } = {},
): AdmittancePoint[] {
  checkCount(frequencies.length);
  const { solve, starMesh } = analysed.get(circuit) ?? analyse(circuit);
  checkWork(starMesh?.work ?? 0, frequencies.length);
  return frequencies.map((frequency, index) => {
    if (index % 16 === 15) options.onProgress?.(index / frequencies.length);
    if (frequency > 0 && starMesh?.solve(2 * Math.PI * frequency)) {
      return { frequency, conductance: starMesh.conductance + 0, susceptance: starMesh.susceptance + 0 };
    }
    const solver = solve(frequency);
    if (index === 0 && !starMesh) checkWork(solver.work, frequencies.length);
    const { re, im } = solver.solution;
    const at = solver.tableau.portCurrent;
    return { frequency, conductance: re[at] + 0, susceptance: im[at] + 0 };
  });
}

/** `points` frequencies from `from` to `to` Hz, evenly spaced, or with `log` in equal ratios. */
export function sweepFrequencies(
  from: number,
  to: number,
  points: number,
  options: { readonly log?: boolean } = {},
): number[] {
  checkCount(points);
  if (!Number.isInteger(points) || points < 1)
    throw new CpckitError("A sweep needs a whole number of points, 1 or more.");
  if (!(to >= from && (options.log ? from > 0 : from >= 0))) {
    throw new CpckitError(
      `A sweep runs up from a frequency ${options.log ? "above zero" : "of zero or more"}, not from ${from} to ${to} Hz.`,
    );
  }
  return Array.from({ length: points }, (_, index) => {
    if (index === 0 || index === points - 1) return index === 0 ? from : to;
    const share = index / (points - 1);
    return options.log ? from * (to / from) ** share : from + (to - from) * share;
  });
}

function checkCount(points: number): void {
  if (points <= LIMITS.sweepPoints) return;
  throw new CpckitError(
    `A sweep of ${inWords(points)} points is past the limit of ${inWords(LIMITS.sweepPoints)}. Use fewer, with --log for a wide range.`,
  );
}

function checkWork(work: number, points: number): void {
  if (work * points <= LIMITS.sweepWork) return;
  throw new CpckitError(
    `This sweep is too large: for this circuit the limit is ${inWords(Math.floor(LIMITS.sweepWork / work))} points. Use fewer.`,
  );
}
