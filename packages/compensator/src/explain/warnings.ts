import {
  formatPercent,
  formatQuantity,
  listed,
  option,
  quote,
  say,
  warning,
  type Phrase,
  type Warning,
} from "@cpckit/core";
import type { Plant } from "@cpckit/site";
import {
  gridsOf,
  isStiff,
  notableHarmonics,
  omegaOf,
  resonanceOf,
  shortCircuitPower,
  transformerLoads,
} from "@cpckit/site/internal";
import { departuresOf, firstHarmonic, LOWEST_TUNING, type Departure } from "../methods/practice.js";
import { toleranceSensitive } from "./drift.js";
import { factor, fails, size, type Findings } from "./findings.js";
import { bankClearOfThird, passingBank } from "./other-banks.js";
import { parallelResonances } from "./scan.js";

const USUAL_ORDERS = [3, 5, 7, 11, 13, 17, 19, 23, 25];
const usualOrders = (plant: Plant): number[] => USUAL_ORDERS.filter((order) => order >= firstHarmonic(plant));

function nearUnlistedHarmonic({ job: { plant }, branches }: Findings): string[] {
  return branches.flatMap((branch) => {
    const tuning = branch.dampingResistance ? 0 : resonanceOf(branch) / omegaOf(plant);
    const near = usualOrders(plant).filter(
      (order) =>
        Math.abs(tuning / order - 1) < 0.05 && !notableHarmonics(plant).some((row) => row.order === order),
    );
    return near.map(
      (order) =>
        `A branch is tuned to order ${tuning.toFixed(2)}. If the supply has any harmonic ${order}, which the study leaves out, the branch draws a large current. Add that order to the supply.`,
    );
  });
}

/** Where a design passes, the bounds have already covered its resonances. */
function resonatesNearHarmonic(findings: Findings): string[] {
  const { job, trial } = findings;
  const { plant } = job;
  if (isStiff(plant) || job.settings.goal || !fails(findings, "amplification")) return [];
  const studied = notableHarmonics(plant, 0.005, 0.02).flatMap(({ order }) => (order > 1 ? order : []));
  return gridsOf(plant).flatMap((grid, _, grids) =>
    parallelResonances(job.site, trial.stated, grid).flatMap(({ order: tuning, frequency }) => {
      const [order] = [...studied, ...usualOrders(plant)].sort(
        (a, b) => Math.abs(a - tuning) - Math.abs(b - tuning),
      );
      if (Math.abs(order - tuning) > Math.min(0.1 * order, 1)) return [];
      const which = grids.length > 1 ? ` of ${formatQuantity(shortCircuitPower(plant, grid), "VA")}` : "";
      return `The plant resonates with the grid${which} at order ${tuning.toFixed(2)} (${formatQuantity(frequency, "Hz")}), near harmonic ${order}. Check that harmonic, or tune a branch below it.`;
    }),
  );
}

function resonatesNearThird({ job, trial, branches, grid }: Findings): string[] {
  if (!grid?.exemptThird) return [];
  const { value, limit, corner } = grid.exemptThird;
  if (value < limit + 0.05) return [];
  const times = value > 1e4 ? "without bound" : `${value.toFixed(1)} times`;
  const bank = trial.bank.stages ? undefined : bankClearOfThird(job, branches);
  return [
    `The bank resonates near order 3, and would amplify it ${times} (${corner.description}). The study has next to no third harmonic. If the site has many single-phase loads, measure it and add it${bank ? `, or take ${bank}` : ""}.`,
  ];
}

function overloadedTransformers({ trial }: Findings): string[] {
  const all = trial.inEachScenario.flatMap(({ site, stated, scenario }) =>
    transformerLoads(site, stated).flatMap(({ name, share }) =>
      share > 1
        ? `${quote(name)} carries ${formatPercent(share, 3)} of its rated current${scenario ? ` in the scenario ${quote(scenario.name)}` : ""}`
        : [],
    ),
  );
  return all.length > 0
    ? [`A transformer is overloaded: ${listed(all, 3)}. The goal does not judge that.`]
    : [];
}

const DEPARTURES: Record<Departure, (plant: Plant) => string> = {
  "tuned-too-high": (plant) =>
    `No branch stays tuned below order ${firstHarmonic(plant)} within its tolerances, so the bank can resonate with the grid at or above it. A lower tuning is usual.`,
  "token-branch": (plant) =>
    `Under a quarter of the output stays tuned below order ${firstHarmonic(plant)}, which is too little to keep the bank's resonance with the grid below that order. A larger share is usual.`,
  "tuned-too-low": () =>
    `A branch is tuned below order ${LOWEST_TUNING}, which takes a large reactor and lifts its capacitor's voltage.`,
  "shunt-reactor": () =>
    "The load is inductive, and a shunt reactor only adds to what the capacitors must cancel.",
};

/** Without a goal, a rule that is broken is a warning. Of a resonance's orders it names the worst. */
function brokenRules({ job, trial, branches, failures }: Findings): Warning[] {
  if (job.settings.goal || trial.stated.members.length === 0) return [];
  const [worst, ...others] = failures.filter(({ code }) => code === "amplification");
  const rest = failures
    .filter(({ code }) => code !== "amplification")
    .map(({ code, message }) => ({ code, message }));
  if (!worst) return rest;
  const also =
    others.length > 0
      ? ` Order ${listed(others.map(({ check }) => String(check?.order)))} is over its bound too.`
      : "";
  const bank = passingBank(job, branches);
  const remedy = bank
    ? `This stock bank keeps the bounds: ${bank}.`
    : say`With a goal, ${option("method", "best")} keeps the bounds.`;
  return [warning(worst.code, say`${worst.message}${also} ${remedy}`), ...rest];
}

/** Each rule returns the messages of one warning code. */
const RULES: Record<string, (findings: Findings) => (string | Phrase)[]> = {
  "power-factor-worse": ({ before, after, job }) =>
    size(after.powerFactor) < size(before.powerFactor) - 1e-9 && job.settings.method !== "best"
      ? [
          say`This compensator lowers the power factor, from ${factor(before.powerFactor)} to ${factor(after.powerFactor)}. Use ${option("method", "best")}.`,
        ]
      : [],
  "resonance-near-harmonic": nearUnlistedHarmonic,
  "large-rating": ({ before, compensator: { totalRating } }) =>
    totalRating > 3 * before.power.apparent
      ? [
          say`The parts are rated ${formatQuantity(totalRating, "var")}, ${(totalRating / before.power.apparent).toFixed(1)} times the load's own apparent power. Try ${option("method", "best")} with a lower ${option("maxRating")}.`,
        ]
      : [],
  "tolerance-sensitive": toleranceSensitive,
  "parallel-resonance": (findings) => [...resonatesNearHarmonic(findings), ...resonatesNearThird(findings)],
  "unusual-bank": ({ job: { plant, settings }, branches }) =>
    isStiff(plant)
      ? []
      : [...departuresOf(plant, branches, settings.tolerance).keys()].map((departure) =>
          DEPARTURES[departure](plant),
        ),
  "transformer-overload": overloadedTransformers,
  "distorted-supply": (findings) =>
    findings.failures.length === 0 && findings.isSupplyAtFault
      ? [
          "The supply's own voltage is over a limit, which holds only while the bank is on and absorbs that distortion. Take it up with the utility.",
        ]
      : [],
  "bank-not-judged": ({ job: { settings } }) =>
    (settings.branches ?? settings.stages) && settings.method !== "given"
      ? [
          say`The bank under ${option(settings.branches ? "branches" : "stages")} was not judged: this result is the design of ${option("method", settings.method)}. To judge that bank, leave the method out.`,
        ]
      : [],
  "current-limits-unchecked": ({ limits }) =>
    limits?.unchecked === "current" ? ["Above 161 kV, IEEE 519's current limits are not checked."] : [],
  "voltage-limits-unchecked": ({ limits }) =>
    limits?.unchecked === "voltage" ? ["Above 36 kV, EN 50160's limits are not checked."] : [],
};

export function warningsFor(findings: Findings): Warning[] {
  const doubts = Object.entries(RULES).flatMap(([code, rule]) =>
    rule(findings).map((message) => warning(code, message)),
  );
  return [...doubts, ...brokenRules(findings)];
}
