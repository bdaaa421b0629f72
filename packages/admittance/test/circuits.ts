import { admittanceAt, readNetlist } from "../src/index.js";
import { seeded } from "../../../test/support/numbers.js";

export const read = (lines, options = {}) =>
  readNetlist(["* test", lines].flat().join("\n"), { file: "t.cir", port: ["in", "0"], ...options });
export const atOmega = (circuit, omega) => admittanceAt(circuit, [omega / (2 * Math.PI)])[0];

/** A connected circuit with a resistor at every node. `active` adds one controlled source of each kind. */
export function randomCircuit(seed, nodeCount, active = false) {
  const random = seeded(seed);
  const nodes = ["0", "in", ...Array.from({ length: nodeCount }, (_, at) => `n${at}`)];
  const lines = [];
  const pair = () => {
    const first = random.below(nodes.length);
    return `${nodes[first]} ${nodes[(first + 1 + random.below(nodes.length - 1)) % nodes.length]}`;
  };
  const add = (letter, ends, value = random.spread(0.2, 5)) =>
    lines.push(`${letter}${lines.length + 1} ${ends} ${value}`);
  nodes.slice(1).forEach((node, at) => add("R", `${node} ${nodes[random.below(at + 1)]}`));
  for (let count = 0; count < nodeCount + 1; count++) add(random.pick(["L", "C", "C", "R"]), pair());
  lines.push(`La ${pair()} 1.5`, `Lb ${pair()} 0.7`, `Kab La Lb ${random.spread(0.2, 0.9)}`);
  if (!active) return lines;
  lines.push(
    `Vs ${random.pick(nodes.slice(1))} s 0`,
    "Rs s 0 2",
    `Re e ${random.pick(nodes.slice(1))} 3`,
    `Rh h ${random.pick(nodes.slice(1))} 3`,
  );
  for (const [letter, ends] of [
    ["E", `e 0 ${pair()}`],
    ["G", `${pair()} ${pair()}`],
    ["F", `${pair()} Vs`],
    ["H", "h 0 Vs"],
  ])
    add(letter, ends, random.spread(0.05, 0.3));
  return lines;
}

export function ladder(sections) {
  const node = (at) => (at === 0 ? "in" : `n${at}`);
  return Array.from({ length: sections }, (_, at) => [
    `R${at} ${node(at)} m${at} 0.0${(at % 9) + 1}`,
    `L${at} m${at} ${node(at + 1)} ${10 + (at % 83)}u`,
    `C${at} ${node(at + 1)} 0 ${11 + (at % 71)}n`,
  ]).flat();
}
