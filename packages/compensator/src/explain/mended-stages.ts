import { formatPercent, formatQuantity, listed, sum } from "@cpckit/core";
import { wouldMeet } from "@cpckit/site/internal";
import { STOCK } from "../job/catalogue.js";
import { dutyOf } from "../parts/ratings.js";
import { stagedTrial, stagesOf } from "../sizing/automatic.js";
import { mayPass } from "../sizing/weighing.js";
import { fails, type Findings } from "./findings.js";

function describeSizes(stages: readonly number[]): string {
  const groups = [...new Set(stages)].map((size) => {
    const count = stages.filter((each) => each === size).length;
    return `${count > 1 ? `${count} × ` : ""}${Number((size / 1000).toPrecision(6))}`;
  });
  const total = sum(stages, (stage) => stage);
  return `${formatQuantity(total, "var")} (${groups.join(" + ")} kvar)`;
}

/** The least change to given stages with which they pass: of their nameplate, their reactors or their sizes. */
export function mendedStages(findings: Findings): string | undefined {
  const { job } = findings;
  const given = job.settings.stages;
  if (!given || job.settings.method !== "given") return undefined;
  const { outputs, detuning: own = 0, ratedVoltage = Infinity } = given;
  const isResized = fails(findings, "power-factor");
  for (const detuning of new Set([own, ...STOCK.map((stock) => stock.detuning)])) {
    if (findings.isAdviceSpent()) break;
    const trial = isResized ? stagesOf(job, detuning) : stagedTrial(job, { outputs, detuning });
    if (trial.bank.branches.length === 0 || !mayPass(trial) || !wouldMeet(trial)) continue;
    const needed = dutyOf(trial, 0).capacitor?.voltage ?? 0;
    const holds =
      given.ratedVoltage &&
      wouldMeet(stagedTrial(job, { ...given, outputs: trial.bank.stages ?? [], detuning }));
    const changes = [
      isResized && describeSizes(trial.bank.stages ?? []),
      detuning !== own && `reactors of ${formatPercent(detuning)}`,
      !holds && needed > ratedVoltage && `capacitors for ${formatQuantity(needed, "V")}`,
    ].filter((change) => change !== false);
    if (changes.length > 0) return `It would meet the goal with ${listed(changes)}.`;
  }
  return undefined;
}
