import { conjugate, CpckitError, fromPhasor, multiply, type Complex, type Phasor } from "@cpckit/core";
import type { Harmonic, Spectrum } from "./types.js";

/** P + jQ = U·I*. */
function complexPower(voltage: Phasor, current: Phasor): Complex {
  return multiply(fromPhasor(voltage), conjugate(fromPhasor(current)));
}

/** The spectrum's rows by rising order, with their powers, and with admittances at the orders that count. */
export function describeHarmonics(
  { frequency, harmonics }: Spectrum,
  orders?: readonly number[],
): Harmonic[] {
  if (!(frequency > 0 && frequency < Infinity))
    throw new CpckitError(`The frequency must be above zero, not ${frequency}.`);
  const sorted = [...harmonics].sort((a, b) => a.order - b.order);
  const counted = orders && new Set(orders);
  return sorted.map(({ order, voltage, current }, index) => {
    if (!Number.isInteger(order) || order < 0 || sorted[index - 1]?.order === order) {
      throw new CpckitError(
        `Harmonic orders are whole numbers from 0, each given once, which ${order} is not.`,
      );
    }
    if (![voltage, current].every(({ rms, phase }) => rms >= 0 && rms < 1e100 && Number.isFinite(phase))) {
      throw new CpckitError(`Order ${order} needs finite phases, and finite rms values of zero or more.`);
    }
    const power = complexPower(voltage, current);
    const counts = voltage.rms > 0 && (counted?.has(order) ?? true);
    const reactivePower = order === 0 ? 0 : power.im + 0;
    return {
      order,
      voltage,
      current,
      conductance: counts ? power.re / voltage.rms ** 2 + 0 : null,
      susceptance: counts ? 0 - reactivePower / voltage.rms ** 2 : null,
      activePower: power.re + 0,
      reactivePower,
    };
  });
}
