import {
  designCompensator,
  type Assessment,
  type Bill,
  type Compensation,
  type Compensator,
  type Method,
  type Offer,
  type ProfileOutcome,
} from "@cpckit/compensator";
import { defined, option, say, sum } from "@cpckit/core";
import type { ProfileSummary } from "@cpckit/report";
import { analysisOf, type Analysis } from "./analysis.js";
import { assessmentOf } from "./assessment.js";
import { billingOf } from "./billing.js";
import { branchFormulas, elementsOf, type BranchFormula } from "./formulas/branches.js";
import { inLatex } from "./formulas/latex.js";
import { asksFormulas, derivationOf, refuseLoneLatex, type Derivation } from "./formulas/derivation.js";
import { methodOf } from "./method.js";
import { offersOf } from "./offers.js";
import { bankOf } from "./plant/bank.js";
import { kindOf } from "./plant/kind.js";
import { busWarnings, unbalanceWarnings } from "./plant/warnings.js";
import type { Load } from "./plant/types.js";
import type { Progress } from "./progress.js";
import { goalOf } from "./study/goal.js";
import type { ReadStudy } from "./study/read.js";
import { defaultsOf, reactorQOf } from "./study/versions.js";
import { unusedKeys } from "./study/unused.js";

export interface DesignedCompensator extends Compensator {
  /** With `symbolic` or `keep`, a formula for each branch. */
  readonly formula?: readonly BranchFormula[];
  readonly latex?: readonly BranchFormula[];
  /** With `pricePerKvar`. */
  readonly price?: number;
}

/** What `cpckit compensate --json` prints. */
export interface Design extends Compensation, Partial<Derivation> {
  readonly before: Omit<Analysis, "warnings">;
  readonly compensator: DesignedCompensator;
  /** For an automatic bank: what it does, and what `analyze` says of a meter's profile. */
  readonly profile?: ProfileOutcome & Partial<ProfileSummary>;
  /** With a tariff. */
  readonly bill?: Bill;
  readonly offers?: readonly Offer[];
  /** With a source impedance: the site as it stands. */
  readonly assessment?: Assessment;
}

/** The methods that can size a bank for its tolerances. */
const ROBUST: readonly Method[] = ["best", "detuned", "automatic", "balancing"];

export function designFor(study: ReadStudy, load: Load, progress: Progress): Design {
  refuseLoneLatex(study);
  if (load.bills && !load.bills.demands)
    throw study.fault(
      ["load", "profile"],
      say`A month's energies can't size a bank, since they don't show its highest load. Add a column of the highest demand in kW, or give ${option("load.demand")}: that column, or a power.`,
    );
  const { symbolic: _, keep, latex, pricePerKvar, ...given } = study.compensator ?? {};
  const billing = billingOf(study, load);
  const { offers, warnings: ofOffers } = offersOf(study, load.shuntPlant ?? load.plant, billing, progress);
  const branches = bankOf(study, load.plant);
  const { method, fallback } = methodOf(study, load);
  const isRobust =
    defaultsOf(study).robust && study.goal?.powerFactor !== undefined && ROBUST.includes(method ?? "best");
  const result = designCompensator(method === "active" ? load.plant : (load.shuntPlant ?? load.plant), {
    ...given,
    method,
    fallback,
    robust: given.robust ?? isRobust,
    reactorQ: reactorQOf(study),
    branches,
    goal: goalOf(study),
    onProgress: progress.during(study, 0.9).options.onProgress,
  });
  const { assessment, warnings: ofAssessment } = assessmentOf(progress.during(study, 0.5), load);
  const output = sum(result.compensator.branches, (branch) => Math.abs(branch.output));
  const price =
    pricePerKvar === undefined || method === "active" ? undefined : (pricePerKvar * output) / 1000;
  const bill = billing.billOf(result, price);
  const circumstances = {
    kind: kindOf(study),
    isBilled: bill !== undefined,
    isMonthly: load.bills !== undefined,
  };
  const derived = asksFormulas(study)
    ? derivationOf(progress.during(study, 1), load, elementsOf(study, load.plant, result.compensator))
    : undefined;
  const formula = derived && branchFormulas(derived, result.compensator, keep);
  const caused = [
    ...unbalanceWarnings(result.after, "With the compensator, the voltage's unbalance is"),
    ...busWarnings(load.plant, result.after, " with the bank"),
  ].filter(({ code }) => !load.warnings.some((known) => known.code === code));
  return {
    ...result,
    before: analysisOf(load),
    ...(assessment && { assessment }),
    ...(derived && { derivation: derived.derivation, symbols: derived.symbols }),
    ...(result.profile && {
      profile: defined({ ...load.profile, ...result.profile, yearlySaving: bill?.yearlySaving }),
    }),
    ...(bill && { bill }),
    ...(study.offers && { offers }),
    compensator: {
      ...result.compensator,
      ...(price !== undefined && { price }),
      ...(formula && { formula }),
      ...(formula && latex && { latex: formula.map(inLatex) }),
    },
    warnings: [
      ...load.warnings,
      ...caused,
      ...unusedKeys(study, result.compensator, circumstances),
      ...billing.warnings,
      ...ofOffers,
      ...ofAssessment,
      ...result.warnings,
      ...(derived?.warnings ?? []),
    ],
  };
}
