// Banks that advice may name. Each goes through the verdict before it is named.
import { formatPercent, formatQuantity, sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import { idealSusceptance, isInductive, isMet, resonanceOf, wouldMeet } from "@cpckit/site/internal";
import { trialOf } from "../job/bank.js";
import { catalogueOutput, STOCK, stockOf } from "../job/catalogue.js";
import type { Job } from "../job/job.js";
import type { CatalogueSize } from "../job/result.js";
import { dutyOf } from "../parts/ratings.js";
import { Sizing } from "../sizing/fixed-size.js";
import { departuresOf } from "../sizing/practice.js";
import type { Findings } from "./findings.js";

const passing = (job: Job, bank: Branch[]): Branch[] | undefined =>
  wouldMeet(trialOf(job, bank)) ? bank : undefined;

const susceptanceOf = ({ site }: Job, branches: readonly Branch[]): number =>
  sum(branches, (branch) => idealSusceptance(branch, site.omega));
const bankOutputOf = (job: Job, branches: readonly Branch[]): number =>
  susceptanceOf(job, branches) * job.bus.voltage ** 2;
const ratedVoltageOf = (job: Job, bank: readonly Branch[]): number =>
  dutyOf(trialOf(job, bank), 0).capacitor?.voltage ?? 0;

function describe(job: Job, bank: readonly Branch[]): string {
  const detuning = (job.site.omega / resonanceOf(bank[0])) ** 2;
  const rated = formatQuantity(ratedVoltageOf(job, bank), "V");
  return `${formatQuantity(bankOutputOf(job, bank), "var")} detuned by ${formatPercent(detuning)}, with capacitors for ${rated}`;
}

/** The catalogue's next size of a bank, if that passes. */
function roundedUp(job: Job, sizing: Sizing, bank: readonly Branch[]): Branch[] | undefined {
  const voltage = job.bus.voltage;
  return passing(job, sizing.bankOf(catalogueOutput(bankOutputOf(job, bank), voltage) / voltage ** 2));
}

/** A stock bank that passes where these branches do not, in words: of the same output if one does. */
export function passingBank({ job, branches, isAdviceSpent }: Findings): string | undefined {
  const { site, settings } = job;
  if (site.isStiff || !isInductive(site)) return undefined;
  const sizings = STOCK.map(({ detuning }) => new Sizing(job, detuning)).filter(
    (sizing) => departuresOf(site, sizing.bankOf(1), settings.tolerance).size === 0,
  );
  const own = susceptanceOf(job, branches);
  const same =
    own > 0 ? sizings.map((sizing) => sizing.bankOf(own)).find((bank) => passing(job, bank)) : undefined;
  if (same) return describe(job, same);
  for (const sizing of settings.goal ? sizings : []) {
    if (isAdviceSpent()) break;
    const least = sizing.forPowerFactor();
    const bank = least === undefined ? undefined : sizing.forGoal(least);
    if (bank && passing(job, bank)) return describe(job, roundedUp(job, sizing, bank) ?? bank);
  }
  return undefined;
}

/** For a design that is a stock bank and meets its goal: the next size that catalogues list, if that does too. */
export function catalogueSizeOf(job: Job, branches: readonly Branch[]): CatalogueSize | undefined {
  const stock = stockOf(branches, job.site.omega);
  if (!stock || !job.settings.goal || job.settings.method === "given" || !isMet(trialOf(job, branches)))
    return undefined;
  const bank = roundedUp(job, new Sizing(job, stock.detuning), branches);
  return (
    bank && {
      output: catalogueOutput(bankOutputOf(job, branches), job.bus.voltage),
      powerFactor: trialOf(job, bank).nominal.powerFactor,
      ratedVoltage: ratedVoltageOf(job, bank),
    }
  );
}
