import { CpckitError } from "@cpckit/core";
import type { Judge } from "../assess/judge.js";
import { tunedBranch, withLosses, type Branch } from "../branch.js";
import type { Settings } from "../options.js";
import { fundamentalVoltage, omegaOf, type Plant } from "../plant.js";
import { shortfallOf } from "../search/merit.js";
import { firstCrossing, highestPoint } from "../search/scalar.js";

/**
 * A capacitor behind a reactor of X_L/X_C = `detuning`: the smallest that meets the goal, else the smallest
 * that reaches its power factor, else the one with the highest power factor.
 */
export function designDetuned(plant: Plant, { detuning, reactorQ, goal }: Settings, judge: Judge): Branch[] {
  const omega = omegaOf(plant);
  const bank = (susceptance: number): Branch[] => [
    withLosses(
      tunedBranch((susceptance * (1 - detuning)) / omega, omega / Math.sqrt(detuning)),
      omega,
      reactorQ,
    ),
  ];
  const most = (3 * judge.nonActivePower) / fundamentalVoltage(plant) ** 2;
  const reaches = (branches: Branch[]): boolean =>
    shortfallOf(judge.nominal(branches), goal?.powerFactor) === 0;
  const meets = (branches: Branch[]): boolean =>
    reaches(branches) && (!goal?.limits || judge.isWithinLimits(branches));
  if (judge.needsNothing || (goal && meets([]))) return [];
  const sized =
    goal &&
    (firstCrossing((size) => meets(bank(size)), most) ??
      (reaches([]) ? undefined : firstCrossing((size) => reaches(bank(size)), most)));
  if (sized) return bank(sized);
  const best = bank(highestPoint((size) => judge.nominal(bank(size)).ownPowerFactor, most));
  if (judge.nominal(best).ownPowerFactor > judge.nominal([]).ownPowerFactor) return best;
  throw new CpckitError(
    "No detuned bank raises this load's power factor: it is capacitive or takes no power, or the bank is tuned to a harmonic. Use --method best.",
  );
}
