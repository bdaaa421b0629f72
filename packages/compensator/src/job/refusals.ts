// Which method takes which job. Advice asks here too, and so never names a method that would refuse.
import { CpckitError, option, say } from "@cpckit/core";
import type { Site } from "@cpckit/site/internal";
import type { Job } from "./job.js";
import type { Method, Settings } from "./options.js";

type Asked = Pick<Job, "site" | "settings">;

const IN_A_NETWORK: readonly Method[] = ["automatic", "best", "detuned", "given"];
const MOST_HARMONICS = 100;

/** Why branches between single lines can't be judged on this site, if they can't. */
export function refusalOfPairs({ isStiff, wires, scenarios }: Site): CpckitError | undefined {
  if (!wires || (isStiff && !scenarios.some(({ generator }) => generator))) return undefined;
  return new CpckitError(
    say`Branches between single lines are designed and judged only on a stiff supply: behind an impedance each sequence resonates on its own, and that is not checked. Leave the source's impedance and any generator out, or use ${option("method", "best")}.`,
  );
}

export function refusalOfStages({ goal }: Settings): CpckitError | undefined {
  if (goal?.powerFactor !== undefined) return undefined;
  return new CpckitError(
    say`An automatic bank is switched for a power factor. Give one, as with ${option("goal.powerFactor", 0.95)}.`,
  );
}

const REFUSALS: Partial<Record<Method, (job: Asked) => CpckitError | false | undefined>> = {
  automatic: ({ settings }) => refusalOfStages(settings),
  balancing: ({ site }) =>
    site.wires
      ? refusalOfPairs(site)
      : new CpckitError(
          say`This load is balanced, or only one phase of it is known. Use ${option("method", "best")}.`,
          { option: "method" },
        ),
  active: ({ site }) =>
    site.existing.length + site.scenarios.length > 0 &&
    new CpckitError(
      say`An active filter is sized for one load on its own. Leave ${option("existing")} and ${option("scenarios")} out, or take another method.`,
      { option: "method" },
    ),
  best({ site }) {
    const count = site.orders.filter((order) => order > 0).length;
    return (
      count > MOST_HARMONICS &&
      new CpckitError(
        say`The search takes up to ${MOST_HARMONICS} harmonics, not ${count}. Leave the smallest out, or lower ${option("maxHarmonic")}.`,
      )
    );
  },
};

/** Why a method can't take a job, if it can't. */
export function refusalOf(job: Asked, method: Method): CpckitError | undefined {
  if (job.site.isNetwork && !IN_A_NETWORK.includes(method))
    return new CpckitError(
      "This cancels the current of one load, and a network has several buses. Take automatic, best or detuned.",
      { option: "method" },
    );
  return REFUSALS[method]?.(job) || undefined;
}

export const takes = (job: Asked, method: Method): boolean => !refusalOf(job, method);
