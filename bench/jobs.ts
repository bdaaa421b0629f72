import { writeFileSync } from "node:fs";
import type { Admittance, Analysis } from "cpckit";
import {
  campus,
  deck,
  feeder,
  ladder,
  mesh,
  meterYears,
  MOTOR,
  plant,
  resonantMesh,
  retrofit,
  ring,
  SOURCES,
  supply,
  writeRecording,
} from "./inputs.js";
import { elimination, GINAC, NGSPICES, NODE, NUMPY, POLARS, type Peer } from "./peers.js";

/** Making a job writes its files to the working directory. */
export interface Job {
  readonly label: string;
  readonly args: readonly string[];
  readonly peers: readonly Peer[];
  /** Throws if the answer is wrong. Called only where a peer has finished. */
  check?(output: string, peerOutput: string): void;
}

const count = (value: number): string => value.toLocaleString("en-US");

function sweep(label: string, lines: readonly string[], points: number): Job {
  writeFileSync("deck.cir", deck(lines, points));
  function check(output: string, peerOutput: string): void {
    const rows = peerOutput.trim().split("\n");
    if (rows.length !== points) throw new Error(`ngspice gave ${rows.length} of ${points} points.`);
    const ours = (JSON.parse(output) as Admittance).points ?? [];
    rows.forEach((row, at) => {
      const [, re, im] = row.trim().split(/\s+/).map(Number);
      if (!(Math.hypot(ours[at].conductance + re, ours[at].susceptance + im) < 1e-6 * Math.hypot(re, im)))
        throw new Error(`Point ${at} differs from ngspice's.`);
    });
  }
  return {
    label: `Sweep: ${label}, ${count(points)} points`,
    args: ["admittance", "deck.cir", "--sweep", `50:2500:${points}`],
    peers: NGSPICES,
    check,
  };
}

function formula(label: string, lines: readonly string[], ...flags: string[]): Job {
  writeFileSync("deck.cir", deck(lines));
  writeFileSync("formula.gin", elimination(lines, flags.length > 0));
  return { label: `Formula: ${label}`, args: ["admittance", "deck.cir", ...flags], peers: [GINAC] };
}

function design(label: string, harmonics: number, ...flags: string[]): Job {
  writeFileSync("deck.cir", deck(MOTOR));
  return {
    label,
    args: ["compensate", "deck.cir", "--frequency", "50", "--supply", supply(harmonics), ...flags],
    peers: [NODE],
  };
}

function study(label: string, content: object): Job {
  writeFileSync("study.yaml", JSON.stringify(content));
  return { label, args: ["compensate", "study.yaml"], peers: [NODE] };
}

function meter(years: number): Job {
  writeFileSync("meter.csv", meterYears(years));
  return study(`Automatic bank, ${count(35_040 * years)} intervals`, {
    ...plant(0),
    load: { profile: "meter.csv" },
  });
}

function recording(rows: number, phases: 1 | 3): Job {
  writeRecording("long.csv", rows, phases);
  function check(output: string): void {
    if (!(Math.abs(((JSON.parse(output) as Analysis).powerFactor ?? 0) - 0.8) < 1e-5))
      throw new Error("The power factor is not 0.8.");
  }
  return {
    label: `Recording: ${count(rows)} rows${phases === 3 ? ", three phases" : ""}`,
    args: ["analyze", "long.csv"],
    peers: [NUMPY, POLARS],
    check,
  };
}

/** Each kind of work at its usual size, and then at others. */
export const WORK: Record<string, (() => Job)[]> = {
  start: [() => design("The paper's method, 2 harmonics", 2, "--method", "iliovici")],
  plant: [
    () => study("Plant: a stock bank", plant(60)),
    () => study("Plant: branches made to order", plant(340)),
  ],
  "site-staged": [() => study("Site: stages beside an old bank, with a generator", retrofit)],
  "site-network": [() => study("Site: the best bus in a ring of four", ring)],
  "site-large": [80, 200].map(
    (buses) => () => study(`Site: stages and their place among ${buses} buses`, campus(buses)),
  ),
  meter: [1, 10].map((years) => () => meter(years)),
  search: [6, 60].map(
    (size) => () => design(`Best 7 elements, ${size} harmonics`, size, "--max-elements", "7"),
  ),
  "sweep-ladder": [10_000, 100_000].map(
    (size) => () => sweep(`ladder of ${count(size)} sections`, ladder(size), 2000),
  ),
  "sweep-mesh": [70, 221].map((side) => () => sweep(`${side} × ${side} mesh`, mesh(side), 200)),
  "sweep-active": [() => sweep("70 × 70 mesh with controlled sources", [...mesh(70), ...SOURCES], 200)],
  "sweep-rlc": [() => sweep("70 × 70 mesh of coils and capacitors", resonantMesh(70), 200)],
  "sweep-feeder": [() => sweep("distribution network of 5,000 buses", feeder(5000), 1000)],
  symbolic: [8, 10].map(
    (size) => () => formula(`ladder of ${size} sections, all symbols`, ladder(size), "--symbolic"),
  ),
  "exact-ladder": [40, 400].map((size) => () => formula(`ladder of ${size} sections, exact`, ladder(size))),
  "exact-mesh": [6, 12].map((side) => () => formula(`${side} × ${side} mesh, exact`, mesh(side))),
  recording: [() => recording(3e6, 1), () => recording(2e7, 1), () => recording(3e6, 3)],
};
