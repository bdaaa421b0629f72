import { CpckitError } from "@cpckit/core";
import type { Alternative, Branch, Step, Summary } from "@cpckit/site";
import { connected, elementCount, isMet, totalsOf, trialOf, type Job } from "@cpckit/site/internal";
import { lossy, RECIPES } from "../methods/methods.js";

export function summaryOf(job: Job, branches: readonly Branch[]): Summary {
  return {
    elementCount: elementCount(branches),
    powerFactor: connected(job.site, trialOf(job, branches).stated).powerFactor,
    totalRating: totalsOf(job.site, trialOf(job, branches).stated, branches).totalRating,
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
  if (job.plant.network) return [];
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
