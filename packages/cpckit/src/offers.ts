import {
  judgeBank,
  offerOf,
  type Compensation,
  type GivenBank,
  type GivenStagedBank,
  type Offer,
  type Plant,
} from "@cpckit/compensator";
import { CpckitError, formatQuantity, listed, option, quote, say, warning, type Warning } from "@cpckit/core";
import type { Billing } from "./billing.js";
import { branchOf } from "./plant/bank.js";
import type { Progress } from "./progress.js";
import { goalOf } from "./study/goal.js";
import type { ReadStudy } from "./study/read.js";
import { reactorQOf } from "./study/versions.js";

type Given = NonNullable<ReadStudy["offers"]>[number];

const MOST_OFFERS = 20;
/** The options of the library that are an offer's own keys. */
const OWN_KEYS = /^(stages|branches|at|retire|blockedIn)\b/;
/** Advice on how to run cpckit mends no offer. */
const FOR_DESIGNS = ["search", "design", "balancing", "room"];
const REWORDED: Record<string, string | undefined> = {
  automatic: "A load that varies takes switched stages.",
};

function bankOf(study: ReadStudy, plant: Plant, given: Given, index: number): GivenBank | GivenStagedBank {
  const { stages, branches, detuning, ratedVoltage, at, retire, blockedIn } = given;
  const path = ["offers", index];
  if (Boolean(stages) === Boolean(branches?.length))
    throw study.fault(
      path,
      "An offer has either stages, as [25 kvar, 4 × 50 kvar], or the branches of a fixed bank.",
    );
  if (plant.network && at === undefined)
    throw study.fault(path, "In a network, an offer needs its bus: add at.");
  if (stages) return { at, retire, blockedIn, stages: { outputs: stages, detuning, ratedVoltage } };
  const own = (branches ?? []).map((branch, place) => {
    const shared = { ratedVoltage, ...(!branch.inductance && { detuning }) };
    return branchOf(study, plant, { ...shared, ...branch }, [...path, "branches", place], at);
  });
  return { at, retire, blockedIn, branches: own };
}

function judged(
  study: ReadStudy,
  plant: Plant,
  bank: GivenBank | GivenStagedBank,
  index: number,
): Compensation {
  const { robust, tolerance } = study.compensator ?? {};
  try {
    return judgeBank(plant, bank, {
      goal: goalOf(study),
      robust,
      tolerance,
      reactorQ: reactorQOf(study),
      onProgress: study.options.onProgress,
    });
  } catch (error) {
    if (!(error instanceof CpckitError) || (error.option !== undefined && !OWN_KEYS.test(error.option)))
      throw error;
    throw study.fault(["offers", index, ...(error.option?.split(".") ?? [])], error.phrase);
  }
}

function unratedWarning(
  name: string,
  bank: GivenBank | GivenStagedBank,
  { compensator }: Compensation,
): Warning[] {
  const isRated = (at: number): boolean =>
    Boolean("stages" in bank ? bank.stages.ratedVoltage : bank.branches[at].ratedVoltage);
  const needed = compensator.branches.flatMap(({ ratings: { capacitor } }, at) =>
    capacitor && !isRated(at) ? formatQuantity(capacitor.nameplate.voltage, "V") : [],
  );
  const message = `The offer ${quote(name)} states no ratedVoltage. It is judged with capacitors for ${listed([...new Set(needed)])}: ask the vendor whether they are.`;
  return needed.length > 0 ? [warning("offer-unrated", message)] : [];
}

/** An offer's own key is meant where the advice names a design's. */
function remedyOf(remedy: Warning): Warning {
  const plain = REWORDED[remedy.code];
  if (plain) return warning(remedy.code, plain);
  const phrase = remedy.phrase?.map((piece) =>
    typeof piece === "object" && OWN_KEYS.test(piece.option) ? `the offer's ${piece.option}` : piece,
  );
  return phrase ? warning(remedy.code, phrase) : remedy;
}

/** Each of the study's offers, through the same verdict as a design. */
export function offersOf(
  study: ReadStudy,
  plant: Plant,
  billing: Billing,
  progress: Progress,
): { offers: Offer[]; warnings: Warning[] } {
  const { offers: all = [], goal, fault } = study;
  if (all.length > MOST_OFFERS)
    throw fault(["offers"], `Up to ${MOST_OFFERS} offers are compared at a time.`);
  if (all.length > 0 && goal?.powerFactor === undefined && goal?.limits === undefined)
    throw fault(
      ["offers"],
      say`Offers are judged against a goal. Give one, as with ${option("goal.powerFactor", 0.95)}.`,
    );
  const banks = all.map(({ name, ...given }, index) => {
    if (!name?.trim()) throw fault(["offers", index], "An offer needs a name, such as its vendor's.");
    if (all.findIndex((other) => other.name === name) < index)
      throw fault(
        ["offers", index, "name"],
        `There is an offer ${quote(name)} already. Give each a name of its own.`,
      );
    return { name, price: given.price, bank: bankOf(study, plant, given, index) };
  });
  const warnings: Warning[] = [];
  const offers = banks.map(({ name, price, bank }, index) => {
    const result = judged(progress.during(study, 1 / (banks.length - index + 2)), plant, bank, index);
    warnings.push(...unratedWarning(name, bank, result));
    const offer = offerOf(name, result, price, billing.billOf(result, price));
    return {
      ...offer,
      remedies: offer.remedies.filter(({ code }) => !FOR_DESIGNS.includes(code)).map(remedyOf),
    };
  });
  return { offers, warnings };
}
