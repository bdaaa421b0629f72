import { formatPercent, formatQuantity, listed, type Warning } from "@cpckit/core";
import { resonanceOf, type Branch } from "../branch.js";
import type { Settings } from "../options.js";
import { gridsOf, isStiff, notableHarmonics, omegaOf, type Plant } from "../plant.js";
import type { Compensation, LimitCheck } from "../result.js";
import { worstBetweenCorners, worstOverAngles } from "./interior.js";
import { shortCircuitPower } from "./limits.js";
import { parallelResonances } from "./scan.js";
import { IEEE_18 } from "./standards.js";
import { reachableOrders, resonanceSpread } from "./tolerance.js";

interface Findings extends Omit<Compensation, "warnings"> {
  readonly plant: Plant;
  readonly settings: Settings;
  readonly branches: readonly Branch[];
  readonly checks: readonly LimitCheck[];
}

const USUAL_ORDERS = [3, 5, 7, 11, 13, 17, 19, 23, 25];
const usualOrders = ({ phases }: Plant): number[] => USUAL_ORDERS.slice(phases === 3 ? 1 : 0);
const factor = (value: number | null): string => (value ?? 0).toFixed(3);
const size = (value: number | null): number => Math.abs(value ?? 0);

/** Each rule returns the messages of one warning code. */
const RULES: Record<string, (findings: Findings) => string[]> = {
  "power-factor-worse": ({ before, after }) =>
    size(after.powerFactor) < size(before.powerFactor) - 1e-9
      ? [
          `This compensator lowers the power factor, from ${factor(before.powerFactor)} to ${factor(after.powerFactor)}. Use --method best.`,
        ]
      : [],

  "resonance-near-harmonic": ({ plant, branches }) =>
    branches.flatMap((branch) => {
      const tuning = resonanceOf(branch) / omegaOf(plant);
      const near = usualOrders(plant).filter(
        (order) =>
          Math.abs(tuning / order - 1) < 0.05 && !notableHarmonics(plant).some((row) => row.order === order),
      );
      return near.map(
        (order) =>
          `A branch is tuned to order ${tuning.toFixed(2)}. If the supply has any harmonic ${order}, which the study leaves out, the branch draws a large current. Add that order to the supply.`,
      );
    }),

  "large-rating": ({ before, compensator }) =>
    compensator.totalRating > 3 * before.power.apparent
      ? [
          `The parts are rated ${formatQuantity(compensator.totalRating, "var")}, ${(compensator.totalRating / before.power.apparent).toFixed(1)} times the load's own apparent power. Try --method best with a lower --max-rating.`,
        ]
      : [],

  "tolerance-sensitive": ({ plant, branches, settings, before, after, tolerance }) => {
    const [worst, start, end] = [tolerance?.worstPowerFactor ?? 1, before.powerFactor, after.powerFactor].map(
      size,
    );
    if (end <= start || end - worst < Math.max((end - start) / 2, 0.005)) return [];
    const cause = `Within the parts' tolerances the power factor can fall to ${factor(worst)}`;
    const [low, high] = resonanceSpread(settings.tolerance);
    const drift = Math.max(1 / low - 1, 1 - 1 / high);
    const orders = [
      ...new Set(branches.flatMap((branch) => reachableOrders(plant, branch, settings.tolerance))),
    ];
    const margin = Math.ceil(100 * Math.max(drift + 0.03, orders.length > 0 ? 0 : 2 * settings.margin));
    const remedy = `They move a resonance by up to ${formatPercent(drift, 2)}, so --margin ${margin}% keeps it clear where the gap between harmonics allows. Or order closer parts (--tolerance).`;
    if (!branches.some(resonanceOf)) return [`${cause}. Order closer parts (--tolerance).`];
    return [
      `${cause}${orders.length > 0 ? `, since a branch can come into tune with order ${listed(orders.map(String))}` : ""}. ${remedy}`,
    ];
  },

  "parallel-resonance": ({ plant, branches }) =>
    (isStiff(plant) ? [] : gridsOf(plant)).flatMap((grid, _, grids) =>
      parallelResonances(plant, branches, grid).flatMap(({ order: tuning, frequency }) => {
        const studied = notableHarmonics(plant, 0.005, 0.02).filter(({ order }) => order > 1);
        const orders = [...studied.map(({ order }) => order), ...usualOrders(plant)].sort(
          (a, b) => Math.abs(a - tuning) - Math.abs(b - tuning),
        );
        if (Math.abs(orders[0] - tuning) > Math.min(0.1 * orders[0], 1)) return [];
        const which = grids.length > 1 ? ` of ${formatQuantity(shortCircuitPower(plant, grid), "VA")}` : "";
        return `The plant resonates with the grid${which} at order ${tuning.toFixed(2)} (${formatQuantity(frequency, "Hz")}), near harmonic ${orders[0]}. Check that harmonic, or tune a branch below it.`;
      }),
    ),

  amplification: ({ checks, limits }) => {
    const over = checks.filter(({ quantity, value, limit }) => quantity === "amplification" && value > limit);
    if (limits || over.length === 0) return [];
    const worst = over.reduce((a, b) => (b.value > a.value ? b : a));
    return [
      `Within its tolerances this compensator raises harmonic ${worst.order}, which the study leaves out, ${worst.value.toFixed(1)} times. --method best keeps that under 2.`,
    ];
  },

  "between-corners": ({ plant, branches, settings, checks }) => {
    const holds = checks.length > 0 && checks.every(({ value, limit }) => value <= limit * (1 + 1e-9));
    const worst = holds && branches.length > 0 ? worstBetweenCorners(plant, branches, settings) : undefined;
    if (!worst || worst.value <= 1.02 * worst.limit) return [];
    const what = worst.order ? `the ${worst.quantity} at order ${worst.order}` : "the total distortion";
    return [
      `Every corner keeps the bounds, but for values between them ${what} reaches ${formatPercent(worst.value / worst.limit)} of its bound, as a resonance passes by. Try a larger ${settings.method === "best" ? "--margin" : "detuning"}.`,
    ];
  },

  "harmonic-angles": ({ plant, branches, settings, limits }) => {
    const unstated = plant.harmonics.filter(
      ({ voltage, current }) => voltage.rms > 0 && current?.rms && voltage.phase === 0 && current.phase === 0,
    );
    const share =
      limits?.met && !plant.measured && unstated.length > 0 ? worstOverAngles(plant, branches, settings) : 0;
    if (share <= 1.02) return [];
    const orders = listed(unstated.map(({ order }) => String(order)));
    return [
      `At order ${orders}, the supply's harmonic and the load's are both taken at 0°. At another angle between them the design uses ${formatPercent(share)} of a limit. Give the measured angles, as in 70 A@120.`,
    ];
  },

  "capacitor-overload": ({ compensator }) =>
    compensator.branches.flatMap(({ ratings: { capacitor } }, index) => {
      const names = {
        voltage: "rms voltage",
        peakVoltage: "peak voltage",
        current: "current",
        reactivePower: "reactive power",
      };
      const over = (Object.keys(names) as (keyof typeof names)[]).filter(
        (duty) => capacitor && capacitor.duty[duty] > IEEE_18[duty] * (1 + 1e-9),
      );
      const shares = over.map((duty) => `${formatPercent(capacitor?.duty[duty] ?? 0)} of its ${names[duty]}`);
      return over.length > 0
        ? `The capacitor of branch ${index + 1} bears ${listed(shares)}, more than IEEE 18 allows. It needs a higher rated voltage, or another tuning.`
        : [];
    }),

  "current-limits-unchecked": ({ limits }) =>
    limits?.standard === "ieee519" && !limits.checks.some(({ quantity }) => quantity === "tdd")
      ? ["Above 161 kV, IEEE 519's current limits are not checked."]
      : [],
};

export function warningsFor(findings: Findings): Warning[] {
  return Object.entries(RULES).flatMap(([code, rule]) =>
    rule(findings).map((message) => ({ code, message })),
  );
}
