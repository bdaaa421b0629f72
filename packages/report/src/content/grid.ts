import type { Corner, LimitCheck, ParallelResonance } from "@cpckit/compensator";
import { formatPercent, listed } from "@cpckit/core";
import type { Design } from "../subject.js";
import { amount, factor, largest, share, type Section } from "./section.js";

const SCREENING = "This is a screening of one operating point, and no compliance test.";
const NAMES: Record<LimitCheck["quantity"], string> = {
  voltage: "Voltage",
  current: "Current",
  voltageThd: "Voltage THD",
  tdd: "Current TDD",
  amplification: "Amplification",
};

export const standardName = (standard: string): string => (standard === "ieee519" ? "IEEE 519" : "EN 50160");

/** The name, value and limit of a check. */
export function describeCheck({ quantity, order, value, limit }: LimitCheck): [string, string, string] {
  const show = (each: number): string =>
    quantity === "amplification" ? `${factor(each, 2)} ×` : share(each, 2);
  return [`${NAMES[quantity]}${order === undefined ? "" : ` at order ${order}`}`, show(value), show(limit)];
}

function describeCorner({ deviations, shortCircuitPower }: Corner): string {
  const signed = (name: string, value?: number): string[] =>
    value ? [`${name} at ${value > 0 ? "+" : ""}${formatPercent(value)}`] : [];
  const parts = deviations.flatMap(({ inductance, capacitance }, at) => [
    ...signed(`L${at + 1}`, inductance),
    ...signed(`C${at + 1}`, capacitance),
  ]);
  return `${listed(parts, 20) || "nominal values"}${shortCircuitPower === null ? "" : `, on a grid of ${amount(shortCircuitPower, "VA")}`}`;
}

export function gridSection({ grid, limits }: Design): Section {
  if (!grid) return { blocks: [] };
  const peaks = (resonances: readonly ParallelResonance[]): string =>
    listed(
      resonances.map(
        ({ order, frequency, impedance }) =>
          `order ${factor(order, 2)} (${amount(frequency, "Hz")}, ${amount(impedance, "Ω")})`,
      ),
    ) || "none";
  const facts = [
    ["Short-circuit power", amount(grid.shortCircuitPower, "VA")],
    ["Voltage rise", share(grid.voltageRise, 2)],
    ["Resonances before", peaks(grid.resonances.before)],
    ["Resonances after", peaks(grid.resonances.after)],
  ] as const;
  return { title: "On the grid", blocks: [{ facts }, ...(limits ? [] : [SCREENING])] };
}

export function limitsSection({ limits }: Design, most: number): Section {
  if (!limits) return { blocks: [] };
  const use = ({ value, limit }: LimitCheck): number => value / limit;
  const byUse = limits.checks.toSorted((a, b) => use(b) - use(a));
  const amplification = byUse.find(({ quantity }) => quantity === "amplification");
  const [shown, note] = largest(
    limits.checks.filter((check) => check.quantity !== "amplification" || check === amplification),
    most + 4,
    use,
  );
  const rows = shown.map((check) => [
    ...describeCheck(check),
    share(use(check), 0),
    limits.violations.includes(check) ? "over" : "",
  ]);
  const base = limits.checks.some(({ quantity }) => quantity === "tdd")
    ? `Currents are shares of ${amount(limits.demandCurrent, "A")}. `
    : "";
  return {
    title: `${standardName(limits.standard)}, each at its worst corner`,
    blocks: [
      { header: ["Quantity", "Value", "Limit", "Used", ""], rows },
      ...note,
      `${base}The worst corner is ${describeCorner(byUse[0].corner)}. ${SCREENING}`,
    ],
  };
}
