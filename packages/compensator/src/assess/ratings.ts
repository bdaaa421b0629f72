import { complex, magnitude, multiply, norm, subtract, sum, type Complex } from "@cpckit/core";
import { synthesize } from "@cpckit/cpc";
import { branchAdmittance, resonanceOf, type Branch } from "../branch.js";
import type { Tolerance } from "../options.js";
import { omegaOf, statesOf, type Plant, type State } from "../plant.js";
import type { RatedBranch, Rating } from "../result.js";
import { nameplateOf, worstCurrent } from "./duty.js";
import type { Judge } from "./judge.js";

type Harmonics = readonly { readonly order: number; readonly value: Complex }[];

/** The largest magnitude of a waveform: the best sample, moved to the top of the parabola through its neighbours. */
export function peakOf(harmonics: Harmonics): number {
  const samples = synthesize(
    harmonics,
    Math.max(256, 32 * Math.max(...harmonics.map(({ order }) => order))),
  ).map(Math.abs);
  const top = samples.reduce((best, value, at) => (value > samples[best] ? at : best), 0);
  const [left, middle, right] = [samples.at(top - 1) ?? 0, samples[top], samples[(top + 1) % samples.length]];
  const bend = 2 * middle - left - right;
  return bend > 0 ? middle + (right - left) ** 2 / (8 * bend) : middle;
}

const rmsOf = (harmonics: Harmonics): number => norm(harmonics, ({ value }) => magnitude(value));
const withoutDc = (harmonics: Harmonics): Harmonics => harmonics.filter(({ order }) => order > 0);

function partsOf(
  branch: Branch,
  states: readonly State[],
  omega: number,
): Record<"current" | "inductor" | "capacitor", Harmonics> {
  const current = states.map(({ order, voltage }) => ({
    order,
    value: multiply(voltage, branchAdmittance(branch, order * omega)),
  }));
  const drop = (resistance: number): Harmonics =>
    current.map(({ order, value }) => ({
      order,
      value: multiply(value, complex(resistance, order * omega * (branch.inductance ?? 0))),
    }));
  return {
    current,
    inductor: drop(0),
    capacitor: drop(branch.resistance ?? 0).map(({ order, value }, row) => ({
      order,
      value: subtract(states[row].voltage, value),
    })),
  };
}

/** The total rating and the losses, for all phases. */
export function totalsOf(plant: Plant, branches: readonly Branch[]): { totalRating: number; losses: number } {
  const states = statesOf(plant, branches);
  const parts = branches.map((branch) => ({ branch, ...partsOf(branch, states, omegaOf(plant)) }));
  const phases = plant.phases ?? 1;
  return {
    totalRating:
      phases *
      sum(
        parts,
        (part) =>
          rmsOf(withoutDc(part.current)) *
          (rmsOf(part.inductor) + (part.branch.capacitance ? rmsOf(withoutDc(part.capacitor)) : 0)),
      ),
    losses: phases * sum(parts, ({ branch, current }) => (branch.resistance ?? 0) * rmsOf(current) ** 2),
  };
}

export function rateBranches(
  plant: Plant,
  branches: readonly Branch[],
  tolerance: Tolerance,
  judge: Judge,
): RatedBranch[] {
  const omega = omegaOf(plant);
  const phases = plant.phases ?? 1;
  const states = statesOf(plant, branches);
  return branches.map((branch, index) => {
    const { inductance, capacitance, resistance } = branch;
    const parts = partsOf(branch, states, omega);
    const worst = worstCurrent(plant, branches, index, tolerance, judge);
    const rate = (voltage: Harmonics): Rating => ({
      voltage: { rms: rmsOf(voltage), peak: peakOf(voltage) },
      current: { rms: rmsOf(parts.current), worst },
      reactivePower: phases * rmsOf(withoutDc(voltage)) * rmsOf(withoutDc(parts.current)),
    });
    const delta = capacitance && phases === 3 ? { deltaCapacitance: capacitance / 3 } : {};
    return {
      ...(inductance && { inductance }),
      ...(capacitance && { capacitance }),
      ...(resistance && { resistance }),
      ...(inductance && capacitance && { resonance: resonanceOf(branch) / (2 * Math.PI) }),
      ratings: {
        ...(inductance && { inductor: rate(parts.inductor) }),
        ...(capacitance && {
          capacitor: {
            ...rate(parts.capacitor),
            ...delta,
            ...nameplateOf(plant, branches, index, tolerance, judge),
          },
        }),
      },
    };
  });
}
