// What a site asks of a controller, as its meter sees it.
import { complex, sum, type Complex } from "@cpckit/core";
import { idealSusceptance, scaled, type Branch } from "./branch.js";
import { caseOf, oldMembersOf, type Case, type Shunt } from "./case.js";
import { demandOf, tangentOf, type Aims, type Demand, type Scaling } from "./controller.js";
import { meterOf, settledIfCarried } from "./flow.js";
import { heaviestBy, type Use } from "./levels.js";
import { fundamentalAdmittance, lineVoltage, omegaOf, type LoadProfile, type Scenario } from "./plant.js";
import { ON, type OperatingPoint, type Site } from "./site.js";

/** In var, at its bus's nominal voltage. */
export const outputOf = ({ plant, buses }: Site, { branch, bus }: Pick<Shunt, "branch" | "bus">): number =>
  idealSusceptance(branch, omegaOf(plant)) * buses[bus].voltage ** 2;

/** A site with stages like `stage`, beside some of its old banks. */
export interface Staging {
  readonly site: Site;
  readonly stage: Branch | undefined;
  readonly old: readonly Shunt[];
}

/** Stages of one detuning that make up `output` are one branch. */
export function stagedCase({ site, stage, old }: Staging, point: OperatingPoint, output: number): Case {
  if (output === 0 || !stage) return caseOf(point, old, 0);
  const branch = scaled(stage, output / outputOf(site, { branch: stage, bus: site.bankBus }));
  const { ratedVoltage } = stage;
  return caseOf(
    point,
    [
      { branch: ratedVoltage ? { ...branch, ratedVoltage } : branch, bus: site.bankBus, unit: 0, label: "" },
      ...old,
    ],
    output,
  );
}

/** More var than any bank has. Stages on a bus that is cut off, or far too weak for them, need that. */
export const OUT_OF_REACH = 1e15;

/** The output at which the meter shows Q = slope·|P|, by the secant method. It is negative if the meter is past that. */
export function outputForSlope(staging: Staging, point: OperatingPoint, slope: number): number {
  const missAt = (output: number): number => {
    const at = settledIfCarried(staging.site, stagedCase(staging, point, output));
    if (!at && output > 0) return NaN;
    const { power } = meterOf(staging.site, at ?? stagedCase(staging, point, 0), staging.site.bankBus);
    return power.im - slope * Math.abs(power.re);
  };
  let [last, lastMiss] = [0, missAt(0)];
  let output = lastMiss;
  for (let round = 0; round < 20 && output > 0 && staging.stage; round++) {
    const miss = missAt(output);
    if (!((miss - lastMiss) / (output - last) < -0.01)) return OUT_OF_REACH;
    [last, lastMiss, output] = [output, miss, output - (miss * (output - last)) / (miss - lastMiss)];
    if (Math.abs(output - last) < 1e-10 * output) break;
  }
  return output;
}

/** The loads that a controller meets, each a row of the demand. */
export interface Loading extends Demand {
  /** What a meter's profile adds to the controller's settings. */
  readonly settings: Scaling;
  /** The demand of the load as it is stated. */
  readonly stated: Demand;
  /** P + jQ at the meter. */
  powerAt(row: number, output: number): Complex;
  /** Each of the outputs, with the heaviest load that has it. */
  usesOf(outputs: Float64Array): Use[];
}

const TENTHS = Array.from({ length: 10 }, (_, at) => (at + 1) / 10);

/** A fundamental's P + jQ at the nominal voltage, less what old banks give. */
function nominalPower({ site, old }: Staging, { plant }: OperatingPoint, factor = 1): Complex {
  const [{ re, im }, square] = [fundamentalAdmittance(plant), lineVoltage(site.plant) ** 2];
  return complex(re * square, -im * square - factor * sum(old, (member) => outputOf(site, member)));
}

/** Without meter data, a load stands for itself at some shares. On one bus, loads and stages sag alike unless the loads hold their power. */
function ofShares(staging: Staging, aims: Aims, shares: readonly number[], scenario?: Scenario): Loading {
  const { site } = staging;
  const points = shares.map((share) => site.pointAt({ share }, scenario));
  const isSolved = site.plant.network !== undefined || points[0].needsFlow;
  const outputsAt = (slope: number): Float64Array =>
    Float64Array.from(points, (point) => {
      if (isSolved) return outputForSlope(staging, point, slope);
      const { re, im } = nominalPower(staging, point);
      return im - slope * Math.abs(re);
    });
  const [needed, allowed] = [
    outputsAt(tangentOf(aims.powerFactor)),
    outputsAt(-tangentOf(aims.leadingPowerFactor)),
  ];
  return {
    needed,
    allowed,
    settings: {},
    stated: { needed: needed.slice(-1), allowed: allowed.slice(-1) },
    powerAt(row, output) {
      if (isSolved) return meterOf(site, stagedCase(staging, points[row], output), site.bankBus).power;
      const { re, im } = nominalPower(staging, points[row]);
      return complex(re, im - output);
    },
    usesOf: (outputs) =>
      shares.flatMap((share, row) =>
        outputs.lastIndexOf(outputs[row]) === row ? { level: { share }, output: outputs[row] } : [],
      ),
  };
}

/** The profile is what the meter sees with all old banks in. One factor, that of the highest load, serves all its intervals. */
function ofProfile(staging: Staging, aims: Aims, profile: LoadProfile): Loading {
  const { site, old } = staging;
  const point = site.pointAt(ON);
  const needed = point.needsFlow ? outputForSlope(staging, point, tangentOf(aims.powerFactor)) : 0;
  const wanted = needed > 0 && needed < OUT_OF_REACH ? needed : 0;
  const factor = point.needsFlow
    ? meterOf(site, stagedCase(staging, point, wanted), site.bankBus).voltageSquare
    : 1;
  const [all, kept] = [oldMembersOf({ ...site, retire: [] })[0], old].map((members) =>
    sum(members, (each) => outputOf(site, each)),
  );
  const settings = {
    ...(factor !== 1 && { outputFactor: factor }),
    ...(all !== kept && { retiredOutput: all - kept }),
  };
  const peak = nominalPower(staging, point, factor);
  const alone =
    all === 0
      ? profile
      : { ...profile, reactive: Float64Array.from(profile.reactive, (each) => each + factor * all) };
  return {
    ...demandOf(profile, { ...aims, ...settings }),
    settings,
    stated: demandOf({ active: [peak.re], reactive: [peak.im] }, { ...aims, outputFactor: factor }),
    powerAt: (row, output) =>
      complex(profile.active[row], profile.reactive[row] + factor * (all - kept - output)),
    usesOf: (outputs) => heaviestBy(alone, (row) => outputs[row]),
  };
}

const known = new WeakMap<OperatingPoint, Map<string, Loading>>();

export function loadingOf(staging: Staging, aims: Aims, scenario?: Scenario): Loading {
  const { site, stage, old } = staging;
  const { plant, bankBus } = site;
  const point = site.pointAt(ON, scenario);
  const {
    inductance = 0,
    capacitance = 0,
    resistance = 0,
  } = (point.needsFlow || plant.network) && stage ? stage : {};
  const kind = [inductance * capacitance, resistance * capacitance].map((each) => each.toPrecision(9));
  const key = JSON.stringify([
    kind,
    bankBus,
    old.map(({ unit }) => unit),
    aims.powerFactor,
    aims.leadingPowerFactor,
  ]);
  const own = known.get(point) ?? new Map<string, Loading>();
  const loading =
    own.get(key) ??
    (plant.profile && !scenario
      ? ofProfile(staging, aims, plant.profile)
      : ofShares(staging, aims, scenario ? [1] : TENTHS, scenario));
  known.set(point, own.set(key, loading));
  return loading;
}
