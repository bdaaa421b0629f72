import { resonanceOf, type Branch } from "../branch.js";
import type { Tolerance } from "../options.js";
import { notableHarmonics, omegaOf, type Plant } from "../plant.js";
import { cornersOf, varied } from "./corners.js";
import type { Judge } from "./judge.js";

/** The lowest and highest factor by which the tolerances move a resonance. */
export function resonanceSpread({ capacitance, inductance }: Tolerance): [number, number] {
  const [high, low] = [0, 1].map((side) => 1 / Math.sqrt((1 + capacitance[side]) * (1 + inductance[side])));
  return [low, high];
}

/** The harmonics with a voltage that the tolerances can tune a branch to. */
export function reachableOrders(plant: Plant, branch: Branch, tolerance: Tolerance): number[] {
  const [low, high] = resonanceSpread(tolerance).map(
    (factor) => (factor * resonanceOf(branch)) / omegaOf(plant),
  );
  const live = notableHarmonics(plant).filter(
    ({ order, voltage, current }) => order > 0 && (voltage.rms > 0 || current?.rms),
  );
  return live.map(({ order }) => order).filter((order) => order >= low && order <= high);
}

/** The lowest power factor at a corner, or between corners where a branch comes into tune with a harmonic. */
export function worstPowerFactor(
  plant: Plant,
  branches: readonly Branch[],
  tolerance: Tolerance,
  judge: Judge,
): number {
  const corners = cornersOf(branches).map((corner) =>
    branches.map((branch, at) => varied(branch, corner[at], tolerance)),
  );
  const inTune = branches.flatMap((branch, at) =>
    reachableOrders(plant, branch, tolerance).map((order) => {
      const shift = (resonanceOf(branch) / (order * omegaOf(plant) * (1 + 1e-12))) ** 2;
      return branches.with(at, { ...branch, capacitance: (branch.capacitance ?? 0) * shift });
    }),
  );
  return [...corners, ...inTune].reduce((worst, each) => Math.min(worst, judge.nominal(each).powerFactor), 1);
}
