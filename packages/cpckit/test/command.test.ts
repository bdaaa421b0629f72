import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectComplex, expectNear, inverse } from "../../../test/support/numbers.js";
import { COMMAND, cpckit, folderWith, ROOT } from "../../../test/support/tools.js";
import { csv, rowsOf } from "../../recording/test/waves.js";

const NETLIST = "* load\n.param r=1\nR1 in a {r}\nL1 a 0 2\n";
const PAPER = ["my load.cir", "--port", "in,0", "--omega", "1", "--supply", "10,5:50%"];
const STUDY =
  "omega: 1\nsupply: {voltage: 10, harmonics: {5: 5}}\nload: {netlist: ../my load.cir, port: [in, 0]}\n";
const home = (files = {}) => folderWith({ "my load.cir": NETLIST, "studies/s.yaml": STUDY, ...files });

function json(folder, ...args) {
  const { stdout, stderr, status } = cpckit(folder, ...args, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("flags and a study give the same result, and a flag overrides the study", () => {
  const folder = home();
  expect(json(folder, "compensate", ...PAPER)).toEqual(json(folder, "compensate", "studies/s.yaml"));
  expectNear(
    json(folder, "analyze", "studies/s.yaml", "--supply", "10", "--frequency", "1", "--param", "r=4k")
      .powerFactor,
    4000 / Math.hypot(4000, 4 * Math.PI),
  );
});

test("the content decides what a .txt file is, and an include is found as Windows would", () => {
  const folder = home({
    "a.txt": "* top\nV1 in 0 SIN(0 1 50)\n.include LIB\\Part.inc",
    "lib/part.inc": "R1 in 0 4",
    "b.txt": csv(rowsOf()),
    "c.txt": STUDY.replace("../", ""),
  });
  expectNear(json(folder, "analyze", "a.txt").equivalent.conductance, 0.25);
  expect(json(folder, "analyze", "b.txt").recording.cycles).toBe(5);
  expectNear(json(folder, "analyze", "c.txt").powerFactor, 0.402467636, 1e-8);
});

test("a sweep is written as CSV", () => {
  const folder = home();
  json(
    folder,
    "admittance",
    "my load.cir",
    "--port",
    "in,0",
    "--sweep",
    "10:1k:3",
    "--log",
    "--csv",
    "y.csv",
  );
  const [header, , middle] = readFileSync(join(folder, "y.csv"), "utf8").split("\n");
  const [frequency, re, im] = middle.split(",").map(Number);
  expect([header, frequency]).toEqual(["frequency,conductance,susceptance", 100]);
  expectComplex({ re, im }, inverse(1, 400 * Math.PI));
});

test("every output is written, and a period's CSV is a recording of the same load", () => {
  const folder = home();
  json(
    folder,
    "compensate",
    ...PAPER,
    "--report",
    "out/r.html",
    "--plots",
    "out/figures",
    "--csv",
    "out/p.csv",
    "--spice",
    "out/d.cir",
  );
  expect(readdirSync(join(folder, "out"))).toEqual(["d.cir", "figures", "p.csv", "r.html"]);
  expect(readdirSync(join(folder, "out/figures"))).toEqual(
    expect.arrayContaining(["schematic.svg", "loop-total.svg", "admittance.svg", "elements.svg"]),
  );
  expectNear(
    json(folder, "analyze", "out/p.csv", "--omega", "1", "--voltage", "voltage", "--current", "after.current")
      .powerFactor,
    0.9052,
    1e-4,
  );
});

test("no output replaces an input, under any name, and then none is written", () => {
  const folder = home();
  symlinkSync("my load.cir", join(folder, "link.cir"));
  for (const target of ["my load.cir", "link.cir", "studies/../studies/s.yaml"]) {
    expect(cpckit(folder, "compensate", "studies/s.yaml", "--csv", "p.csv", "--spice", target)).toMatchObject(
      { status: 1, stderr: expect.stringContaining("is an input") },
    );
  }
  expect(
    cpckit(folder, "compensate", "studies/s.yaml", "--csv", "p.csv", "--spice", "my load.cir/d.cir").stderr,
  ).toMatch(/can't be written/);
  expect(readFileSync(join(folder, "my load.cir"), "utf8")).toBe(NETLIST);
  expect(readdirSync(folder)).toEqual(["link.cir", "my load.cir", "studies"]);
});

test.each([
  [["frobnicate"], 2, /unknown command/],
  [["analyze", ...PAPER, "--colour"], 2, /unknown option/],
  [["analyze", "gone.cir"], 1, /^gone\.cir: There is no such file/],
  [["analyze", "studies"], 1, /folder/],
  [["analyze", ...PAPER.with(4, "0")], 1, /^--omega: .*above zero/],
  [["analyze", ...PAPER.with(6, "1:230,5:x")], 1, /^--supply: "x" is not a number/],
  [["analyze", ...PAPER, "--trend"], 1, /^--trend: .*does not apply to a netlist/],
  [["compensate", ...PAPER, "--margin", "3"], 1, /^--margin: .*Try 3%/],
  [["compensate", ...PAPER, "--method", "budeanu"], 0, /power-factor-worse/],
  [["compensate", ...PAPER, "--power-factor", "0.99", "--max-elements", "1"], 3, /^$/],
  [["admittance", "my load.cir", "--port", "in,0", "--sweep", "1:2"], 1, /FROM:TO:POINTS/],
  [
    ["compensate", ...PAPER, "--method", "full", "--max-elements", "2"],
    0,
    /--max-elements has no effect on --method full/,
  ],
  [["compensate", ...PAPER, "--report", "--json"], 1, /looks like a flag/],
  [["compensate", ...PAPER, "--report", "studies/s.yaml"], 1, /looks like a study/],
  [["example", "nothing"], 1, /paper/],
])("%j exits with %d", (args, status, message) =>
  expect(cpckit(home(), ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) }),
);

test("help shows examples, in 80 columns", () => {
  for (const command of [[], ["analyze"], ["compensate"], ["admittance"], ["example"]]) {
    const { stdout } = cpckit(ROOT, ...command, "--help");
    expect(stdout).toContain("Examples:");
    expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
  }
});

test("every bundled example is printed as it is, and runs", () => {
  const names = json(ROOT, "example").map(({ name }) => name);
  expect(names).toContain("paper");
  for (const name of names) {
    expect(cpckit(ROOT, "example", name).stdout).toBe(
      readFileSync(join(ROOT, `examples/${name}.yaml`), "utf8"),
    );
    expect(json(ROOT, "analyze", `examples/${name}.yaml`).powerFactor).toBeLessThan(0.9);
  }
});

test("a closed pipe ends the command quietly", async () => {
  const child = spawn(
    process.execPath,
    [COMMAND, "admittance", "my load.cir", "--port", "in,0", "--sweep", "1:9:50000"],
    { cwd: home() },
  );
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  child.stdout.once("data", () => child.stdout.destroy());
  expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
});

test("the published schema describes the study's keys, and allows no others", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, "packages/cpckit/dist/study.schema.json"), "utf8"));
  expect(schema.properties.supply).toMatchObject({
    additionalProperties: false,
    properties: { voltage: { description: expect.stringContaining("rms") } },
  });
  expect(schema.properties.compensator.properties.method.enum).toContain("series-lc");
});
