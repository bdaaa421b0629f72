import { check, defined, norm, type Check, type Warning } from "@cpckit/core";
import { Case } from "./cases/case.js";
import type { Equipment, Tolerance } from "./cases/equipment.js";
import type { TransformerLoading } from "./cases/transformers.js";
import { oldBanks } from "./equipment/old-banks.js";
import { Stages } from "./equipment/staged-bank.js";
import { Effort } from "./model/effort.js";
import { siteOf } from "./model/read-plant.js";
import { METER_BUS, type Site } from "./model/site.js";
import { drawnSize } from "./model/spectra.js";
import { detunedBranch } from "./plant/branch.js";
import { checkSuppliedPlant } from "./plant/checks.js";
import { NORMAL } from "./plant/names.js";
import type { Plant } from "./plant/plant.js";
import { criteriaOf, type Criteria } from "./rules/criteria.js";
import type { Failure, Limits } from "./rules/findings.js";
import { aGoal, aTolerance, requirementsOf, type Goal } from "./rules/goal.js";
import { ownLeadingShare } from "./rules/leading.js";
import { scenarioStateOf, siteWarningsOf, type ScenarioState } from "./rules/site-warnings.js";
import { loadingsOf } from "./rules/transformers.js";
import { Trial } from "./rules/trial.js";
import { failuresOf, isMetIn, limitsOf } from "./rules/verdict.js";

export interface AssessmentOptions {
  readonly goal?: Goal;
  /** Of the old banks. By default −5 and +10 % for capacitors, and ±3 % for reactors. */
  readonly tolerance?: Partial<Tolerance>;
  /** The goal is the displacement power factor at every load, as it is for an automatic bank. By default it is for a profile. */
  readonly isByDisplacement?: boolean;
  /** Gets the share of the work that is done. */
  readonly onProgress?: (done: number) => void;
}

export interface AssessedScenario extends ScenarioState {
  readonly name: string;
  /** With a goal. */
  readonly met?: boolean;
}

/** A site as it stands, with its old banks and nothing new. */
export interface Assessment {
  /** With a goal. */
  readonly met?: boolean;
  readonly failures?: readonly Failure[];
  readonly limits?: Limits;
  /** At the highest load, in the order in which they are given. */
  readonly transformers: readonly TransformerLoading[];
  /** For one bus of three phases: three times the root sum of squares of the load's multiples of three, in A. */
  readonly neutralCurrent?: number;
  /** The share of the time in which the site leads beyond the goal's bound, if it ever does. */
  readonly leadingShare?: number;
  /** The first is `normal`, the site as it is stated. */
  readonly scenarios: readonly AssessedScenario[];
  readonly warnings: readonly Warning[];
}

const someOptions = check.options({
  goal: aGoal,
  tolerance: aTolerance,
  isByDisplacement: check.flag,
  onProgress: check.callback,
} satisfies Record<keyof AssessmentOptions, Check>);

function neutralCurrentOf(site: Site): number | undefined {
  if (site.phases !== 3 || site.isNetwork || site.wires === 3) return undefined;
  return 3 * norm(site.orders, (order) => (order > 0 && order % 3 === 0 ? drawnSize(site, order) : 0));
}

/** A controller without any stage to switch, which has the goal judged as a controller meets it. */
function withoutStages(criteria: Criteria): Equipment {
  const { omega, buses } = criteria.site;
  const plain = detunedBranch(buses[METER_BUS].voltage ** -2, 0, omega);
  const { control } = new Stages(criteria, plain, METER_BUS).bankOf([]);
  // No message is to speak of its stages.
  const unstaged = ({ point, shunts }: Case): Case => new Case(point, shunts);
  return {
    shunts: [],
    control(before, beside) {
      const own = control?.(before, beside) ?? before;
      return {
        ...before,
        steady: () => own.steady().map(unstaged),
        uncontrolled: () => own.uncontrolled().map(unstaged),
        regulation: own.regulation,
      };
    },
  };
}

/** Puts a site through the verdict with no new equipment, and says how hard its transformers and generators work. */
export function assessSite(plant: Plant, options: AssessmentOptions = {}): Assessment {
  checkSuppliedPlant(plant);
  someOptions(options, "");
  const { isByDisplacement = plant.profile !== undefined, onProgress } = options;
  const site = siteOf(plant, new Effort(onProgress));
  const criteria = criteriaOf(site, requirementsOf(options));
  const { goal } = criteria;
  const controller = isByDisplacement && goal?.powerFactor ? [withoutStages(criteria)] : [];
  const trial = new Trial(criteria, { equipment: [...controller, oldBanks(site)], blockedIn: [] });
  const failures = goal && failuresOf(trial);
  return defined({
    met: failures && failures.length === 0,
    failures,
    limits: limitsOf(trial),
    transformers: loadingsOf(trial),
    neutralCurrent: neutralCurrentOf(site),
    leadingShare: ownLeadingShare(trial),
    scenarios: trial.inEachScenario.map((each) =>
      defined({ name: each.scenario?.name ?? NORMAL, met: goal && isMetIn(each), ...scenarioStateOf(each) }),
    ),
    warnings: siteWarningsOf(trial),
  });
}
