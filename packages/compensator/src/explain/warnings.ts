import {
  formatApart,
  formatPercent,
  formatQuantity,
  listed,
  option,
  say,
  warning,
  type Phrase,
  type Warning,
} from "@cpckit/core";
import {
  brokenByLaterDemand,
  notableOrders,
  resonanceOf,
  shortCircuitPower,
  siteWarningsOf,
  type Site,
} from "@cpckit/site/internal";
import { takes } from "../job/refusals.js";
import { departuresOf, firstHarmonic, LOWEST_TUNING, type Departure } from "../sizing/practice.js";
import { toleranceSensitive } from "./drift.js";
import { factor, fails, size, type Findings } from "./findings.js";
import { passingBank } from "./other-banks.js";
import { parallelResonances } from "./scan.js";

const USUAL_ORDERS = [3, 5, 7, 11, 13, 17, 19, 23, 25];
const usualOrders = (site: Site): number[] => USUAL_ORDERS.filter((order) => order >= firstHarmonic(site));

function nearUnlistedHarmonic({ job: { site }, branches }: Findings): string[] {
  return branches.flatMap((branch) => {
    const tuning = branch.dampingResistance ? 0 : resonanceOf(branch) / site.omega;
    const near = usualOrders(site).filter(
      (order) => Math.abs(tuning / order - 1) < 0.05 && !notableOrders(site).includes(order),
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
  const { site } = job;
  if (site.isStiff || job.settings.goal || !fails(findings, "amplification")) return [];
  const studied = notableOrders(site, 0.005, 0.02).filter((order) => order > 1);
  return site.supply.grids.flatMap((grid, _, grids) =>
    parallelResonances(job, trial.stated, grid).flatMap(({ order: tuning, frequency }) => {
      const [order] = [...studied, ...usualOrders(site)].sort(
        (a, b) => Math.abs(a - tuning) - Math.abs(b - tuning),
      );
      if (Math.abs(order - tuning) > Math.min(0.1 * order, 1)) return [];
      const which = grids.length > 1 ? ` of ${formatQuantity(shortCircuitPower(site, grid), "VA")}` : "";
      return `The plant resonates with the grid${which} at order ${tuning.toFixed(2)} (${formatQuantity(frequency, "Hz")}), near harmonic ${order}. Check that harmonic, or tune a branch below it.`;
    }),
  );
}

function laterDemand({ trial, failures }: Findings): Phrase[] {
  const later = failures.length === 0 ? brokenByLaterDemand(trial) : undefined;
  if (!later) return [];
  const { order, value, limit } = later.check;
  const [now, then] = [trial.criteria.standard.demandCurrent, later.current].map((each) =>
    formatQuantity(each, "A", 3),
  );
  const [reached, allowed] = formatApart(value, limit, (each, more) => formatPercent(each, 3 + more));
  return [
    say`The limits are met as shares of today's demand current, ${now}. At the goal's power factor that falls to ${then}, and ${order ? `the current at order ${order}` : "the TDD"} is then ${reached}, against ${allowed}. Ask the utility which it goes by. To design for the lower one, give ${option("goal.isDemandAfter", "true")}.`,
  ];
}

const CUT_SHORT = {
  placement: say`The search for the bank's place reached its limit of work, and a place that it didn't try may serve better. ${option("at")} and ${option("retire")} choose one.`,
  branches: say`The search for branches made to order reached its limit of work, and a better design may exist. A lower ${option("maxElements")}, or fewer harmonics or scenarios, lets it finish.`,
};

const DEPARTURES: Record<Departure, (site: Site) => string> = {
  "tuned-too-high": (site) =>
    `No branch stays tuned below order ${firstHarmonic(site)} within its tolerances, so the bank can resonate with the grid at or above it. A lower tuning is usual.`,
  "token-branch": (site) =>
    `Under a quarter of the output stays tuned below order ${firstHarmonic(site)}, which is too little to keep the bank's resonance with the grid below that order. A larger share is usual.`,
  "tuned-too-low": () =>
    `A branch is tuned below order ${LOWEST_TUNING}, which takes a large reactor and lifts its capacitor's voltage.`,
  "shunt-reactor": () =>
    "The load is inductive, and a shunt reactor only adds to what the capacitors must cancel.",
};

/** Without a goal, a rule that is broken is a warning. Of a resonance's orders it names the worst. */
function brokenRules(findings: Findings): Warning[] {
  const { job, trial, failures } = findings;
  if (job.settings.goal || trial.stated.shunts.length === 0) return [];
  const [worst, ...others] = failures.filter(({ code }) => code === "amplification");
  const rest = failures
    .filter(({ code }) => code !== "amplification")
    .map(({ code, message }) => ({ code, message }));
  if (!worst) return rest;
  const also =
    others.length > 0
      ? ` Order ${listed(others.map(({ check }) => String(check?.order)))} is over its bound too.`
      : "";
  const bank = passingBank(findings);
  const remedy = bank
    ? `This stock bank keeps the bounds: ${bank}.`
    : takes(job, "best")
      ? say`With a goal, ${option("method", "best")} keeps the bounds.`
      : "A detuned bank keeps the bounds more easily.";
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
  "parallel-resonance": resonatesNearHarmonic,
  "unusual-bank": ({ job: { site, settings }, branches }) =>
    site.isStiff
      ? []
      : [...departuresOf(site, branches, settings.tolerance).keys()].map((departure) =>
          DEPARTURES[departure](site),
        ),
  "demand-current": laterDemand,
  "search-cut-short": ({ job }) => [...job.cutShort].map((search) => CUT_SHORT[search]),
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
  const broken = brokenRules(findings);
  // A transformer that the verdict fails is not told of twice.
  const ofSite = siteWarningsOf(findings.trial).filter(
    ({ code }) => !findings.failures.some((failure) => failure.code === code),
  );
  return [...doubts, ...ofSite, ...broken];
}
