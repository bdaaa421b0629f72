// The tables of a site: its old banks, scenarios, transformers and buses.
import type {
  AssessedScenario,
  Assessment,
  BusVoltage,
  ScenarioState,
  TransformerLoading,
} from "@cpckit/compensator";
import { formatPercent } from "@cpckit/core";
import type { ReportedDesign, ReportedLoad } from "../subject.js";
import { dutyCells, DUTY_TITLES, IEEE_18_CELLS } from "./parts.js";
import { amount, factor, largest, share, type Section } from "./section.js";

export function oldBanksSection({ existing = [], goal }: ReportedDesign): Section {
  if (existing.length === 0) return { blocks: [] };
  const rows = existing.map(({ name, output, detuning, isRetired, ratings: { capacitor } }) => [
    name,
    amount(output, "var"),
    detuning ? formatPercent(detuning) : "none",
    ...(capacitor ? dutyCells(capacitor.duty) : DUTY_TITLES.map(() => "")),
    isRetired ? "retire" : goal?.met ? "keep" : "in",
  ]);
  const today = existing.some(({ isRetired }) => isRetired)
    ? " For one that is retired, it is the duty as the site is today."
    : "";
  return {
    title: "The old banks",
    blocks: [
      {
        header: ["Bank", "Output", "Reactor", ...DUTY_TITLES, ""],
        rows: [...rows, ["IEEE 18", "", "", ...IEEE_18_CELLS, ""]],
      },
      `The shares are of each capacitor's nameplate, at worst.${today}`,
    ],
  };
}

/** A generator's figures stand in the table only where there is one. */
const stateTitles = (scenarios: readonly Partial<ScenarioState>[]): string[] =>
  scenarios.some(({ generatorLoading }) => generatorLoading !== undefined)
    ? ["Voltage THD", "Generator"]
    : [];
const stateCells = ({ voltageThd, generatorLoading }: Partial<ScenarioState>): string[] => [
  share(voltageThd ?? null),
  generatorLoading === undefined ? "" : share(generatorLoading, 0),
];
const GENERATOR_NOTE =
  "A generator's figure is its rms current over the rated one. No harmonic limit is judged on it.";

export function scenariosSection({ scenarios = [], goal, compensator }: ReportedDesign): Section {
  const titles = stateTitles(scenarios);
  const rows = scenarios.map((each) => [
    each.name,
    compensator.blockedIn?.includes(each.name) ? "blocked" : amount(each.output, "var"),
    `${factor(each.displacementPowerFactor)} ${each.isLeading ? "leading" : "lagging"}`,
    ...stateCells(each).slice(0, titles.length),
    ...(goal ? [each.met ? "passes" : "fails"] : []),
  ]);
  const header = [
    "Scenario",
    "Switched in",
    titles.length > 0 ? "cos φ" : "Displacement power factor",
    ...titles,
    ...(goal ? [""] : []),
  ];
  return {
    title: "Scenarios",
    blocks: rows.length > 1 ? [{ header, rows }, ...(titles.length > 0 ? [GENERATOR_NOTE] : [])] : [],
  };
}

export function assessedScenariosSection({ scenarios, met }: Assessment): Section {
  const hasGenerator = stateTitles(scenarios).length > 0;
  const titles = hasGenerator ? stateTitles(scenarios) : ["Voltage THD"];
  const verdictOf = (each: AssessedScenario): string[] =>
    met === undefined ? [] : [each.met ? "passes" : "fails"];
  const rows = scenarios.map((each) => [
    each.name,
    ...stateCells(each).slice(0, titles.length),
    ...verdictOf(each),
  ]);
  const header = ["Scenario", ...titles, ...(met === undefined ? [] : [""])];
  return {
    title: "Scenarios",
    blocks: rows.length > 1 ? [{ header, rows }, ...(hasGenerator ? [GENERATOR_NOTE] : [])] : [],
  };
}

/** As they stand, and `after` a design. */
export function transformersSection(
  assessment: Assessment | undefined,
  most: number,
  after?: readonly TransformerLoading[],
): Section {
  const { transformers = [], neutralCurrent } = assessment ?? {};
  const cells = ({ loading, harmonicLossFactor, derating }: TransformerLoading): string[] => [
    share(loading, 0),
    factor(harmonicLossFactor, 2),
    share(derating, 0),
  ];
  const both = transformers.map((each, at) => [each, ...(after ? [after[at]] : [])]);
  const [shown, note] = largest(both, most, (each) =>
    Math.max(...each.map(({ loading, derating }) => loading / derating)),
  );
  const header = [
    "Name",
    ...(after ? ["Before", "After"] : ["Loading"]).flatMap((title) => [title, "K-factor", "Derating"]),
  ];
  const table = [
    { header, rows: shown.map((each) => [each[0].name, ...each.flatMap(cells)]) },
    ...note,
    "The loading is the rms current at the highest load, over the rated one. The derating is the loading that these harmonics allow.",
  ];
  const neutral = neutralCurrent
    ? [`The load's multiples of three add up to ${amount(neutralCurrent, "A")} in the neutral.`]
    : [];
  return {
    title:
      transformers.length > 1
        ? "The transformers"
        : transformers.length > 0
          ? "The transformer"
          : "The neutral",
    blocks: [...(transformers.length > 0 ? table : []), ...neutral],
  };
}

export function busesSection({ buses = [] }: ReportedLoad, most: number, after?: ReportedLoad): Section {
  if (buses.length === 0) return { blocks: [] };
  const cells = ({ voltage }: BusVoltage): string[] => [amount(voltage.rms, "V"), share(voltage.thd, 2)];
  const both = buses.map((bus, at) => [bus, ...(after?.buses ? [after.buses[at]] : [])]);
  const [shown, note] = largest(both, 4 * most, (each) =>
    Math.max(...each.map(({ voltage }) => voltage.thd)),
  );
  const header = after ? ["Bus", "Before", "THD", "After", "THD"] : ["Bus", "Voltage", "THD"];
  return {
    title: "The voltage at each bus",
    blocks: [{ header, rows: shown.map((each) => [each[0].name, ...each.flatMap(cells)]) }, ...note],
  };
}
