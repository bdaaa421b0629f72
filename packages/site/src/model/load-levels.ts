// The operating points of a site: each scenario, at any share of its load.
import { complex, conjugate, formatPercent, formatQuantity, scale, type Complex } from "@cpckit/core";
import { seriesAdmittance, type Scenario, type StandbyGenerator } from "../plant/plant.js";
import { oncePerPair } from "./lazy.js";
import { OperatingPoint } from "./operating-point.js";
import { busNamed, ratioAt, type Load, type Site, type Source } from "./site.js";
import { Wiring } from "./wiring.js";

/** A share of the site's load; or a load of its own, with that share of the harmonic currents. */
export interface LoadLevel {
  readonly share: number;
  /** P + jQ, for all phases. */
  readonly power?: Complex;
}

export const ON: LoadLevel = { share: 1 };
export const OFF: LoadLevel = { share: 0 };

function describe({ share, power }: LoadLevel): string {
  if (power) return `load ${formatQuantity(power.re, "W", 3)} and ${formatQuantity(power.im, "var", 3)}`;
  return `load ${share === 1 ? "on" : share === 0 ? "off" : formatPercent(share)}`;
}

function loadAt({ buses }: Site, load: Load, { share, power }: LoadLevel): Load {
  if (share === 1 && !power) return load;
  const fundamental = power && scale(conjugate(power), buses[load.bus].voltage ** -2);
  function admittanceAt(order: number): Complex {
    if (fundamental) return seriesAdmittance(fundamental, order);
    return share === 0 ? complex(0) : scale(load.admittanceAt(order), share);
  }
  return { ...load, share, admittanceAt };
}

/** A clean source, at its bus's nominal voltage. */
function generatorOf(site: Site, { impedance, at }: StandbyGenerator): Source {
  const { supply } = site;
  const bus = busNamed(site, at);
  const ratio = ratioAt(site, bus) / ratioAt(site, supply.bus);
  const { value = complex(0), lines } = supply.voltages.get(1) ?? {};
  return {
    bus,
    voltages: new Map([[1, { value: scale(value, ratio), lines: lines?.map((each) => scale(each, ratio)) }]]),
    grids: [impedance],
    gridRange: [impedance],
    highFactor: 1,
    isRegulated: true,
  };
}

/** Returns what gives a scenario's operating points. Each is made once, and they share their wiring. */
function pointsIn(site: Site, scenario: Scenario | undefined): (level: LoadLevel) => OperatingPoint {
  const { load: shares = 1, power, generator, without = [] } = scenario ?? {};
  const source = generator ? generatorOf(site, generator) : site.supply;
  const wirings: Wiring[] = [];
  const wiringOf = (lineCount: 1 | 3): Wiring =>
    (wirings[lineCount] ??= new Wiring(site, source.bus, without, lineCount));
  const namedShare = ({ name = "" }: Load): number =>
    typeof shares === "object" && Object.hasOwn(shares, name) ? shares[name] : 1;

  function pointFor(given: LoadLevel): OperatingPoint {
    const share = given.share * (typeof shares === "number" ? shares : 1);
    const level = {
      share,
      power: given.power ?? (given.share > 0 ? power && scale(power, given.share) : undefined),
    };
    const loads = site.loads
      .filter(({ bus }) => wiringOf(1).isLive[bus])
      .map((load) => loadAt(site, load, { ...level, share: share * namedShare(load) }));
    const conditions = { source, loads, share, description: describe(level), scenario, orders: site.orders };
    return new OperatingPoint(site, wiringOf, conditions);
  }

  const known = new Map<number | string, OperatingPoint>();
  return (level) => {
    const key = level.power ? `${level.share} ${level.power.re} ${level.power.im}` : level.share;
    let point = known.get(key);
    if (!point) known.set(key, (point = pointFor(level)));
    return point;
  };
}

const pointsOf = oncePerPair(pointsIn);

/** Without a scenario, the site as it is stated. */
export const pointAt = (site: Site, level: LoadLevel, scenario?: Scenario): OperatingPoint =>
  pointsOf(site, scenario)(level);
