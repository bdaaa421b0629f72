import { complex, magnitude, multiply, norm, subtract, sum, type Complex } from "@cpckit/core";
import { synthesize } from "@cpckit/cpc";
import { branchAdmittance, resonanceOf, type Branch } from "../branch.js";
import type { Tolerance } from "../options.js";
import { omegaOf, statesOf, type Plant, type State } from "../plant.js";
import type { CapacitorRating, RatedBranch, Rating } from "../result.js";
import { varied } from "./corners.js";
import type { Judge } from "./judge.js";
import { IEEE_18 } from "./standards.js";

type Harmonics = readonly { readonly order: number; readonly value: Complex }[];

const NAMEPLATE_VOLTAGES = [
  120, 230, 250, 280, 300, 400, 440, 480, 525, 600, 690, 760, 800, 1000, 1200, 2400, 2770, 3300, 3600, 4160,
  4800, 5500, 6640, 7200, 7960, 8320, 9960, 11400, 12470, 13800, 14400, 15000, 17500, 19920, 21600, 24000,
  36000,
];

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
    const rate = (voltage: Harmonics): Rating => ({
      voltage: { rms: rmsOf(voltage), peak: peakOf(voltage) },
      current: { rms: rmsOf(parts.current) },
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

/**
 * The lowest usual voltage at which the capacitor is never above its nameplate's rms voltage and keeps IEEE 18
 * at every corner. Peaks are added up, since the harmonics' phases may change.
 */
function nameplateOf(
  plant: Plant,
  branches: readonly Branch[],
  index: number,
  tolerance: Tolerance,
  judge: Judge,
): Pick<CapacitorRating, "nameplate" | "duty"> {
  const omega = omegaOf(plant);
  const { capacitance: nominal = 0, ratedVoltage } = branches[index];
  // Each is the rated voltage, per phase, at which that duty would be 100 %.
  const full = { voltage: 0, peakVoltage: 0, current: 0, reactivePower: 0 };
  judge.forEachCorner(branches, ({ orders, voltages }, corner) => {
    const {
      inductance = 0,
      capacitance = 0,
      resistance = 0,
    } = varied(branches[index], corner[index], tolerance);
    let [square, peak, current, power] = [0, 0, 0, 0];
    for (let row = 0; row < plant.harmonics.length; row++) {
      const at = orders[row] * omega;
      const own =
        voltages[row] /
          ((1 - at * at * inductance * capacitance) ** 2 + (at * resistance * capacitance) ** 2) || 0;
      const admittance = (orders[row] * capacitance) / nominal;
      square += own;
      peak += Math.sqrt(at === 0 ? own / 2 : own);
      current += own * admittance ** 2;
      power += own * admittance;
    }
    full.voltage = Math.max(full.voltage, Math.sqrt(square));
    full.peakVoltage = Math.max(full.peakVoltage, peak);
    full.current = Math.max(full.current, Math.sqrt(current));
    full.reactivePower = Math.max(full.reactivePower, Math.sqrt(power));
  });
  const line = Math.sqrt(plant.phases ?? 1);
  const needed =
    line *
    Math.max(
      full.voltage,
      full.peakVoltage / IEEE_18.peakVoltage,
      full.current / IEEE_18.current,
      full.reactivePower / Math.sqrt(IEEE_18.reactivePower),
    );
  const step = 10 ** (Math.floor(Math.log10(needed)) - 1);
  const usual = NAMEPLATE_VOLTAGES.find((each) => each >= needed * (1 - 1e-12) && each < 1.35 * needed);
  const voltage = ratedVoltage ?? usual ?? Number((Math.ceil(needed / step - 1e-9) * step).toPrecision(3));
  const share = (own: number): number => (line * own) / voltage;
  return {
    nameplate: { voltage, reactivePower: omega * nominal * voltage ** 2 },
    duty: {
      voltage: share(full.voltage),
      peakVoltage: share(full.peakVoltage),
      current: share(full.current),
      reactivePower: share(full.reactivePower) ** 2,
    },
  };
}
