import { CpckitError } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import { connected, elementCount, isMet } from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import type { Job } from "../job/job.js";
import type { Alternative, Step, Summary } from "../job/result.js";
import { bankTotalsOf } from "../parts/ratings.js";
import { lossy, RECIPES } from "../sizing/methods.js";

export function summaryOf(job: Job, branches: readonly Branch[]): Summary {
  return {
    elementCount: elementCount(branches),
    powerFactor: connected(trialOf(job, branches).stated).powerFactor,
    totalRating: bankTotalsOf(job, trialOf(job, branches).stated, branches).totalRating,
  };
}

export function stepsOf(job: Job, designs: readonly (readonly Branch[])[]): Step[] {
  // Further elements often buy nothing, and the design is then the same one.
  const summaries = new Map(
    [...new Set(designs)].map((design) => [
      design,
      { ...summaryOf(job, design), ...(job.settings.goal && { meetsGoal: isMet(trialOf(job, design)) }) },
    ]),
  );
  return designs.flatMap((design, maxElements) => {
    const summary = summaries.get(design);
    return summary ? { maxElements, ...summary } : [];
  });
}

/** The recipes that have a solution, and then the design of `best`. */
export function alternativesTo(job: Job, best: readonly Branch[]): Alternative[] {
  if (job.site.isNetwork) return [];
  const others = (["budeanu", "iliovici", "series-lc", "full"] as const).flatMap((method) => {
    try {
      return { method, ...summaryOf(job, lossy(job, RECIPES[method](job))) };
    } catch (error) {
      if (error instanceof CpckitError) return [];
      throw error;
    }
  });
  return [...others, { method: "best", ...summaryOf(job, best) }];
}
