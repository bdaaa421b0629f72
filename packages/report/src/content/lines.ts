import { say, type Phrase } from "@cpckit/core";
import type { Decomposition, Sequences } from "@cpckit/cpc";
import { amount, naming, share, type Methods, type Section } from "./section.js";

/** Below this share of the non-active power's square, unbalance is not worth a remedy of its own. */
const NOTABLE = 0.02;

/** How much of the problem is unbalance, and what removes it. */
export function unbalanceNote(
  { power: { unbalanced, apparent }, fryze }: Decomposition,
  methods: Methods,
  isLeft = false,
): (string | Phrase)[] {
  if (unbalanced === undefined || fryze.reactive <= 1e-6 * apparent) return [];
  const part = (unbalanced / fryze.reactive) ** 2;
  const size = `${amount(unbalanced, "VA", apparent)}, or ${share(part, 0)} of the non-active power's square`;
  if (part < NOTABLE) return [`Unbalance is only ${size}.`];
  const remedy = say`Spreading the single-phase loads over the lines removes it, and so do capacitors and inductors between the lines${naming("balancing", methods)}`;
  return [
    say`${isLeft ? "A symmetrical compensator leaves the load's unbalance:" : "Unbalance is"} ${size}. ${remedy}.`,
  ];
}

export function linesSection({
  lines,
  wires,
  neutral,
  sequence,
  ieee1459: { Ve = 0, Ie = 0, Se = 0 },
  current,
  voltage,
  power,
}: Decomposition): Section {
  if (!lines || !sequence) return { blocks: [] };
  const rows = lines.map((line) => [
    line.name,
    amount(line.voltage.rms, "V"),
    share(line.voltage.thd),
    amount(line.current.rms, "A", current.rms),
    share(line.current.thd),
    amount(line.activePower, "W", power.apparent),
  ]);
  const sequences = (each: Sequences, unit: string, whole: number): string =>
    `${amount(each.positive, unit, whole)} positive, ${amount(each.negative, unit, whole)} negative, ${amount(each.zero, unit, whole)} zero`;
  const facts = [
    ["Voltage sequences", sequences(sequence.voltage, "V", voltage.rms)],
    ["Current sequences", sequences(sequence.current, "A", current.rms)],
    ["IEEE 1459", `Ve ${amount(Ve, "V")}, Ie ${amount(Ie, "A")}, Se ${amount(Se, "VA")}`],
  ] as const;
  const fourth = neutral ? [["n", "", "", amount(neutral.current.rms, "A", current.rms), "", ""]] : [];
  return {
    title: "The three lines",
    blocks: [
      { header: ["Line", "Voltage", "THD", "Current", "THD", "Active power"], rows: [...rows, ...fourth] },
      `Voltages are to ${wires === 4 ? "the neutral" : "their own mean, as there are three wires"}.`,
      { facts },
    ],
  };
}
