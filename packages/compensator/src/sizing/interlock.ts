// A design is chosen without the generators, and is then let onto each on which it passes.
import type { Warning } from "@cpckit/core";
import { firstBroken } from "@cpckit/site/internal";
import { BankTrial } from "../job/bank.js";
import { placed, type Job } from "../job/job.js";
import { chiefFailureOf } from "./weighing.js";

/** The scenarios in which a bank is blocked while it is being chosen. */
export function blockedAtFirst({ site, settings: { blockedIn = [], method } }: Job): string[] {
  const generators = site.scenarios.flatMap(({ name, generator }) =>
    generator && method !== "given" ? name : [],
  );
  return [...new Set([...blockedIn, ...generators])];
}

/** The same bank with only the interlocks that it needs, and why it needs each. */
export function withInterlocks(trial: BankTrial): { trial: BankTrial; reasons: Warning[] } {
  const { job, bank } = trial;
  const stated = job.settings.blockedIn ?? [];
  const open = job.placement.blockedIn.filter((name) => !stated.includes(name));
  if (open.length === 0) return { trial, reasons: [] };
  const failing = new BankTrial(placed(job, { blockedIn: stated }), bank).inEachScenario.filter(
    (each) => each.scenario && open.includes(each.scenario.name) && firstBroken(each),
  );
  const reasons = failing.map((each) => ({ code: "interlock", message: chiefFailureOf(each) }));
  if (failing.length === open.length) return { trial, reasons };
  const blockedIn = [...stated, ...failing.flatMap(({ scenario }) => scenario?.name ?? [])];
  return { trial: new BankTrial(placed(job, { blockedIn }), bank), reasons };
}
