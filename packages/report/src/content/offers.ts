import { offerOf, type Failure, type Offer } from "@cpckit/compensator";
import { listed, quote } from "@cpckit/core";
import type { ReportedDesign } from "../subject.js";
import { money, years } from "./money.js";
import { amount, factor, share, type Section } from "./section.js";

/** What is unsafe comes before what is only short. */
const REASONS: Record<Failure["code"], string> = {
  amplification: "resonates",
  "capacitor-overload": "overloaded",
  "transformer-overload": "transformer",
  "ripple-control": "takes signal",
  leading: "leads",
  limit: "over a limit",
  "power-factor": "falls short",
  unchecked: "unchecked",
  unproved: "unproved",
};

const chiefOf = ({ failures }: Offer): Failure[] =>
  Object.keys(REASONS).flatMap((code) => failures.find((failure) => failure.code === code) ?? []);

export function offersAnswer({ offers = [] }: ReportedDesign): string[] {
  const passing = offers.filter(({ met }) => met);
  if (offers.length === 0) return [];
  if (passing.length === 0)
    return [offers.length === 1 ? "The offer misses the goal." : "No offer meets the goal."];
  const names = listed(passing.map(({ name }) => quote(name)));
  if (passing.length === 1)
    return [
      offers.length === 1
        ? `The offer ${names} meets the goal.`
        : `Of the offers, only ${names} meets the goal.`,
    ];
  const [cheapest] = passing.every(({ price }) => price !== undefined)
    ? passing.toSorted((a, b) => (a.price ?? 0) - (b.price ?? 0))
    : [];
  return [`The offers ${names} meet the goal${cheapest ? `, and ${quote(cheapest.name)} costs least` : ""}.`];
}

/** A column that no bank has a value for is left out. */
const COLUMNS: [string, (offer: Offer) => string | undefined][] = [
  ["Goal", (offer) => (offer.met ? "met" : REASONS[chiefOf(offer)[0]?.code ?? "unchecked"])],
  ["Output", ({ output }) => amount(output, "var")],
  ["cos φ", ({ displacementPowerFactor }) => factor(displacementPowerFactor)],
  ["Limit", ({ limitUsed }) => (limitUsed === undefined ? undefined : share(limitUsed, 0))],
  ["Duty", ({ dutyUsed }) => (dutyUsed === undefined ? undefined : share(dutyUsed, 0))],
  ["Losses", ({ losses }) => (losses > 0 ? amount(Math.round(losses) || losses, "W") : undefined)],
  ["Price", ({ price }) => (price === undefined ? undefined : money(price))],
  ["Saving", ({ yearlySaving }) => (yearlySaving === undefined ? undefined : money(yearlySaving))],
  ["Payback", ({ payback }) => (payback === undefined ? undefined : years(payback))],
];

/** The banks stand side by side, so that a terminal has room for their figures. */
export function offersSection(design: ReportedDesign, currency?: string): Section {
  const { offers = [], compensator, bill } = design;
  if (offers.length === 0) return { blocks: [] };
  const own = offerOf(
    compensator.method === "given" ? "Given bank" : "Our design",
    design,
    compensator.price,
    bill,
  );
  const all = [own, ...offers];
  const faults = offers
    .filter(({ met }) => !met)
    .map((offer) => {
      const reasons = chiefOf(offer).slice(0, 2);
      return `${quote(offer.name)} fails. ${[...reasons, ...offer.remedies].map(({ message }) => message).join(" ")}`;
    });
  const rows = COLUMNS.map(([title, cellOf]) => [title, ...all.map(cellOf)])
    .filter(([, ...cells]) => cells.some(Boolean))
    .map((cells) => cells.map((cell) => cell ?? "-"));
  const unit = bill?.currency ?? currency;
  const note = [
    "The displacement power factor, cos φ, is that of the highest load.",
    "Limit and Duty are the largest shares used of a harmonic limit and of what a capacitor may bear.",
    ...(bill
      ? [`Savings are a year's${unit ? `, in ${unit}` : ""}; a bank that fails may not last to earn them.`]
      : []),
    ...(!bill && unit && rows.some(([title]) => title === "Price") ? [`Prices are in ${unit}.`] : []),
  ];
  return {
    title: "The offers",
    blocks: [
      ...(faults.length > 0 ? [{ items: faults }] : []),
      { header: ["", ...all.map(({ name }) => name)], rows, wraps: true },
      note.join(" "),
    ],
  };
}
