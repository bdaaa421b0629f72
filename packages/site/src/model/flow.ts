// The whole site at one order and the stated angles, with the load flow of its loads of constant power.
import {
  add,
  complex,
  conjugate,
  CpckitError,
  multiply,
  option,
  say,
  scale,
  sum,
  type Complex,
} from "@cpckit/core";
import { across, lineOf, pairsOf } from "../plant/lines.js";
import type { Circuit } from "./circuit.js";
import type { PartValues } from "./coupling-solver.js";
import { addTo, squareOf, valueIn, zeros, type Flat } from "./flat.js";
import { oncePerPair } from "./lazy.js";
import type { OperatingPoint } from "./operating-point.js";
import { ratioAt } from "./site.js";

const MOST_ROUNDS = 2000;

/** One order of a site, solved for one line or for three. */
export class Solution {
  constructor(
    readonly circuit: Circuit,
    readonly voltages: Flat,
    /** By node: what its loads draw besides their admittances. */
    readonly drawn: Flat,
  ) {}

  voltageAt(bus: number, line = 0): Complex {
    return valueIn(this.voltages, bus * this.circuit.wiring.lineCount + line);
  }

  /** What a transformer delivers, or without one what the meter sees. */
  currentIn(link = this.circuit.wiring.meterLink, line = 0): Complex {
    if (!link) return this.circuit.sourceCurrent(this.voltages, this.drawn, line);
    return this.circuit.deliveredBy(link, this.voltageAt(link.from, line), this.voltageAt(link.to, line));
  }

  stateIn(line = 0): State {
    const { order, wiring } = this.circuit;
    return {
      order,
      voltage: this.voltageAt(wiring.meterBus, line),
      current: this.currentIn(undefined, line),
    };
  }

  /** P + jQ at the meter for all phases, where one line stands for them. */
  get power(): Complex {
    const { voltage, current } = this.stateIn();
    return scale(multiply(voltage, conjugate(current)), this.circuit.wiring.site.phases);
  }
}

/** The voltage at the point of connection, and the supply's current. */
export interface State {
  readonly order: number;
  readonly voltage: Complex;
  readonly current: Complex;
}

/** A load of constant power from a node to another, or to the neutral at −1. It draws `power`·U/|U|². */
interface PowerLoad {
  readonly from: number;
  readonly to: number;
  /** P − jQ. */
  readonly power: Complex;
  /** It is one phase of a star on three wires, which goes by the sum of all three squares. */
  readonly isFloating: boolean;
}

/** An unbalanced load's matrix gives the loads between its lines, and its rows' sums those to the neutral. */
function powerLoadsOf({ site, source, loads }: OperatingPoint, lineCount: 1 | 3): PowerLoad[] {
  if (lineCount === 1)
    return loads.map((load) => {
      const { voltage, phases } = site.buses[load.bus];
      return {
        from: load.bus,
        to: -1,
        power: scale(load.admittanceAt(1), voltage ** 2 / phases),
        isFloating: false,
      };
    });
  const [{ lines, share }] = loads;
  const matrix = lines?.harmonics.get(1)?.admittances ?? [];
  const nominal = (source.voltages.get(1)?.lines ?? []).map((each) =>
    scale(each, 1 / ratioAt(site, source.bus)),
  );
  return pairsOf(4).map((pair) => {
    const [from, to] = pair.map(lineOf);
    const isFloating = to < 0 && site.wires === 3;
    const admittance = to < 0 ? matrix[from].reduce(add) : scale(matrix[from][to], -1);
    const square = isFloating ? sum(nominal, squareOf) : squareOf(across(pair, nominal));
    return { from, to, power: scale(admittance, share * square), isFloating };
  });
}

const powerLoadsAt = oncePerPair(powerLoadsOf);

function drawPower(loads: readonly PowerLoad[], voltages: Flat, drawn: Flat): void {
  for (let at = 0; at < loads.length; at++) {
    const { from, to, power, isFloating } = loads[at];
    const re = voltages[2 * from] - (to < 0 ? 0 : voltages[2 * to]);
    const im = voltages[2 * from + 1] - (to < 0 ? 0 : voltages[2 * to + 1]);
    let square = isFloating ? 0 : re * re + im * im;
    for (let part = 0; isFloating && part < 6; part++) square += voltages[part] ** 2;
    const currentRe = (power.re * re - power.im * im) / square;
    const currentIm = (power.re * im + power.im * re) / square;
    drawn[2 * from] += currentRe;
    drawn[2 * from + 1] += currentIm;
    if (to < 0) continue;
    drawn[2 * to] -= currentRe;
    drawn[2 * to + 1] -= currentIm;
  }
}

/** It repeats U = U₀ − Z·I(U), which can settle only on the higher of the two voltages that a load might run at. */
function settle(
  point: OperatingPoint,
  circuit: Circuit,
  sources: readonly Complex[],
  fixed: Flat,
): Solution | undefined {
  const loads = powerLoadsAt(point, circuit.wiring.lineCount);
  const drawn = fixed.slice();
  let [voltages, last] = [circuit.voltagesFor(sources, drawn), fixed.slice()];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (let at = 0; at < drawn.length; at++) drawn[at] = fixed[at];
    drawPower(loads, voltages, drawn);
    const next = circuit.voltagesFor(sources, drawn, last);
    last = voltages;
    voltages = next;
    let isSettled = true;
    for (let at = 0; isSettled && at < next.length; at += 2)
      isSettled =
        (next[at] - last[at]) ** 2 + (next[at + 1] - last[at + 1]) ** 2 <=
        1e-26 * (next[at] ** 2 + next[at + 1] ** 2);
    if (isSettled) return new Solution(circuit, voltages, drawn);
  }
  return undefined;
}

/** Nothing if the site can't carry its load. */
export function solveOrder(
  point: OperatingPoint,
  order: number,
  { branches, extraResistance, extraReactance }: PartValues,
  lineCount: 1 | 3 = 1,
): Solution | undefined {
  const isUnloaded = order === 1 && point.needsFlow;
  const circuit = point.circuitAt(order, "stated", {
    isUnloaded,
    lineCount,
    extra: complex(extraResistance, order * extraReactance),
    shunts: branches.map((branch) => ({ bus: branch.bus, admittance: branch.admittanceAt(order) })),
  });
  const { value = complex(0), lines = [value, value, value] } = point.source.voltages.get(order) ?? {};
  const [sources, drawn] = [lineCount === 1 ? [value] : lines, zeros(circuit.wiring.pattern.size)];
  if (lineCount === 1)
    for (const [bus, current] of point.drivesAt(order, "stated")[0]?.drawn ?? []) addTo(drawn, bus, current);
  else
    for (const { lines, share } of point.loads)
      lines?.harmonics.get(order)?.currents.forEach((current, line) => addTo(drawn, line, current, share));
  return isUnloaded
    ? settle(point, circuit, sources, drawn)
    : new Solution(circuit, circuit.voltagesFor(sources, drawn), drawn);
}

export function cannotCarry({ site, scenario }: OperatingPoint, hasNewBank = false): CpckitError {
  if (hasNewBank && !scenario)
    return new CpckitError(
      "With this bank the voltage finds no steady state: it is far too large for its bus. Check its size.",
    );
  const load = site.isNetwork ? "network.loads" : site.profile ? "profile" : "power";
  return new CpckitError(
    say`The supply can't carry this load${scenario ? " in this scenario" : ""}: its voltage collapses before the load gets its power. Check the units of the load, and of the transformer or ${option("impedances")}.`,
    { option: scenario ? `scenarios.${site.scenarios.indexOf(scenario)}` : load },
  );
}
