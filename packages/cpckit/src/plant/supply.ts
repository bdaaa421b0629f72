import { netlistSupply, type Circuit } from "@cpckit/admittance";
import type { SourceImpedance } from "@cpckit/compensator";
import { CpckitError, type Phasor } from "@cpckit/core";
import type { ReadStudy } from "../study/read.js";
import { resolveShares } from "../study/values.js";

/** The source's voltages per phase, by order. */
export interface Supply {
  readonly frequency: number;
  readonly voltages: ReadonlyMap<number, Phasor>;
}

export function statedFrequency({ frequency, omega, fault }: ReadStudy): number | undefined {
  if (frequency !== undefined && omega !== undefined)
    throw fault(["omega"], "Give the fundamental once: as frequency or as omega.");
  return omega === undefined ? frequency : omega / (2 * Math.PI);
}

/** What the study says of the supply; for the rest, the netlist's sources. */
export function supplyOf(study: ReadStudy, circuit?: Circuit): Supply {
  const { voltage, harmonics } = study.supply ?? {};
  const stated = [...(voltage ? [voltage] : []), ...(harmonics ?? [])];
  const fundamentals = stated.filter(({ order }) => order === 1);
  if (fundamentals.length > 1)
    throw study.fault(["supply", "harmonics", "1"], "The fundamental is given as supply.voltage already.");
  const toPhase = 1 / Math.sqrt(study.phases ?? 1);
  const given = statedFrequency(study);
  const hasSine = circuit?.sources.some(({ waveform }) => waveform.shape === "sine" && waveform.peak !== 0);

  if (circuit && fundamentals.length === 0 && (hasSine || !harmonics)) {
    const { frequency, harmonics: sources } = netlistSupply(circuit, given);
    const own = new Map(sources.map((row) => [row.order, row.voltage]));
    const fundamental = own.get(1) ?? { rms: 0, phase: 0 };
    return {
      frequency,
      voltages: harmonics ? resolveShares(harmonics, fundamental.rms, toPhase).set(1, fundamental) : own,
    };
  }
  if (!fundamentals[0]?.rms) {
    throw study.fault(
      ["supply", voltage ? "voltage" : harmonics ? "harmonics" : "voltage"],
      "The supply has no voltage at the fundamental. Give one, such as 230.",
    );
  }
  const frequency = given ?? (circuit && hasSine ? netlistSupply(circuit).frequency : undefined);
  if (frequency === undefined) {
    throw new CpckitError(
      "The supply's frequency is not given. Add --frequency 50, or in a study frequency: 50.",
      { file: study.options.file ?? circuit?.file },
    );
  }
  return { frequency, voltages: resolveShares(stated, fundamentals[0].rms * toPhase, toPhase) };
}

/** The weakest grid first, which is the nominal one. `voltage` is the fundamental per phase. */
export function impedancesOf(
  { supply, phases = 1, goal, fault }: ReadStudy,
  voltage: number,
): SourceImpedance[] | undefined {
  const path = ["supply", "impedance"];
  const { resistance, reactance, shortCircuitPower, xOverR } = supply?.impedance ?? {};
  const inOhms = resistance !== undefined || reactance !== undefined;
  if (!shortCircuitPower) {
    if (xOverR !== undefined)
      throw fault(
        [...path, "xOverR"],
        "This goes with shortCircuitPower. Give that, or only resistance and reactance.",
      );
    if (!inOhms && goal?.limits === "ieee519")
      throw fault(
        ["goal", "limits"],
        "IEEE 519's current limits depend on the short-circuit current. Give supply.impedance.",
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
  return shortCircuitPower
    .toSorted((a, b) => a - b)
    .map((power) => (phases * voltage ** 2) / power / Math.hypot(1, xOverR))
    .map((each) => ({ resistance: each, reactance: each * xOverR }));
}
