import { add, complex, divide, magnitude, multiply, scale, subtract, type Complex } from "@cpckit/core";
import { impedanceAt, type Link } from "../plant/plant.js";

/** A link as a π: an admittance in series, and one from each end to the neutral. */
export interface PiSection {
  readonly series: Complex;
  readonly shunt: Complex;
}

/** A link without any impedance, as a transformer's may be to DC, counts as one of so many ohms. */
const LEAST_IMPEDANCE = 1e-12;

/** cosh x and sinh(x)/x from x², by their series for a small part of x, which is then doubled. */
function hyperbolic(square: Complex): { cosh: Complex; sinhOverX: Complex } {
  if (magnitude(square) > 0.01) {
    const { cosh, sinhOverX } = hyperbolic(scale(square, 1 / 4));
    return {
      cosh: subtract(scale(multiply(cosh, cosh), 2), complex(1)),
      sinhOverX: multiply(sinhOverX, cosh),
    };
  }
  let [cosh, sinhOverX] = [complex(1), complex(1)];
  for (let term = 10; term > 0; term -= 2) {
    cosh = add(complex(1), scale(multiply(square, cosh), 1 / (term * (term - 1))));
    sinhOverX = add(complex(1), scale(multiply(square, sinhOverX), 1 / (term * (term + 1))));
  }
  return { cosh, sinhOverX };
}

/**
 * A distributed line of the whole impedance Z and admittance Y, with θ = √(ZY), is exactly the π of Z·sinh(θ)/θ and
 * twice (Y/2)·tanh(θ/2)/(θ/2). `omega` is the fundamental.
 */
export function piSectionOf(link: Link, order: number, omega: number): PiSection {
  const own = impedanceAt(link, order);
  const impedance = own.re === 0 && own.im === 0 ? complex(LEAST_IMPEDANCE) : own;
  if (link.capacitance === 0) return { series: divide(complex(1), impedance), shunt: complex(0) };
  const half = complex(0, (order * omega * link.capacitance) / 2);
  const { cosh, sinhOverX } = hyperbolic(scale(multiply(impedance, half), 1 / 2));
  return {
    series: divide(complex(1), multiply(impedance, multiply(sinhOverX, cosh))),
    shunt: multiply(half, divide(sinhOverX, cosh)),
  };
}
