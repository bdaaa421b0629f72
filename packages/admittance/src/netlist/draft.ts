import { CpckitError, listed } from "@cpckit/core";
import type { CircuitElement, ElementKind } from "../circuit.js";
import { inWords, LIMITS } from "../limits.js";
import type { Card } from "./cards.js";
import type { Part } from "./statement.js";

/** The power of `m` by which m units in parallel change a value. */
const PARALLEL_POWER: Partial<Record<ElementKind, number>> = { R: -1, L: -1, H: -1, C: 1, G: 1 };

/** Where a subcircuit call puts its elements. */
export interface Placement {
  readonly prefix: string;
  readonly pins: ReadonlyMap<string, number>;
}

/** The flat circuit while it is being put together. */
export class Draft {
  readonly nodes = ["0"];
  readonly elements: CircuitElement[] = [];
  /** The parasitics of each voltage source, which go when it goes, and the terminals outside them. */
  readonly sourceShells = new Map<number, { parts: number[]; terminals: number[] }>();
  private readonly nodeIndices = new Map([
    ["0", 0],
    ["gnd", 0],
    ["gnd!", 0],
  ]);
  private readonly references: { index: number; prefix: string; names: readonly string[] }[] = [];

  constructor(private readonly globals: ReadonlySet<string>) {}

  findNode(name: string): number | undefined {
    return this.nodeIndices.get(name.toLowerCase());
  }

  node(name: string, { prefix, pins }: Placement): number {
    let key = name.toLowerCase();
    if (prefix) {
      const pin = pins.get(key);
      if (pin !== undefined) return pin;
      if (this.nodeIndices.get(key) !== 0 && !this.globals.has(key) && !key.startsWith("$g_")) {
        name = prefix + name;
        key = name.toLowerCase();
      }
    }
    let index = this.nodeIndices.get(key);
    if (index === undefined) this.nodeIndices.set(key, (index = this.nodes.push(name) - 1));
    return index;
  }

  add(part: Part, owner: string, units: number, placement: Placement, card: Card): number {
    const { kind, waveform, controls } = part;
    const index = this.elements.length;
    if (index > 2 * LIMITS.elements) {
      throw new CpckitError(
        `With its parasitics the netlist is past ${inWords(index - 1)} elements. Shrink it.`,
        card,
      );
    }
    const name = placement.prefix + (part.suffix ? `${owner}.${part.suffix}` : owner);
    const nodes = part.nodes.map((node) => this.node(node, placement));
    const value =
      part.value && (units === 1 ? part.value : part.value * units ** (PARALLEL_POWER[kind] ?? 0));
    const element = { kind, name, nodes, value, file: card.file, line: card.line };
    this.elements.push(waveform ? { ...element, waveform } : element);
    if (controls) this.references.push({ index, prefix: placement.prefix, names: controls });
    return index;
  }

  /** Turns the names that K, F and H refer to into indices. They may come later in the netlist. */
  resolveReferences(): void {
    if (this.references.length === 0) return;
    const indices = new Map(this.elements.map((element, index) => [element.name.toLowerCase(), index]));
    for (const { index, prefix, names } of this.references) {
      const element = this.elements[index];
      const [kinds, wanted] = element.kind === "K" ? ["L", "inductor"] : ["VEHLR", "voltage source"];
      const controls = names.map((name) => {
        const found =
          indices.get((prefix + name).toLowerCase()) ??
          (kinds === "L" ? undefined : indices.get(name.toLowerCase()));
        if (found !== undefined && kinds.includes(this.elements[found].kind)) return found;
        const known = this.elements.filter((each) => each.kind === kinds[0]).map((each) => each.name);
        const remedy = known.length > 0 ? `Name one of ${listed(known)}.` : "Add it.";
        throw new CpckitError(
          `${element.name} refers to ${name}, which is no ${wanted} here. ${remedy}`,
          element,
        );
      });
      this.elements[index] = { ...element, controls };
    }
  }
}
