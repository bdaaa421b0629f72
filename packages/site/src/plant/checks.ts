import { check, CpckitError, type Check } from "@cpckit/core";
import type { Branch } from "./branch.js";
import { checkNames } from "./names.js";
import { fundamentalVoltage, type LoadProfile, type Plant } from "./plant.js";

const { finite, list, notNegative, optional, positive, record } = check;
const MOST_BRANCHES = 50;

const anOrder = check.number(
  "a whole number of zero or more",
  (value) => Number.isInteger(value) && value >= 0,
);
const anImpedance = record({ resistance: notNegative, reactance: notNegative });
export const someImpedances = list(anImpedance);
export const aVoltageTolerance = check.number(
  "a share from 0 to below 1",
  (value) => value >= 0 && value < 1,
  "Try 0.05.",
);

export const aProfile: Check = (value, option) => {
  record({ interval: positive, active: list(finite, 1) })(value, option);
  const { length } = (value as LoadProfile).active;
  list(finite, length, length)((value as LoadProfile).reactive, `${option}.reactive`);
  optional(list(positive, length, length))((value as LoadProfile).durations, `${option}.durations`);
};

const someParts = check.options({
  inductance: notNegative,
  capacitance: notNegative,
  resistance: notNegative,
  dampingResistance: positive,
  ratedVoltage: positive,
  between: list(check.choice("a", "b", "c", "n"), 2, 2),
});

const aBranch: Check = (value, option) => {
  someParts(value, option);
  const { inductance, capacitance, resistance, dampingResistance } = value as Branch;
  if (!inductance && !capacitance && !resistance)
    throw new CpckitError("A branch needs an inductance or a capacitance above zero.", { option });
  if (dampingResistance && !inductance)
    throw new CpckitError("A damping resistor stands across a reactor, and this branch has none.", {
      option: `${option}.dampingResistance`,
    });
};

export const someBranches = list(aBranch);

/** A bank to judge has a part to rate in each branch. */
const aRatedBranch: Check = (value, option) => {
  aBranch(value, option);
  if (!(value as Branch).inductance && !(value as Branch).capacitance)
    throw new CpckitError("A branch needs an inductance or a capacitance above zero.", { option });
};
export const aBank = list(aRatedBranch, 0, MOST_BRANCHES);

const anExistingBank: Check = (value, option) => {
  aRatedBranch(value, option);
  record({
    name: check.text,
    switched: optional(check.flag),
    stages: optional(list(positive, 1, 50)),
    at: optional(check.text),
  })(value, option);
  if ((value as Branch).between)
    throw new CpckitError("A bank that is there already is the same in all phases. Leave this out.", {
      option: `${option}.between`,
    });
};

const someShares: Check = (value, option) => {
  if (typeof value !== "object" || value === null) return notNegative(value, option);
  for (const [name, share] of Object.entries(value)) notNegative(share, `${option}.${name}`);
};

const aScenario = record({
  name: check.text,
  load: optional(someShares),
  power: optional(check.complex),
  generator: optional(
    record({ impedance: anImpedance, rating: optional(positive), at: optional(check.text) }),
  ),
  without: optional(list(check.text)),
});

const three = (item: Check): Check => list(item, 3, 3);
export const someAdmittances = three(three(check.complex));
const aResidual = optional(record({ voltage: notNegative, current: notNegative, activePower: finite }));
const someLines = record({
  wires: check.choice(3, 4),
  harmonics: list(
    record({ voltages: three(check.complex), admittances: someAdmittances, currents: three(check.complex) }),
  ),
  residuals: optional(three(aResidual)),
});

const aPlant = record({
  lines: optional(someLines),
  profile: optional(aProfile),
  months: optional(list(record({ name: check.text, highest: check.complex, mean: optional(check.complex) }))),
  transformer: optional(record({ rating: positive, eddyLoss: optional(notNegative) })),
  frequency: positive,
  phases: optional(check.choice(1, 3)),
  harmonics: list(
    record({
      order: anOrder,
      voltage: check.phasor,
      admittance: check.complex,
      current: optional(check.phasor),
      worstCurrent: optional(notNegative),
      isAngleKnown: optional(check.flag),
    }),
    1,
  ),
  impedances: optional(someImpedances),
  voltageTolerance: optional(aVoltageTolerance),
  rippleControl: optional(positive),
  admittanceAt: optional(check.callback),
  orders: optional(list(anOrder)),
  measured: optional(check.flag),
  residual: aResidual,
  constantPower: optional(check.flag),
  existing: optional(list(anExistingBank)),
  scenarios: optional(list(aScenario)),
  primary: optional(record({ voltage: positive, transformer: anImpedance })),
  connection: optional(check.choice("delta", "star", "star-neutral", "usual")),
  omissions: optional(list(record({ code: check.text, message: check.text }))),
});

export function checkPlant(plant: Plant): void {
  aPlant(plant, "plant");
  checkNames(plant);
  if (plant.lines)
    list(
      record({}),
      plant.harmonics.length,
      plant.harmonics.length,
    )(plant.lines.harmonics, "plant.lines.harmonics");
  const at = plant.harmonics.findIndex(
    ({ order }, index) => plant.harmonics.findIndex((row) => row.order === order) < index,
  );
  if (at >= 0)
    throw new CpckitError(`Each order is given once, and ${plant.harmonics[at].order} is given twice.`, {
      option: `plant.harmonics.${at}.order`,
    });
}

/** A branch between two lines needs those lines, each once. */
export function checkPairs(wires: number | undefined, branches: readonly Branch[]): void {
  branches.forEach(({ between }, at) => {
    const refuse = (cause: string): never => {
      throw new CpckitError(cause, { option: `branches.${at}.between` });
    };
    if (between && !wires) refuse("The load is balanced, and its lines are not known each. Leave this out.");
    if (between && between[0] === between[1]) refuse(`This names ${between[0]} twice.`);
    if (between?.includes("n") && wires === 3) refuse("The load has three wires, and so no neutral.");
  });
}

export function checkSuppliedPlant(plant: Plant): void {
  checkPlant(plant);
  if (fundamentalVoltage(plant) === 0)
    throw new CpckitError("The supply has no voltage at the fundamental. Give one.");
}
