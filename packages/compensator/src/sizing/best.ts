import { CpckitError, option, say } from "@cpckit/core";
import { needsNothing, type Job } from "../job/job.js";
import { designsOnStiffSupply, highestScore, scoredBy } from "../synthesis/best.js";
import type { Search } from "../synthesis/search-result.js";
import { designForGoal } from "./lowest-price.js";
import { searchToOrder } from "./to-order.js";
import { isPromising } from "./weighing.js";

export const MOST_ELEMENTS_TO_ORDER = 8;

export function designBest(job: Job): Search {
  const { site, settings } = job;
  if (needsNothing(job)) return { branches: [], steps: [[]] };
  const isLinear = site.isStiff && !settings.goal && !settings.robust && settings.reactorQ === undefined;
  if (isLinear) return highestScore(job, designsOnStiffSupply(job));
  if (settings.maxElements > MOST_ELEMENTS_TO_ORDER) {
    throw new CpckitError(
      say`With a source impedance, losses, a goal or ${option("robust", "true")}, the search takes up to ${MOST_ELEMENTS_TO_ORDER} elements. Lower ${option("maxElements")}.`,
    );
  }
  if (settings.goal) return designForGoal(job);
  const allowed = searchToOrder(job, { isPooled: true }).filter((branches) => isPromising(job, branches, 0));
  return highestScore(
    job,
    [[], ...allowed].map((branches) => scoredBy(job, branches)),
  );
}
