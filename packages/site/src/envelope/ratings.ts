import { complex, defined, magnitude, multiply, norm, sum, type Complex } from "@cpckit/core";
import { synthesize } from "@cpckit/cpc";
import {
  branchResponse,
  idealSusceptance,
  resonanceOf,
  type Branch,
  type BranchResponse,
} from "../model/branch.js";
import type { Case } from "../model/case.js";
import { voltagesAt } from "../model/nominal.js";
import { omegaOf } from "../model/plant.js";
import { BranchImpedance } from "../model/reactances.js";
import type { CapacitorRating, Duty, RatedBranch, Rating } from "../model/result.js";
import { busOf, type Site } from "../model/site.js";
import { cornerPeak, highestPeaks } from "./estimate.js";
import { byStress, ratedStress, type CapacitorDuty } from "./nameplate.js";
import { reactorStressAt, type Seat } from "./stress.js";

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

/** A part's voltage and current. */
interface Part {
  readonly voltage: Harmonics;
  readonly current: Harmonics;
}

function partsOf(
  branch: Branch,
  voltages: Harmonics,
  omega: number,
): Record<"inductor" | "capacitor", Part> & { readonly damping: number } {
  const responses = voltages.map(({ order }) => branchResponse(branch, order * omega));
  const harmonicsOf = (key: keyof BranchResponse): Harmonics =>
    voltages.map(({ order, value }, row) => ({ order, value: multiply(value, responses[row][key]) }));
  const reactorCurrent = harmonicsOf("reactorCurrent");
  const reactorVoltage = reactorCurrent.map(({ order, value }) => ({
    order,
    value: multiply(value, complex(0, order * omega * (branch.inductance ?? 0))),
  }));
  return {
    inductor: { voltage: reactorVoltage, current: reactorCurrent },
    capacitor: { voltage: harmonicsOf("capacitorVoltage"), current: harmonicsOf("current") },
    damping: rmsOf(harmonicsOf("armVoltage")) ** 2 / (branch.dampingResistance ?? Infinity),
  };
}

const reactivePowerOf = ({ voltage, current }: Part): number =>
  rmsOf(withoutDc(voltage)) * rmsOf(withoutDc(current));

/** The total rating and the losses, for all phases, at the voltages of a case. */
export function totalsOf(
  site: Site,
  at: Case,
  branches: readonly Branch[],
): { totalRating: number; losses: number } {
  const voltages = new Map<number, Harmonics>();
  const each = branches.map((branch) => {
    const bus = busOf(site, branch);
    voltages.set(bus, voltages.get(bus) ?? voltagesAt(site, at, bus));
    const { inductor, capacitor, damping } = partsOf(branch, voltages.get(bus) ?? [], omegaOf(site.plant));
    return {
      phases: site.buses[bus].phases,
      rating: reactivePowerOf(inductor) + reactivePowerOf(capacitor),
      losses: (branch.resistance ?? 0) * rmsOf(inductor.current) ** 2 + damping,
    };
  });
  return {
    totalRating: sum(each, ({ phases, rating }) => phases * rating),
    losses: sum(each, ({ phases, losses }) => phases * losses),
  };
}

/** Where a branch stands in the envelope, and what its capacitor bears there. */
export interface Service {
  readonly bus: number;
  readonly seats: readonly Seat[];
  readonly burden?: CapacitorDuty;
}

/** One branch's service in several scenarios. Each proved its own nameplate, and so any higher one. */
export function joined(services: readonly Service[]): Service {
  const burdens = services.flatMap(({ burden }) => burden ?? []);
  const voltage = Math.max(...burdens.map((burden) => burden.voltage));
  const highest = (key: "duty" | "bounds"): Duty =>
    byStress((stress) =>
      Math.max(
        ...burdens.map(
          (each) =>
            (each[key][stress] * ratedStress(stress, each.voltage, 1)) / ratedStress(stress, voltage, 1),
        ),
      ),
    );
  const isUnbounded = burdens.some((burden) => burden.isUnbounded);
  return {
    bus: services[0].bus,
    seats: services.flatMap(({ seats }) => seats),
    burden: burdens[0] && {
      ...burdens[0],
      voltage,
      duty: highest("duty"),
      bounds: highest("bounds"),
      isUnbounded,
    },
  };
}

/** A branch with what its parts bear: at nominal values in the case `at`, and at worst in its `service`. */
export function rateBranch(
  site: Site,
  at: Case,
  branch: Branch,
  { bus, seats, burden }: Service,
): RatedBranch {
  const omega = omegaOf(site.plant);
  const { phases, voltage } = site.buses[bus];
  const { inductance, capacitance, resistance, dampingResistance } = branch;
  const parts = partsOf(branch, voltagesAt(site, at, bus), omega);
  const { nominalInductive, nominalCapacitive } = new BranchImpedance(branch, bus, omega);

  function worstOfReactor(stress: "current" | "damping"): number {
    const probes = seats.map((seat) => reactorStressAt(seat, stress));
    const worst = burden?.isUnbounded ? Math.max(...probes.map(cornerPeak)) : highestPeaks([probes])[0].value;
    return worst / (nominalInductive + nominalCapacitive);
  }
  const rate = (part: Part, worst: number): Rating => ({
    voltage: { rms: rmsOf(part.voltage), peak: peakOf(part.voltage) },
    current: { rms: rmsOf(part.current), worst },
    reactivePower: phases * reactivePowerOf(part),
  });
  const rateCapacitor = ({ voltage, duty, bounds }: CapacitorDuty): CapacitorRating =>
    defined({
      ...rate(parts.capacitor, (duty.current * voltage) / Math.sqrt(phases) / nominalCapacitive),
      deltaCapacitance: phases === 3 && capacitance ? capacitance / 3 : undefined,
      nameplate: { voltage, reactivePower: voltage ** 2 / nominalCapacitive },
      duty,
      dutyBound: Object.values(bounds).every(Number.isFinite) ? bounds : null,
    });

  const capacitor = burden && rateCapacitor(burden);
  const sharedCurrent = dampingResistance ? undefined : capacitor?.current.worst;
  const resonance = resonanceOf(branch);
  return defined({
    between: branch.between,
    inductance: inductance || undefined,
    capacitance: capacitance || undefined,
    resistance: resistance || undefined,
    dampingResistance,
    resonance: resonance / (2 * Math.PI) || undefined,
    detuning: resonance ? (omega / resonance) ** 2 : undefined,
    output: idealSusceptance(branch, omega) * voltage ** 2,
    ratings: defined({
      inductor: inductance ? rate(parts.inductor, sharedCurrent ?? worstOfReactor("current")) : undefined,
      capacitor,
      resistor: dampingResistance
        ? { power: phases * parts.damping, worstPower: phases * worstOfReactor("damping") }
        : undefined,
    }),
  });
}
