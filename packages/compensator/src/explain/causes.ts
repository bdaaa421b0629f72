import type { Failure, LimitCheck } from "@cpckit/site";
import {
  fundamentalVoltage,
  isBroken,
  isWithin,
  limitChecksOf,
  supposing,
  Trial,
  trialOf,
  type Job,
} from "@cpckit/site/internal";

/** The supply's voltage is over a limit before anything is connected. */
export function isSupplyAtFault({ plant, standard: { voltage: table } }: Job): boolean {
  if (!table) return false;
  const shares = plant.harmonics.flatMap(({ order, voltage }) =>
    order > 1 && order <= table.lastOrder ? { order, share: voltage.rms / fundamentalVoltage(plant) } : [],
  );
  return (
    shares.some(({ order, share }) => !isWithin(share, table.at(order) ?? Infinity)) ||
    !isWithin(Math.hypot(...shares.map(({ share }) => share)), table.total)
  );
}

const IDENTITY = ["quantity", "order", "bus", "scenario"] as const;
const breaks = ({ inEachScenario }: Trial, failed: LimitCheck): boolean =>
  inEachScenario
    .flatMap(limitChecksOf)
    .some((check) => IDENTITY.every((key) => check[key] === failed[key]) && isBroken(check));

/** Adds to each broken limit its one cause, where that is not the bank alone. */
export function withCauses({ job, bank }: Trial, failures: readonly Failure[]): readonly Failure[] {
  if (!failures.some(({ code }) => code === "limit")) return failures;
  const harmonics = job.plant.harmonics.map((row) =>
    row.order > 1 ? { ...row, voltage: { rms: 0, phase: 0 } } : row,
  );
  const onCleanSupply = new Trial(supposing(job, { harmonics, measured: false }), bank);
  const bare = trialOf(job, []);
  return failures.map((failure) => {
    if (failure.code !== "limit" || !failure.check) return failure;
    const [withoutBank, throughSupply] = [breaks(bare, failure.check), !breaks(onCleanSupply, failure.check)];
    const cause = throughSupply
      ? " It would hold if the supply had no distortion of its own."
      : withoutBank && bank.branches.length > 0
        ? ` It breaks with no ${job.plant.existing?.length ? "new " : ""}bank too.`
        : "";
    return { ...failure, message: failure.message + cause, withoutBank, throughSupply };
  });
}
