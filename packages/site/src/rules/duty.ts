import { formatApart, formatPercent, listed, quote } from "@cpckit/core";
import type { Case, Shunt } from "../cases/case.js";
import { capacitorDutyOf, IEEE_18, ratedStress, type CapacitorDuty } from "../envelope/capacitor-duty.js";
import { cornerOf } from "../envelope/corner.js";
import { isWithin } from "../envelope/proof.js";
import {
  casesWith,
  exposureIn,
  exposuresOf,
  stressAt,
  STRESSES,
  type Exposure,
  type Stress,
} from "../envelope/stress.js";
import { oncePer } from "../model/lazy.js";
import { unproved } from "./checks.js";
import type { Failure } from "./findings.js";
import { CheckGroup, CheckQueue, estimatedOveruse } from "./overuse.js";
import type { Estimate, Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** Where a branch stands in the envelope, and what its capacitor bears there. */
export interface BranchDuty {
  readonly bus: number;
  readonly exposures: readonly Exposure[];
  readonly capacitor?: CapacitorDuty;
}

/** Each shunt that is ever switched in, once. */
const shuntsIn = (cases: readonly Case[]): Shunt[] => [
  ...new Map(cases.flatMap(({ shunts }) => shunts.map((shunt) => [shunt.id, shunt]))).values(),
];

/** By shunt. */
export const dutiesOf = oncePer(({ site, criteria, prover, possible }: Trial) => {
  const cases = possible.map(({ settled }) => settled);
  return new Map(
    shuntsIn(cases).map(({ branch, bus, id }): [Shunt["id"], BranchDuty] => {
      const exposures = exposuresOf(cases, id, criteria.tolerance);
      const capacitor = branch.capacitance
        ? capacitorDutyOf(prover, exposures, site.buses[bus].phases, branch.ratedVoltage)
        : undefined;
      return [id, { bus, exposures, capacitor }];
    }),
  );
});

/** A design's nameplates are chosen to fit it, so only those that are given can be overused. */
function overuse(trial: Trial, { climbs, room }: Estimate, enough: number): number {
  const { site, possible } = trial;
  if (!possible.some(({ shunts }) => shunts.some(({ branch }) => branch.ratedVoltage))) return 0;
  let most = 0;
  for (const {
    branch: { ratedVoltage, capacitance },
    bus,
    id,
  } of shuntsIn(possible)) {
    if (!ratedVoltage || !capacitance || most > enough) continue;
    const queueOf = (at: Case): CheckQueue => {
      const exposure = exposureIn(trial.positionIn(at), id);
      const allowances = STRESSES.map((stress) => ({
        measure: stressAt(exposure, stress).measure,
        limit: IEEE_18[stress] * ratedStress(stress, ratedVoltage, site.buses[bus].phases),
      }));
      return new CheckQueue([new CheckGroup(allowances)]);
    };
    most = Math.max(
      most,
      estimatedOveruse(trial, casesWith(possible, id), queueOf, { climbs, room: 2 * room }, enough),
    );
  }
  return most;
}

const NAMES: Record<Stress, string> = {
  voltage: "rms voltage",
  peakVoltage: "peak voltage",
  current: "current",
  reactivePower: "reactive power",
};

const show = (value: number, more: number): string => formatPercent(value, 3 + more);

function dutyFailures(name: string, { duty, bounds, peaks, isUnbounded }: CapacitorDuty): Failure[] {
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

function nameOf({ id, isStaged }: Shunt): string {
  if (typeof id === "string") return `The old bank ${quote(id)}`;
  return isStaged ? "Each stage's capacitor" : `C${id + 1}`;
}

export const duty: Rule = {
  rank: "safety",
  overuse,
  failures: (trial) =>
    shuntsIn(trial.possible).flatMap((shunt) => {
      const capacitor = dutiesOf(trial).get(shunt.id)?.capacitor;
      return capacitor ? dutyFailures(nameOf(shunt), capacitor) : [];
    }),
};
