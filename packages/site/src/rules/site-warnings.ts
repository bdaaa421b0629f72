// What the verdict doesn't judge, and an engineer must know: how hard the transformers and the generators work.
import { defined, formatPercent, listed, norm, quote, warning, type Warning } from "@cpckit/core";
import { busVoltageOf, lineCountOf, solutionsOf } from "../cases/states.js";
import { shareOfRated } from "../cases/transformers.js";
import { oncePer } from "../model/lazy.js";
import { loadingsOf } from "./transformers.js";
import type { Trial } from "./trial.js";

/** IEEE 519's bound up to 1 kV, and EN 50160's. */
const MOST_THD = 0.08;

/** A scenario at nominal values, with what is then in. */
export interface ScenarioState {
  /** At the load's bus, a network's supply, or the generator's bus; in the worst line. */
  readonly voltageThd: number;
  /** A generator's rms current over its rated one. */
  readonly generatorLoading?: number;
}

export const scenarioStateOf = oncePer(({ site, scenario, stated }: Trial): ScenarioState => {
  const solutions = solutionsOf(stated);
  const bus = stated.point.wiring.meterBus;
  const highest = (valueIn: (line: number) => number): number =>
    Math.max(...Array.from({ length: lineCountOf(site) }, (_, line) => valueIn(line)));
  const rating = scenario?.generator?.rating;
  return defined({
    voltageThd: highest((line) => busVoltageOf(solutions, bus, line).thd),
    generatorLoading:
      rating &&
      highest((line) =>
        norm(solutions, (each) => shareOfRated(site, { rating, bus }, each.currentIn(undefined, line))),
      ),
  });
});

function ofGenerator(trial: Trial): Warning[] {
  if (!trial.scenario?.generator) return [];
  const { voltageThd, generatorLoading = 0 } = scenarioStateOf(trial);
  const subject = `In the scenario ${quote(trial.scenario.name)}, the generator`;
  return [
    generatorLoading > 1 &&
      warning(
        "generator-overload",
        `${subject} carries ${formatPercent(generatorLoading, 3)} of its rated current. Shed load there, or take a larger one.`,
      ),
    voltageThd > MOST_THD &&
      warning(
        "generator-distortion",
        `${subject}'s bus has a voltage THD of ${formatPercent(voltageThd, 3)}. Over ${formatPercent(MOST_THD)}, its regulator and the loads may misbehave.`,
      ),
  ].filter((each) => each !== false);
}

function ofTransformers(trial: Trial): Warning[] {
  const all = trial.inEachScenario.flatMap((each) => {
    const when = each.scenario ? ` in the scenario ${quote(each.scenario.name)}` : "";
    const subject = (name: string): string => (trial.site.isNetwork ? quote(name) : "it");
    return loadingsOf(each).map((own) => ({
      ...own,
      carries: `${subject(own.name)} carries ${formatPercent(own.loading, 3)} of its rated current${when}`,
    }));
  });
  const over = all.filter(({ loading }) => loading > 1).map(({ carries }) => carries);
  const hot = all
    .filter(({ loading, derating }) => loading <= 1 && loading > derating)
    .map(({ carries, derating }) => `${carries}, where its harmonics allow ${formatPercent(derating, 3)}`);
  const which = trial.site.isNetwork ? "A" : "The";
  return [
    over.length > 0 &&
      warning("transformer-overload", `${which} transformer is overloaded: ${listed(over, 3)}.`),
    hot.length > 0 &&
      warning("transformer-derating", `${which} transformer runs too hot: ${listed(hot, 3)}.`),
  ].filter((each) => each !== false);
}

export const siteWarningsOf = (trial: Trial): Warning[] => [
  ...ofTransformers(trial),
  ...trial.inEachScenario.flatMap(ofGenerator),
];
