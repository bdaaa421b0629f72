import type { LimitCheck, Limits, ParallelResonance } from "@cpckit/compensator";
import { formatApart, listed, quote } from "@cpckit/core";
import type { ReportedDesign } from "../subject.js";
import { amount, factor, largest, share, type Section } from "./section.js";

const SCREENING = "This is a screening of steady operation, and no compliance test.";
const NAMES: Record<LimitCheck["quantity"], string> = {
  voltage: "Voltage",
  current: "Current",
  voltageThd: "Voltage THD",
  tdd: "Current TDD",
  amplification: "Amplification",
};

const UNBOUNDED = 1e4;

/** The name, value, bound and limit of a check, with the digits that tell the value from the limit. */
function describeCheck({
  quantity,
  order,
  value,
  bound,
  limit,
}: LimitCheck): [string, string, string, string] {
  const show = (each: number, more: number): string =>
    each > UNBOUNDED
      ? "unbounded"
      : quantity === "amplification"
        ? `${factor(each, 2 + more)} ×`
        : share(each, 2 + more);
  const [reached, allowed] = formatApart(value, limit, show);
  const name = `${NAMES[quantity]}${order === undefined ? "" : ` at order ${order}`}`;
  const proved = bound === undefined || bound === null || bound > UNBOUNDED ? "none" : show(bound, 0);
  return [name, reached, proved, allowed];
}

const use = ({ value, limit }: LimitCheck): number => value / limit;
const isOver = (check: LimitCheck): boolean => use(check) > 1 + 1e-9;
const TIGHTEST = 3;

function roomOf(check: LimitCheck): string {
  if (check.value > UNBOUNDED) return "over";
  const gap = Math.abs(use(check) - 1);
  return `${gap < 0.005 ? "under 1 %" : share(gap, 0)} ${isOver(check) ? "over" : "room"}`;
}

/** What has limits: a design, or a site as it stands. */
export interface Judged extends Pick<ReportedDesign, "limits" | "before" | "assessment"> {
  readonly scenarios?: readonly { readonly name: string }[];
}

/** `before` and `after` are then at another place than the limits. */
export const isAtPrimary = ({ limits, before }: Judged): boolean => limits?.at !== undefined && !before.buses;

/** A check's bus and scenario, where they are not the usual ones. */
function whereOf(
  { bus, scenario }: LimitCheck,
  { limits, scenarios }: Judged,
): Pick<LimitCheck, "bus" | "scenario"> {
  return {
    bus: bus === limits?.at ? undefined : bus,
    scenario: scenario === scenarios?.[0].name ? undefined : scenario,
  };
}

const keyOf = ({ quantity, order, bus }: LimitCheck): string => `${quantity} ${order} ${bus}`;

/** Of the checks that differ only in their scenario, the worst. */
function worstOfScenarios(checks: readonly LimitCheck[] = []): LimitCheck[] {
  const worst = new Map<string, LimitCheck>();
  for (const check of checks) {
    const known = worst.get(keyOf(check));
    if (!known || use(check) > use(known)) worst.set(keyOf(check), check);
  }
  return [...worst.values()];
}

/** The limits with the least room, and where in the envelope that is. */
export function tightestSection(design: ReportedDesign): Section {
  const { limits, grid, compensator } = design;
  const byUse = (checks: readonly LimitCheck[] = []): LimitCheck[] =>
    worstOfScenarios(checks).sort((a, b) => use(b) - use(a));
  const standard = byUse(
    limits?.checks.filter(({ quantity, value }) => quantity !== "amplification" && value > 0),
  );
  const amplified =
    compensator.elementCount > 0 ? byUse(grid?.amplification).filter(({ value }) => value > 1) : [];
  const facts = byUse([...standard.slice(0, TIGHTEST), ...amplified.slice(0, 1)]).map(
    (check): [string, string] => {
      const [name, value, , limit] = describeCheck(check);
      const { bus, scenario } = whereOf(check, design);
      const where = `${bus ? ` at the bus ${quote(bus)}` : ""}${scenario ? ` in the scenario ${quote(scenario)}` : ""}`;
      return [name, `${value} against ${limit}${where}: ${roomOf(check)}. At ${check.corner.description}.`];
    },
  );
  if (compensator.elementCount > 0 && grid?.amplification.length && amplified.length === 0)
    facts.push(["Amplification", "None at the orders of the resonance check."]);
  return { title: "The tightest limits", blocks: facts.length > 0 ? [{ facts }] : [] };
}

export function gridSection({ grid, limits }: ReportedDesign): Section {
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

function rowNote({ shortCircuitRatio, row }: Limits): string[] {
  if (shortCircuitRatio === undefined || !row) return [];
  const [from, below] = row;
  const range = below === null ? `${from} and over` : from > 0 ? `${from} to ${below}` : `under ${below}`;
  const [ratio] = formatApart(shortCircuitRatio, below ?? 0, (each, more) => factor(each, 1 + more));
  return [`Isc/IL is ${ratio} on the weakest grid, so the table's row for ${range} applies.`];
}

function demandNote({ demandCurrent, demandBasis = [] }: Limits): string {
  const months = demandBasis.includes("months") ? ", the mean of the months' highest currents" : "";
  const after = demandBasis.includes("after") ? ", as it will be at the goal's power factor" : "";
  return `Currents are shares of the demand current, ${amount(demandCurrent, "A")}${months}${after}. `;
}

function placeNote(design: Judged): string[] {
  const at = design.limits?.at;
  if (at === undefined) return [];
  const place = isAtPrimary(design) ? "the transformer's primary" : `the bus ${quote(at)}`;
  return [`The limits apply at ${place}. Every other bus is held to a voltage THD of 8 %.`];
}

export function limitsSection(design: Judged, most: number): Section {
  const { limits } = design;
  if (!limits?.checks.length) return { blocks: [] };
  const byUse = limits.checks.toSorted((a, b) => use(b) - use(a));
  const amplification = byUse.find(({ quantity }) => quantity === "amplification");
  const [shown, note] = largest(
    worstOfScenarios(limits.checks).filter(
      (check) => check.quantity !== "amplification" || check === amplification,
    ),
    most + 4,
    use,
  );
  const placeOf = (check: LimitCheck): string =>
    Object.values(whereOf(check, design)).filter(Boolean).join(", ");
  const hasPlaces = shown.some(placeOf);
  const today =
    design.assessment?.limits &&
    new Map(
      worstOfScenarios(design.assessment.limits.checks).map((check) => [
        keyOf(check),
        describeCheck(check)[1],
      ]),
    );
  const rows = shown.map((check) => [
    ...describeCheck(check).toSpliced(1, 0, ...(today ? [today.get(keyOf(check)) ?? "-"] : [])),
    check.value > UNBOUNDED ? "" : share(use(check), 0),
    ...(hasPlaces ? [placeOf(check)] : []),
    isOver(check)
      ? "over"
      : (check.bound ?? Infinity) > check.limit * (1 + 1e-9) && check.bound !== undefined
        ? "unproved"
        : "",
  ]);
  const base = limits.checks.some(({ quantity }) => quantity === "tdd") ? demandNote(limits) : "";
  return {
    title: `${limits.edition}, each at its worst in the envelope`,
    blocks: [
      {
        header: [
          "Quantity",
          ...(today ? ["Before", "After"] : ["Worst"]),
          "Bound",
          "Limit",
          "Used",
          ...(hasPlaces ? ["Where"] : []),
          "",
        ],
        rows,
        names: hasPlaces ? (today ? 6 : 5) : 0,
      },
      ...note,
      ...placeNote(design),
      ...rowNote(limits),
      `The worst value is reached, and the bound is proved never to be exceeded. ${base}${SCREENING}`,
    ],
  };
}
