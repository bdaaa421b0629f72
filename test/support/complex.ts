// Complex numbers as pairs, for oracles that share no code with the packages.
export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const plus = ([a, b], [c, d], factor = 1) => [a + factor * c, b + factor * d];
export const inverse = ([a, b]) => [a / (a * a + b * b), -b / (a * a + b * b)];
