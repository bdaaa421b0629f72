import { formatApart, formatPercent, listed, quote } from "@cpckit/core";
import { cornerOf } from "../envelope/corner.js";
import { capacitorDutyOf, IEEE_18, ratedStress, type CapacitorDuty } from "../envelope/nameplate.js";
import { isWithin } from "../envelope/proof.js";
import type { Service } from "../envelope/ratings.js";
import { seatIn, seatsOf, stressAt, STRESSES, type Stress } from "../envelope/stress.js";
import { oldMembersOf, type Case, type Shunt } from "../model/case.js";
import type { Failure } from "../model/result.js";
import { busOf } from "../model/site.js";
import { CheckGroup, estimatedOveruse, unproved } from "./checks.js";
import type { Estimate, Rule } from "./rule.js";
import { once, type Trial } from "./trial.js";

/** The new bank's branches, of which stages count as one, and the old banks that stay. */
function unitsOf({ site, bank }: Trial): Pick<Shunt, "branch" | "bus" | "unit">[] {
  const own = bank.stages ? bank.branches.slice(0, 1) : bank.branches;
  return [
    ...own.map((branch, unit) => ({ branch, unit, bus: busOf(site, branch) })),
    ...oldMembersOf(site)[0],
  ];
}

/** By unit that is ever switched in: where it serves, and what its capacitor bears. */
export const servicesOf = once((trial) => {
  const { site, job, prover } = trial;
  const cases = trial.settled(trial.cases.possible);
  const services = new Map<Shunt["unit"], Service>();
  for (const { branch, bus, unit } of unitsOf(trial)) {
    const seats = seatsOf(site, cases, unit, job.settings.tolerance);
    if (seats.length === 0) continue;
    const burden = branch.capacitance
      ? capacitorDutyOf(prover, seats, site.buses[bus].phases, branch.ratedVoltage)
      : undefined;
    services.set(unit, { bus, seats, burden });
  }
  return services;
});

/** A design's nameplates are chosen to fit it, so only those that are given can be overused. */
function overuse(trial: Trial, estimate: Estimate, enough: number): number {
  const { site, bank } = trial;
  if (!site.plant.existing?.length && !bank.branches[0]?.ratedVoltage) return 0;
  const groupsOf = (at: Case): CheckGroup[] =>
    at.members.flatMap(({ branch: { ratedVoltage, capacitance }, bus, unit }) => {
      if (!ratedVoltage || !capacitance) return [];
      const limitOf = (stress: Stress): number =>
        IEEE_18[stress] * ratedStress(stress, ratedVoltage, site.buses[bus].phases);
      const seat = seatIn(trial.positionIn(at), unit);
      return new CheckGroup(
        STRESSES.map((stress) => ({ measure: stressAt(seat, stress).measure, limit: limitOf(stress) })),
      );
    });
  return estimatedOveruse(
    trial,
    trial.cases.possible,
    groupsOf,
    { ...estimate, room: 2 * estimate.room },
    enough,
  );
}

const NAMES: Record<Stress, string> = {
  voltage: "rms voltage",
  peakVoltage: "peak voltage",
  current: "current",
  reactivePower: "reactive power",
};

const show = (value: number, more: number): string => formatPercent(value, 3 + more);

function failuresOf(name: string, { duty, bounds, peaks, isUnbounded }: CapacitorDuty): Failure[] {
  const code = "capacitor-overload";
  const over = (shares: typeof duty): Stress[] =>
    STRESSES.filter((stress) => !isWithin(shares[stress], IEEE_18[stress])).sort(
      (a, b) => shares[b] / IEEE_18[b] - shares[a] / IEEE_18[a],
    );
  const [worst] = isUnbounded ? (["current"] as const) : [...over(duty), ...over(bounds)];
  if (!worst) return [];
  const corner = cornerOf(peaks[worst], true);
  if (isUnbounded) {
    const message = `${name} can come into resonance with a harmonic, and no loss limits its current (${corner.description}). Its ratings leave that out.`;
    return [{ code, message, corner }];
  }
  if (over(duty).length === 0) {
    const figures = {
      value: duty[worst],
      bound: bounds[worst] < Infinity ? bounds[worst] : null,
      limit: IEEE_18[worst],
    };
    return [
      {
        ...unproved(`${name}: its ${NAMES[worst]}, as a share of the nameplate's,`, figures, show),
        corner,
      },
    ];
  }
  const shares = over(duty).map(
    (stress) => `${formatApart(duty[stress], IEEE_18[stress], show)[0]} of its ${NAMES[stress]}`,
  );
  return [
    {
      code,
      message: `${name} bears ${listed(shares)}, more than IEEE 18 allows (${corner.description}).`,
      corner,
    },
  ];
}

function nameOf({ bank }: Trial, unit: Shunt["unit"]): string {
  if (typeof unit === "string") return `The old bank ${quote(unit)}`;
  return bank.stages ? "Each stage's capacitor" : `C${unit + 1}`;
}

export const duty: Rule = {
  rank: "safety",
  overuse,
  failures: (trial) =>
    [...servicesOf(trial)].flatMap(([unit, { burden }]) =>
      burden ? failuresOf(nameOf(trial, unit), burden) : [],
    ),
};
