import type { Assessment, Compensation, Offer } from "@cpckit/compensator";
import { CpckitError, worded, type Warning } from "@cpckit/core";
import type { ReadStudy } from "./read.js";
import { KEYS } from "./schema/study.js";
import { inKeys, keyFor, StudyError } from "./wording.js";

/** A library's error as the study's user must see it: an option at fault becomes a key and its line, or a flag. */
export function inStudyTerms({ fault, options: { wording } }: ReadStudy, error: unknown): unknown {
  if (!(error instanceof CpckitError) || error instanceof StudyError) return error;
  const path = error.option === undefined ? [] : keyFor(error.option).split(".");
  if (KEYS.has(path[0])) return fault(path, error.phrase);
  const subject = error.option === undefined ? undefined : wording?.({ option: error.option });
  return new StudyError(error.phrase, error, wording, subject);
}

/** A result whose warnings, failures and advice name the study's keys, or whatever the front end has for them. */
export function reworded<
  Result extends Pick<Compensation, "warnings" | "goal"> & {
    readonly offers?: readonly Offer[];
    readonly assessment?: Assessment;
  },
>({ options }: ReadStudy, result: Result): Result {
  function reword<Each extends Warning>(warning: Each): Each {
    const phrase = warning.phrase && inKeys(warning.phrase);
    return phrase ? { ...warning, message: worded(phrase, options.wording), phrase } : warning;
  }
  const remedies = result.goal?.remedies.map(reword) ?? [];
  const advice = remedies.map(({ message }) => message);
  const goal = result.goal && {
    ...result.goal,
    failures: result.goal.failures.map(reword),
    remedies,
    advice,
  };
  const offers = result.offers?.map((offer) => ({
    ...offer,
    failures: offer.failures.map(reword),
    remedies: offer.remedies.map(reword),
  }));
  return {
    ...result,
    ...(goal && { goal }),
    ...(offers && { offers }),
    ...(result.assessment?.failures && {
      assessment: { ...result.assessment, failures: result.assessment.failures.map(reword) },
    }),
    warnings: result.warnings.map(reword),
  };
}
