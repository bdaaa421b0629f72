import { formatQuantity, listed, option, quote, say, warning, type Phrase, type Warning } from "@cpckit/core";
import { activeFilterCurrent, drawsHarmonics, isInductive, wouldMeet } from "@cpckit/site/internal";
import { BankTrial, trialOf } from "../job/bank.js";
import { placed } from "../job/job.js";
import { takes } from "../job/refusals.js";
import { dutyOf } from "../parts/ratings.js";
import { MOST_ELEMENTS_TO_ORDER } from "../sizing/best.js";
import { isTooLarge } from "../sizing/lowest-price.js";
import { factor, fails, isFixed, type Findings } from "./findings.js";
import { mendedStages } from "./mended-stages.js";
import { passingBank } from "./other-banks.js";

type Advice = string | Phrase | false | undefined;

/** No shunt reaches the power factor. On a grid, a tuned branch also takes up harmonics that the load generates. */
function isOverCeiling(findings: Findings): boolean {
  const { before, job } = findings;
  const ceilingHolds = job.site.isStiff || !drawsHarmonics(findings.job.site);
  return (
    fails(findings, "power-factor") &&
    isFixed(findings) &&
    ceilingHolds &&
    (before.powerFactorCeiling ?? 0) < (job.settings.goal?.powerFactor ?? 0)
  );
}

/** What an active filter beside the bank must inject. None where it could keep one limit only by breaking another. */
export function filterCurrentOf(findings: Findings): number | undefined {
  const { job, trial } = findings;
  if (!fails(findings, "limit") || job.settings.method === "active" || job.site.isStiff) return undefined;
  return findings.isSupplyAtFault && job.criteria.standard.current
    ? undefined
    : activeFilterCurrent(trial, job.placement.bus);
}

function higherNameplate(findings: Findings): Advice {
  const { job, branches, failures } = findings;
  if (
    !failures.every(({ code }) => code === "capacitor-overload") ||
    job.settings.method !== "given" ||
    !isFixed(findings)
  )
    return undefined;
  const unrated = trialOf(
    job,
    branches.map((branch) => ({ ...branch, ratedVoltage: undefined })),
  );
  if (!wouldMeet(unrated)) return undefined;
  const nameplates = branches.flatMap(({ capacitance = 0, ratedVoltage = Infinity }, at) => {
    const { capacitor } = dutyOf(unrated, at);
    if (!capacitor || capacitor.voltage <= ratedVoltage) return [];
    const power = job.site.omega * capacitance * capacitor.voltage ** 2;
    return `${formatQuantity(power, "var")} at ${formatQuantity(capacitor.voltage, "V")} for C${at + 1}`;
  });
  return `The same capacitance meets the goal with a higher nameplate: ${listed(nameplates)}.`;
}

/** Each of these is the whole remedy, if it applies. */
const SUFFICIENT: Record<string, (findings: Findings) => Advice> = {
  rounding: ({ job, exact }) =>
    exact &&
    wouldMeet(trialOf(job, exact)) &&
    say`The design meets the goal before it is rounded. Use a finer ${option("series")}, or none.`,
  "no-active-power": (findings) =>
    fails(findings, "power-factor") &&
    !findings.before.powerFactorCeiling &&
    "The load takes no active power, so nothing raises its power factor.",
  nameplate: higherNameplate,
  interlock({ job, trial: { bank }, failures }) {
    const names = job.site.scenarios.flatMap(({ name, generator }) =>
      generator && failures.some(({ scenario }) => scenario === name) ? name : [],
    );
    return (
      names.length > 0 &&
      wouldMeet(new BankTrial(placed(job, { blockedIn: [...job.placement.blockedIn, ...names] }), bank)) &&
      say`An interlock that takes out all capacitors in ${listed(names.map(quote))} meets the goal. State it under ${option("blockedIn")}.`
    );
  },
  retire({ job, trial: { bank } }) {
    const names = job.site.existing.map(({ name }) => name);
    const kept = names.filter((name) => !job.placement.retire.includes(name));
    return (
      kept.length > 0 &&
      wouldMeet(new BankTrial(placed(job, { retire: names }), bank)) &&
      say`This bank meets the goal once ${listed(kept.map(quote))} is retired. State that under ${option("retire")}.`
    );
  },
  stages: mendedStages,
  automatic: (findings) =>
    isFixed(findings) &&
    takes(findings.job, "automatic") &&
    (findings.job.site.profile || findings.job.site.months.some(({ mean }) => mean)
      ? fails(findings, "leading", "power-factor")
      : findings.job.site.scenarios.some(({ name }) =>
          findings.failures.some(({ code, scenario }) => code === "leading" && scenario === name),
        )) &&
    say`A load that varies takes switched stages: use ${option("method", "automatic")}.`,
  "stock-bank": (findings) => {
    const { job } = findings;
    const isSearched = job.settings.method === "best" && job.settings.maxElements > 1;
    const bank = isSearched || !isFixed(findings) || job.site.profile ? undefined : passingBank(findings);
    return bank && `This stock bank meets the goal: ${bank}.`;
  },
};

const mayBePassive = (findings: Findings): boolean =>
  isFixed(findings) && !isOverCeiling(findings) && !findings.isSupplyAtFault && !isTooLarge(findings.job);

const activeFilterIn = ({ job }: Findings): string | Phrase =>
  takes(job, "active") ? say`an active filter (${option("method", "active")})` : "an active filter";

const PARTIAL: Record<string, (findings: Findings, filterCurrent?: number) => Advice> = {
  supply: (findings) =>
    findings.isSupplyAtFault &&
    "The supply's own voltage is over a limit, and a shunt can do little about that. Take it up with the utility.",
  "active-filter": ({ branches }, current) =>
    current !== undefined &&
    `To keep the limits${branches.length > 0 ? " beside this bank" : ""}, an active filter must inject at least ${formatQuantity(current, "A", 3)} in a line.`,
  stages: (findings) =>
    findings.job.settings.method === "automatic" &&
    fails(findings, "power-factor") &&
    say`More stages (${option("maxStages")}), or larger or finer ones (${option("stageSizes")}), would leave less.`,
  balancing: (findings) =>
    isOverCeiling(findings) &&
    (findings.before.power.unbalanced ?? 0) > 0.05 * findings.before.power.apparent &&
    say`A symmetrical compensator leaves the unbalanced current. Spread the single-phase loads over the lines${takes(findings.job, "balancing") ? say`, or use ${option("method", "balancing")}` : ""}.`,
  "balancing-elements": (findings) =>
    findings.job.settings.method === "balancing" &&
    fails(findings, "power-factor") &&
    say`A higher ${option("maxElements")} or ${option("maxRating")} may serve. What capacitors and inductors can't cancel takes ${activeFilterIn(findings)}.`,
  ceiling: (findings) =>
    isOverCeiling(findings) &&
    findings.job.settings.method !== "active" &&
    say`Cancelling all the reactive current gives ${factor(findings.before.powerFactorCeiling)}. The rest needs ${activeFilterIn(findings)}.`,
  design: ({ job: { site, settings, placement } }) =>
    settings.method === "given" &&
    site.existing.length > placement.retire.length &&
    say`Without ${option("branches")}, cpckit designs a bank, and says which old ones it must retire.`,
  room: (findings) =>
    fails(findings, "unproved") &&
    say`A bank with a little more room is proved more easily, and so is one of fewer branches or closer parts (${option("tolerance")}).`,
  smaller: (findings) =>
    fails(findings, "leading") &&
    isInductive(findings.job.site) &&
    findings.branches.length > 0 &&
    isFixed(findings) &&
    "Take a smaller bank.",
  size: (findings) =>
    fails(findings, "power-factor") &&
    isFixed(findings) &&
    isTooLarge(findings.job) &&
    "A fixed bank that reaches the goal would make the plant lead at a lighter load, or overload a transformer.",
  bus: (findings) =>
    fails(findings, "transformer-overload") &&
    findings.job.site.isNetwork &&
    "A bank behind a transformer feeds the rest of the site through it. Put it where the reactive power arises, or at the supply.",
  search: (findings) =>
    mayBePassive(findings) &&
    findings.job.settings.method !== "best" &&
    takes(findings.job, "best") &&
    say`Let ${option("method", "best")} search for a design that meets the goal.`,
  elements: (findings) => {
    const { method, maxElements } = findings.job.settings;
    const more = Math.min(maxElements + 2, MOST_ELEMENTS_TO_ORDER);
    return (
      mayBePassive(findings) &&
      method === "best" &&
      more > maxElements &&
      !findings.job.cutShort.has("branches") &&
      say`More elements may serve, as with ${option("maxElements", more)}: a tuned branch takes two.`
    );
  },
  rating: (findings) => {
    const { job, compensator, before } = findings;
    const isAtCap = compensator.totalRating > 0.95 * job.settings.maxRating * before.fryze.reactive;
    return (
      mayBePassive(findings) &&
      job.settings.method === "best" &&
      isAtCap &&
      say`A higher ${option("maxRating")} allows larger parts.`
    );
  },
  load: (findings) =>
    drawsHarmonics(findings.job.site) &&
    findings.failures.some(({ withoutBank, throughSupply }) => withoutBank && !throughSupply) &&
    "The load alone breaks a limit, so less harmonic current from it, as with chokes on its drives, would help too.",
  components: (findings) =>
    findings.job.settings.method === "active" &&
    !findings.isSupplyAtFault &&
    say`Let the filter cancel all components, and a recording's higher orders (${option("maxHarmonic")}).`,
};

/** What would help a design that misses its goal. */
export function remediesFor(findings: Findings, filterCurrent: number | undefined): Warning[] {
  // What is unchecked says itself how to state it, and no other bank would help before that.
  if (findings.failures.length === 0 || fails(findings, "unchecked")) return [];
  for (const [code, rule] of Object.entries(SUFFICIENT)) {
    if (findings.isAdviceSpent()) break;
    const advice = rule(findings);
    if (advice) return [warning(code, advice)];
  }
  return Object.entries(PARTIAL).flatMap(([code, rule]) => {
    const advice = rule(findings, filterCurrent);
    return advice ? warning(code, advice) : [];
  });
}
