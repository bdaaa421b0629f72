// At which of a network's buses a bank may go.
import { CpckitError, option, say } from "@cpckit/core";
import { busNamed, fundamentalOverload, isUpTo, METER_BUS } from "@cpckit/site/internal";
import { stagesAt } from "../job/bank.js";
import { STOCK } from "../job/catalogue.js";
import { placed, type Job } from "../job/job.js";

/** A bus, and the var that it takes there to reach the goal beside all old banks. */
export interface BusNeed {
  readonly bus: number;
  readonly need: number;
}

/** Any stock detuning needs about the same. */
const DETUNING = STOCK[0].detuning;

/**
 * The supply's bus and those with a load, by rising need: first those up to 1 kV, and then the others. A bank behind a
 * transformer feeds the rest of the site through it, and a bus whose transformer can't carry that needs no proof.
 */
export function busesFor(job: Job): BusNeed[][] {
  const { site, settings, kept } = job;
  if (!site.isNetwork || settings.at !== undefined) return [[{ bus: busNamed(site, settings.at), need: 0 }]];
  if (settings.method === "given")
    throw new CpckitError(say`In a network, say where the bank stands, with ${option("at")}.`, {
      option: "branches",
    });
  const ranked = [...new Set([...site.loads.map(({ bus }) => bus), METER_BUS])]
    .flatMap((bus) => {
      const enough = stagesAt(placed(job, { bus }), DETUNING).justEnough(kept.shunts);
      const isFit = enough && !(settings.goal?.powerFactor && fundamentalOverload(enough) > 0);
      return isFit ? { bus, need: enough.output ?? 0 } : [];
    })
    .sort((a, b) => a.need - b.need);
  if (ranked.length === 0) return [[{ bus: METER_BUS, need: 0 }]];
  const isLow = ({ bus }: BusNeed): boolean => isUpTo(site.buses[bus].voltage, 1000);
  return [ranked.filter(isLow), ranked.filter((each) => !isLow(each))].filter(({ length }) => length > 0);
}
