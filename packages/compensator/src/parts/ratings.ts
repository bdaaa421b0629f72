import {
  complex,
  defined,
  magnitude,
  multiply,
  norm,
  scale,
  subtract,
  sum,
  type Complex,
} from "@cpckit/core";
import { synthesize } from "@cpckit/cpc";
import type { Branch, Duty } from "@cpckit/site";
import {
  BranchImpedance,
  branchPowers,
  busOf,
  byStress,
  cornerPeak,
  dutiesOf,
  highestPeaks,
  idealSusceptance,
  ratedStress,
  reactorStressAt,
  resonanceOf,
  SLOWEST_ORDER,
  voltagesAt,
  type BranchDuty,
  type BranchPowers,
  type CapacitorDuty,
  type Case,
  type Shunt,
  type Trial,
} from "@cpckit/site/internal";
import type { Job } from "../job/job.js";
import type { CapacitorRating, RatedBranch, Rating } from "../job/result.js";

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

const rmsOfHarmonics = (harmonics: Harmonics): number => norm(harmonics, ({ value }) => magnitude(value));

/** A part's voltage and current. */
interface Part {
  readonly voltage: Harmonics;
  readonly current: Harmonics;
}

/** The reactor's arm has what the capacitor leaves of the voltage, and its current is what the damping resistor leaves. */
function partsOf(
  branch: BranchImpedance,
  voltages: Harmonics,
): Record<"inductor" | "capacitor", Part> & { readonly damping: number } {
  const rows = voltages.map(({ order, value }) => {
    const current = multiply(value, branch.admittanceAt(order));
    const capacitor = multiply(current, complex(0, -branch.capacitive / (order || SLOWEST_ORDER)));
    const arm = subtract(value, capacitor);
    const reactorCurrent = subtract(current, scale(arm, branch.damping));
    return {
      current,
      capacitor,
      arm,
      reactorCurrent,
      reactor: multiply(reactorCurrent, complex(0, order * branch.inductive)),
    };
  });
  const harmonicsOf = (key: keyof (typeof rows)[number]): Harmonics =>
    voltages.map(({ order }, row) => ({ order, value: rows[row][key] }));
  return {
    inductor: { voltage: harmonicsOf("reactor"), current: harmonicsOf("reactorCurrent") },
    capacitor: { voltage: harmonicsOf("capacitor"), current: harmonicsOf("current") },
    damping: rmsOfHarmonics(harmonicsOf("arm")) ** 2 * branch.damping,
  };
}

const powersAt = (branch: BranchImpedance, voltages: Harmonics): BranchPowers =>
  branchPowers(
    branch,
    voltages.map(({ order }) => order),
    (row) => magnitude(voltages[row].value),
  );

/** The total rating and the losses, for all phases, at the voltages of a case. */
export function bankTotalsOf(
  { site, placement }: Job,
  at: Case,
  branches: readonly Branch[],
): { totalRating: number; losses: number } {
  const voltages = new Map<number, Harmonics>();
  const each = branches.map((branch) => {
    const bus = busOf(site, branch, placement.bus);
    const own = voltages.get(bus) ?? voltagesAt(at, bus);
    voltages.set(bus, own);
    return { phases: site.buses[bus].phases, ...powersAt(new BranchImpedance(branch, bus, site.omega), own) };
  });
  return {
    totalRating: sum(each, ({ phases, inductor, capacitor }) => phases * (inductor + capacitor)),
    losses: sum(each, ({ phases, losses }) => phases * losses),
  };
}

/** What a shunt bears in any scenario. Each proved its own nameplate, and so any higher one. */
export function dutyOf({ inEachScenario }: Trial, id: Shunt["id"]): BranchDuty {
  const duties = inEachScenario.flatMap((each) => dutiesOf(each).get(id) ?? []);
  const capacitors = duties.flatMap(({ capacitor }) => capacitor ?? []);
  const voltage = Math.max(...capacitors.map((each) => each.voltage));
  const highest = (key: "duty" | "bounds"): Duty =>
    byStress((stress) =>
      Math.max(
        ...capacitors.map(
          (each) =>
            (each[key][stress] * ratedStress(stress, each.voltage, 1)) / ratedStress(stress, voltage, 1),
        ),
      ),
    );
  const isUnbounded = capacitors.some((each) => each.isUnbounded);
  return {
    bus: duties[0].bus,
    exposures: duties.flatMap(({ exposures }) => exposures),
    capacitor: capacitors[0] && {
      ...capacitors[0],
      voltage,
      duty: highest("duty"),
      bounds: highest("bounds"),
      isUnbounded,
    },
  };
}

/** A branch with what its parts bear: at nominal values in the case `at`, and at worst. */
export function rateBranch(
  at: Case,
  branch: Branch,
  { bus, exposures, capacitor: borne }: BranchDuty,
): RatedBranch {
  const { omega, buses } = at.point.site;
  const { phases, voltage } = buses[bus];
  const { inductance, capacitance, resistance, dampingResistance } = branch;
  const [own, voltages] = [new BranchImpedance(branch, bus, omega), voltagesAt(at, bus)];
  const [parts, powers] = [partsOf(own, voltages), powersAt(own, voltages)];
  const { nominalInductive, nominalCapacitive } = own;

  function worstOfReactor(stress: "current" | "damping"): number {
    const probes = exposures.map((exposure) => reactorStressAt(exposure, stress));
    const worst = borne?.isUnbounded ? Math.max(...probes.map(cornerPeak)) : highestPeaks([probes])[0].value;
    return worst / (nominalInductive + nominalCapacitive);
  }
  const rate = (part: "inductor" | "capacitor", worst: number): Rating => ({
    voltage: { rms: rmsOfHarmonics(parts[part].voltage), peak: peakOf(parts[part].voltage) },
    current: { rms: rmsOfHarmonics(parts[part].current), worst },
    reactivePower: phases * powers[part],
  });
  const rateCapacitor = ({ voltage, duty, bounds }: CapacitorDuty): CapacitorRating =>
    defined({
      ...rate("capacitor", (duty.current * voltage) / Math.sqrt(phases) / nominalCapacitive),
      deltaCapacitance: phases === 3 && capacitance ? capacitance / 3 : undefined,
      nameplate: { voltage, reactivePower: voltage ** 2 / nominalCapacitive },
      duty,
      dutyBound: Object.values(bounds).every(Number.isFinite) ? bounds : null,
    });

  const capacitor = borne && rateCapacitor(borne);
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
      inductor: inductance ? rate("inductor", sharedCurrent ?? worstOfReactor("current")) : undefined,
      capacitor,
      resistor: dampingResistance
        ? { power: phases * parts.damping, worstPower: phases * worstOfReactor("damping") }
        : undefined,
    }),
  });
}
