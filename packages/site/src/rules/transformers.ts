import { formatApart, formatPercent, quote } from "@cpckit/core";
import type { Case } from "../cases/case.js";
import {
  shareOfRated,
  transformerLoadings,
  transformersIn,
  type TransformerLoading,
} from "../cases/transformers.js";
import { caseToday } from "../equipment/old-banks.js";
import { oncePer, oncePerPair } from "../model/lazy.js";
import { ON } from "../model/load-levels.js";
import type { Site } from "../model/site.js";
import type { Scenario } from "../plant/plant.js";
import type { Failure } from "./findings.js";
import type { Rule } from "./rule.js";
import type { Trial } from "./trial.js";

/** A transformer that is overloaded already may gain this share, as it does when a bank elsewhere lifts its voltage. */
const UNNOTICED = 0.005;

export const loadingsOf = oncePer(({ stated }: Trial) => transformerLoadings(stated));

/** The same transformers with the site as it stands. */
const loadingsToday = oncePerPair((site: Site, scenario: Scenario | undefined): TransformerLoading[] =>
  transformerLoadings(caseToday(site, ON, scenario)),
);

const mostOf = ({ loading }: TransformerLoading): number => Math.max(1, loading * (1 + UNNOTICED));

/** By how much the fundamental alone takes a transformer past what it may carry, or 0. */
export function fundamentalOverload({ point, fundamental }: Case): number {
  const { site, scenario } = point;
  let over = 0;
  transformersIn(point).forEach((transformer, at) => {
    const share = fundamental ? shareOfRated(site, transformer, fundamental.currentIn(transformer.link)) : 0;
    if (share > 1) over = Math.max(over, share - mostOf(loadingsToday(site, scenario)[at]));
  });
  return over;
}

/** "The transformer", with its name in a network. */
const transformerNamed = ({ isNetwork }: Site, name: string): string =>
  isNetwork ? `The transformer ${quote(name)}` : "The transformer";

function failures(trial: Trial): Failure[] {
  const { site, scenario, isBlocked } = trial;
  return (isBlocked ? [] : loadingsOf(trial)).flatMap(({ name, loading }, at) => {
    const today = loading > 1 && loadingsToday(site, scenario)[at];
    if (!today || loading <= mostOf(today)) return [];
    const [now, before] = formatApart(loading, today.loading, (each, more) => formatPercent(each, 3 + more));
    const message = `${transformerNamed(site, name)} would carry ${now} of its rated current, against ${before} today.`;
    return { code: "transformer-overload", message };
  });
}

export const transformerLoad: Rule = {
  rank: "safety",
  overuse: ({ site, stated, isBlocked }) =>
    isBlocked || site.transformers.length === 0 ? 0 : fundamentalOverload(stated),
  failures,
};
