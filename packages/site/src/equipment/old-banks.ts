import { CpckitError } from "@cpckit/core";
import { Case, outputOf, type Shunt } from "../cases/case.js";
import { totalsOf } from "../cases/controller.js";
import type { Equipment } from "../cases/equipment.js";
import { ON, pointAt } from "../model/load-levels.js";
import { busNamed, type Site } from "../model/site.js";
import { scaled } from "../plant/branch.js";
import type { ExistingBank, Scenario } from "../plant/plant.js";

/** The harmonic limits are judged in each way that the old banks' switches can stand. */
const MOST_WAYS = 256;

function shuntOf(site: Site, bank: ExistingBank): Shunt {
  const { name, stages, switched, ratedVoltage } = bank;
  const bus = busNamed(site, bank.at);
  const fixed = {
    branch: bank,
    bus,
    id: name,
    label: ` of ${name}`,
    sizes: switched ? [0, 1] : [1],
    isStaged: false,
  };
  if (!stages) return fixed;
  const branch = { ...scaled(bank, 1 / outputOf(site, fixed)), ratedVoltage };
  return { ...fixed, branch, sizes: totalsOf(stages), isStaged: true };
}

/** The banks that are there already, but for those to `retire`. We don't know when their switches close, and so judge every way. */
export function oldBanks(site: Site, retire: readonly string[] = []): Equipment {
  const shunts = site.existing
    .filter(({ name }) => !retire.includes(name))
    .map((bank) => shuntOf(site, bank));
  const ways = shunts.reduce((count, { sizes }) => count * sizes.length, 1);
  if (ways > MOST_WAYS)
    throw new CpckitError(
      `The old banks can be switched in over ${MOST_WAYS} ways, which is more than are judged. Join those that switch together, or give larger stages.`,
      { option: "existing" },
    );
  return { shunts };
}

/** The site as it stands, with all its old banks in. */
export const caseToday = (site: Site, level = ON, scenario?: Scenario): Case =>
  new Case(pointAt(site, level, scenario), oldBanks(site).shunts);
