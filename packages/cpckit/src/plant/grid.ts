import type { Primary, SourceImpedance, TransformerRating } from "@cpckit/compensator";
import { formatPercent, formatQuantity, option, say, type Phrase } from "@cpckit/core";
import type { Path } from "../study/document.js";
import type { ReadStudy } from "../study/read.js";

/** At the high end of distribution transformers, where a resonance is damped least. */
export const ASSUMED_X_OVER_R = 10;

/** |Z| = U²/S, with U line to line. */
export function impedanceOf(lineSquare: number, shortCircuitPower: number, xOverR: number): SourceImpedance {
  const resistance = lineSquare / shortCircuitPower / Math.hypot(1, xOverR);
  return { resistance, reactance: resistance * xOverR };
}

function networkOf({ supply, fault }: ReadStudy, lineSquare: number): SourceImpedance[] | undefined {
  const path = ["supply", "impedance"];
  const { resistance, reactance, shortCircuitPower, xOverR } = supply?.impedance ?? {};
  const inOhms = resistance !== undefined || reactance !== undefined;
  if (!shortCircuitPower) {
    if (xOverR !== undefined)
      throw fault(
        [...path, "xOverR"],
        "This goes with shortCircuitPower. Give that, or only resistance and reactance.",
      );
    return inOhms ? [{ resistance: resistance ?? 0, reactance: reactance ?? 0 }] : undefined;
  }
  if (inOhms)
    throw fault(
      [...path, "shortCircuitPower"],
      "Give this with xOverR, or resistance and reactance, but not both.",
    );
  if (xOverR === undefined)
    throw fault(
      [...path, "shortCircuitPower"],
      "This needs xOverR beside it. Behind a transformer, 5 to 10 is usual.",
    );
  return shortCircuitPower.toSorted((a, b) => a - b).map((power) => impedanceOf(lineSquare, power, xOverR));
}

/** A transformer's impedance on the side whose voltage has the square `lineSquare`. */
export function transformerImpedance(
  { fault }: ReadStudy,
  {
    rating,
    impedanceVoltage,
    xOverR = ASSUMED_X_OVER_R,
  }: Partial<Record<"rating" | "impedanceVoltage" | "xOverR", number>>,
  path: Path,
  lineSquare: number,
): SourceImpedance {
  if (!rating) throw fault([...path, "rating"], "A transformer needs its rating, such as 630 kVA.");
  if (!impedanceVoltage)
    throw fault(
      [...path, "impedanceVoltage"],
      "A transformer needs its impedance voltage. The nameplate has it as uk or %Z, most often 4% or 6%.",
    );
  return impedanceOf(lineSquare, rating / impedanceVoltage, xOverR);
}

export const ratingOf = ({ rating, eddyLoss }: Partial<TransformerRating> = {}):
  TransformerRating | undefined => (rating === undefined ? undefined : { rating, eddyLoss });

function transformerOf(study: ReadStudy, lineSquare: number): SourceImpedance | undefined {
  const given = study.supply?.transformer;
  return given && transformerImpedance(study, given, ["supply", "transformer"], lineSquare);
}

/** Where the limits apply upstream of the transformer. `lineSquare` is of the secondary's voltage. */
export function primaryOf(study: ReadStudy, lineSquare: number): Primary | undefined {
  const { goal, supply, network, fault } = study;
  if (goal?.limitsAt !== "primary" || network) return undefined;
  const refuse = (cause: Phrase | string): never => {
    throw fault(["goal", "limitsAt"], cause);
  };
  const transformer =
    transformerOf(study, lineSquare) ??
    refuse(say`This needs the transformer whose primary it is. Give ${option("supply.transformer")}.`);
  const voltage =
    supply?.transformer?.primaryVoltage ??
    refuse(
      say`The limits depend on the voltage upstream. Give ${option("supply.transformer.primaryVoltage")}.`,
    );
  if (!networkOf(study, lineSquare)?.every(({ reactance }) => reactance > 0))
    refuse(
      say`Upstream, the distortion depends on the utility's short-circuit power. Give it under ${option("supply.impedance")}.`,
    );
  if (voltage ** 2 <= lineSquare)
    throw fault(
      ["supply", "transformer", "primaryVoltage"],
      `${formatQuantity(voltage, "V")} is not above the secondary's voltage. Give its unit, as in 13.8 kV.`,
    );
  return goal.limits && { voltage, transformer };
}

/** The transformer in series with the network, the weakest and nominal grid first. `voltage` is per phase. */
export function impedancesOf(study: ReadStudy, voltage: number): SourceImpedance[] | undefined {
  const lineSquare = (study.phases ?? 1) * voltage ** 2;
  const [networks, transformer] = [networkOf(study, lineSquare), transformerOf(study, lineSquare)];
  if (!networks && !transformer && study.goal?.limits === "ieee519") {
    throw study.fault(
      ["goal", "limits"],
      `IEEE 519's current limits depend on the short-circuit current. Give ${study.network ? "" : "supply.transformer or "}supply.impedance.`,
    );
  }
  if (!transformer) return networks;
  return (
    networks?.map(({ resistance, reactance }) => ({
      resistance: resistance + transformer.resistance,
      reactance: reactance + transformer.reactance,
    })) ?? [transformer]
  );
}

export function describeTransformer({ supply }: ReadStudy): [string, string][] {
  if (!supply?.transformer) return [];
  const { rating = 0, impedanceVoltage = 0, xOverR = ASSUMED_X_OVER_R, eddyLoss } = supply.transformer;
  const eddy = eddyLoss === undefined ? "" : `, eddy loss ${formatPercent(eddyLoss)}`;
  const upstream = supply.impedance ? "in series with the network" : "on a stiff network";
  return [
    [
      "Transformer",
      `${formatQuantity(rating, "VA")} at ${formatPercent(impedanceVoltage)}, X/R ${xOverR}${eddy}, ${upstream}`,
    ],
  ];
}
