import type { Branch, Failure } from "@cpckit/site";
import type { BankTrial } from "../job/bank.js";
import type { Job } from "../job/job.js";
import type { Compensation } from "../job/result.js";

/** What is known of a design before it is explained. */
export interface Findings extends Omit<Compensation, "goal" | "warnings"> {
  readonly job: Job;
  readonly trial: BankTrial;
  /** Those that are in at the load as it is stated. Stages count as one. */
  readonly branches: readonly Branch[];
  readonly failures: readonly Failure[];
  /** The design before it was rounded to preferred values. */
  readonly exact?: readonly Branch[];
  /** The supply's voltage is over a limit before anything is connected. */
  readonly isSupplyAtFault: boolean;
  /** Advice has had as much work as the design, and tries no further bank. */
  isAdviceSpent(): boolean;
}

export const factor = (value: number | null): string => (value ?? 0).toFixed(3);
export const size = (value: number | null): number => Math.abs(value ?? 0);
export const fails = ({ failures }: Findings, ...codes: Failure["code"][]): boolean =>
  failures.some(({ code }) => codes.includes(code));

/** It is the same in all lines, and always in. */
export const isFixed = ({ job, trial: { bank } }: Findings): boolean =>
  !bank.stages &&
  !bank.cancels &&
  job.settings.method !== "balancing" &&
  !bank.branches.some(({ between }) => between);
