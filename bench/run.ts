// Times whole commands beside their peers, and prints a Markdown table: npm run bench [-- NAME... [--usual]]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { Admittance, Analysis } from "cpckit";
import { deck, ladder, mesh, MOTOR, supply, writeRecording } from "./inputs.js";
import { NUMPY, SYMPY } from "./peers.js";

interface Job {
  readonly label: string;
  readonly args: readonly string[];
  readonly peer: readonly [name: string, ...command: string[]];
  /** Throws if the answer is wrong. */
  check?(output: string): void;
}

const PATIENCE = 60;
const COMMAND = fileURLToPath(new URL("../packages/cpckit/bin/cpckit.js", import.meta.url));
const NODE = ["a bare Node start", process.execPath, "-e", "0"] as const;
const folder = mkdtempSync(join(tmpdir(), "cpckit-bench-"));
const count = (value: number): string => value.toLocaleString("en-US");
const write = (text: string): void => writeFileSync(join(folder, "deck.cir"), text);

function sweep(label: string, lines: readonly string[], points: number): Job {
  write(deck(lines, points));
  function check(output: string): void {
    const rows = readFileSync(join(folder, "ngspice.txt"), "utf8").trim().split("\n");
    (JSON.parse(output) as Admittance).points?.forEach(({ conductance, susceptance }, at) => {
      const [, re, im] = rows[at].trim().split(/\s+/).map(Number);
      if (!(Math.hypot(conductance + re, susceptance + im) < 1e-6 * Math.hypot(re, im)))
        throw new Error(`Point ${at} differs from ngspice's.`);
    });
  }
  return {
    label: `Sweep: ${label}, ${count(points)} points`,
    args: ["admittance", "deck.cir", "--sweep", `50:2500:${points}`],
    peer: ["ngspice", "ngspice", "-b", "deck.cir"],
    check,
  };
}

function formula(label: string, lines: readonly string[], ...flags: string[]): Job {
  write(deck(lines));
  return {
    label: `Formula: ${label}`,
    args: ["admittance", "deck.cir", ...flags],
    peer: ["SymPy", "/usr/bin/python3", "-c", SYMPY, flags.length > 0 ? "symbolic" : ""],
  };
}

function design(label: string, harmonics: number, ...flags: string[]): Job {
  write(deck(MOTOR));
  return {
    label,
    args: ["compensate", "deck.cir", "--frequency", "50", "--supply", supply(harmonics), ...flags],
    peer: NODE,
  };
}

function recording(rows: number): Job {
  writeRecording(join(folder, "long.csv"), rows);
  function check(output: string): void {
    if (!(Math.abs(((JSON.parse(output) as Analysis).powerFactor ?? 0) - 0.8) < 1e-5))
      throw new Error("The power factor is not 0.8.");
  }
  return {
    label: `Recording: ${count(rows)} rows`,
    args: ["analyze", "long.csv"],
    peer: ["NumPy", "/usr/bin/python3", "-c", NUMPY],
    check,
  };
}

/** Each kind of work at its usual size, and at about ten times that. A third is small enough for SymPy. */
const WORK: Record<string, (() => Job)[]> = {
  start: [() => design("The paper's method, 2 harmonics", 2, "--method", "iliovici")],
  "sweep-ladder": [10_000, 100_000].map(
    (size) => () => sweep(`ladder of ${count(size)} sections`, ladder(size), 2000),
  ),
  "sweep-mesh": [70, 221].map((side) => () => sweep(`${side} × ${side} mesh`, mesh(side), 200)),
  symbolic: [8, 10, 3].map(
    (size) => () => formula(`ladder of ${size} sections, all symbols`, ladder(size), "--symbolic"),
  ),
  "exact-ladder": [40, 400, 10].map(
    (size) => () => formula(`ladder of ${size} sections, exact`, ladder(size)),
  ),
  "exact-mesh": [6, 19].map((side) => () => formula(`${side} × ${side} mesh, exact`, mesh(side))),
  search: [6, 60].map(
    (size) => () => design(`Best 7 elements, ${size} harmonics`, size, "--max-elements", "7"),
  ),
  recording: [2e6, 2e7].map((rows) => () => recording(rows)),
};

/** The best of five runs, or of fewer where they take long. GNU time gives the peak memory. */
function timed(command: readonly string[]): { seconds: number; cell: string; output: string } {
  let [seconds, spent, cell, output] = [Infinity, 0, "", ""];
  for (let run = 0; run < 5 && spent < 12; run++) {
    const start = performance.now();
    const done = spawnSync("/usr/bin/time", ["-f", "%M", "timeout", String(PATIENCE), ...command], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 1 << 30,
    });
    const elapsed = (performance.now() - start) / 1000;
    if (done.status === 124) return { seconds: Infinity, cell: `over ${PATIENCE} s`, output };
    if (done.status !== 0 && !done.stderr?.includes("too large"))
      throw new Error(`${command[0]} failed: ${done.error ?? done.stderr}`);
    [seconds, spent, output] = [Math.min(seconds, elapsed), spent + elapsed, done.stdout];
    cell = `${done.status === 0 ? "" : "refused in "}${seconds.toPrecision(2)} s, ${Math.round(Number(/(\d+)\s*$/.exec(done.stderr)?.[1]) / 1024)} MB`;
  }
  return { seconds, cell, output };
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { usual: { type: "boolean" } },
});
console.log("| Work | cpckit | Peer | Its time | Speed |\n|---|---|---|---|---|");
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(WORK)) {
    if (!WORK[name]) throw new Error(`There is no ${name}. There are ${Object.keys(WORK).join(", ")}.`);
    for (const prepare of WORK[name].slice(0, flags.usual ? 1 : undefined)) {
      const { label, args, peer, check } = prepare();
      const [theirs, ours] = [peer.slice(1), [process.execPath, COMMAND, ...args, "--json"]].map(timed);
      if (theirs.seconds < Infinity) check?.(ours.output);
      const ratio = `${theirs.seconds < Infinity ? "" : "over "}${Number((Math.min(theirs.seconds, PATIENCE) / ours.seconds).toPrecision(2))}×`;
      console.log(`| ${label} | ${ours.cell} | ${peer[0]} | ${theirs.cell} | ${ours.output ? ratio : ""} |`);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
