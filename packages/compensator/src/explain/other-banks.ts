// Banks that advice may name. Each goes through the verdict before it is named.
import { formatPercent, formatQuantity, sum } from "@cpckit/core";
import type { Branch, CatalogueSize } from "@cpckit/site";
import {
  idealSusceptance,
  isInductive,
  isMet,
  isStiff,
  omegaOf,
  resonanceOf,
  servicesOf,
  trialOf,
  type Job,
} from "@cpckit/site/internal";
import { departuresOf } from "../methods/practice.js";
import { Sizing } from "../methods/sizing.js";
import { catalogueOutput, STOCK, stockOf } from "../parts/catalogue.js";

const passing = (job: Job, bank: Branch[]): Branch[] | undefined =>
  isMet(trialOf(job, bank)) ? bank : undefined;

const susceptanceOf = ({ plant }: Job, branches: readonly Branch[]): number =>
  sum(branches, (branch) => idealSusceptance(branch, omegaOf(plant)));
const outputOf = (job: Job, branches: readonly Branch[]): number =>
  susceptanceOf(job, branches) * job.bus.voltage ** 2;
const ratedVoltageOf = (job: Job, bank: readonly Branch[]): number =>
  Math.max(
    ...trialOf(job, bank).inEachScenario.map((trial) => servicesOf(trial).get(0)?.burden?.voltage ?? 0),
  );

function describe(job: Job, bank: readonly Branch[]): string {
  const detuning = (omegaOf(job.plant) / resonanceOf(bank[0])) ** 2;
  const rated = formatQuantity(ratedVoltageOf(job, bank), "V");
  return `${formatQuantity(outputOf(job, bank), "var")} detuned by ${formatPercent(detuning)}, with capacitors for ${rated}`;
}

/** The catalogue's next size of a bank, if that passes. */
function roundedUp(job: Job, sizing: Sizing, bank: readonly Branch[]): Branch[] | undefined {
  const voltage = job.bus.voltage;
  return passing(job, sizing.bankOf(catalogueOutput(outputOf(job, bank), voltage) / voltage ** 2));
}

/** A stock bank that passes where these branches do not, in words: of the same output if one does. */
export function passingBank(job: Job, branches: readonly Branch[]): string | undefined {
  const { plant, settings } = job;
  if (isStiff(plant) || !isInductive(plant)) return undefined;
  const sizings = STOCK.map(({ detuning }) => new Sizing(job, detuning)).filter(
    (sizing) => departuresOf(plant, sizing.bankOf(1), settings.tolerance).size === 0,
  );
  const own = susceptanceOf(job, branches);
  const same =
    own > 0 ? sizings.map((sizing) => sizing.bankOf(own)).find((bank) => passing(job, bank)) : undefined;
  if (same) return describe(job, same);
  for (const sizing of settings.goal ? sizings : []) {
    const least = sizing.forPowerFactor();
    const bank = least === undefined ? undefined : sizing.forGoal(least);
    if (bank && passing(job, bank)) return describe(job, roundedUp(job, sizing, bank) ?? bank);
  }
  return undefined;
}

/** The same output behind a reactor of 14 %, which is tuned below order 3, in words, if that passes. */
export function bankClearOfThird(job: Job, branches: readonly Branch[]): string | undefined {
  const own = susceptanceOf(job, branches);
  const bank = own > 0 ? passing(job, new Sizing(job, 0.14).bankOf(own)) : undefined;
  return bank && describe(job, bank);
}

/** For a design that is a stock bank and meets its goal: the next size that catalogues list, if that does too. */
export function catalogueSizeOf(job: Job, branches: readonly Branch[]): CatalogueSize | undefined {
  const stock = stockOf(branches, omegaOf(job.plant));
  if (!stock || !job.settings.goal || job.settings.method === "given" || !isMet(trialOf(job, branches)))
    return undefined;
  const bank = roundedUp(job, new Sizing(job, stock.detuning), branches);
  return (
    bank && {
      output: catalogueOutput(outputOf(job, branches), job.bus.voltage),
      powerFactor: trialOf(job, bank).nominal.powerFactor,
      ratedVoltage: ratedVoltageOf(job, bank),
    }
  );
}
