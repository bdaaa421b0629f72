import { shuntAdmittance, type Branch } from "../branch.js";
import type { Settings } from "../options.js";
import { gridsOf, omegaOf, type Plant, type SourceImpedance } from "../plant.js";
import type { Check } from "./checks.js";
import { GridModel } from "./grid-model.js";
import { Judge } from "./judge.js";

const PART_STEPS = 48;
const GRID_STEPS = 16;
const ANGLE_STEPS = 12;

const between = ([from, to]: readonly number[], share: number): number => from + share * (to - from);
const shares = (steps: number): number[] => Array.from({ length: steps + 1 }, (_, step) => step / steps);

/**
 * The check that uses most of its limit while all parts drift together through their tolerances, and the grid
 * from its weakest to its strongest. A sharp resonance can cross a harmonic between two harmless corners.
 */
export function worstBetweenCorners(
  plant: Plant,
  branches: readonly Branch[],
  { tolerance, goal }: Settings,
): (Check & { value: number }) | undefined {
  const ends = gridsOf(plant);
  const gridAt = (share: number): SourceImpedance => ({
    resistance: between([ends[0].resistance, ends[ends.length - 1].resistance], share),
    reactance: between([ends[0].reactance, ends[ends.length - 1].reactance], share),
  });
  const models = (ends.length > 1 ? shares(GRID_STEPS).map(gridAt) : ends).map(
    (grid) => new GridModel(plant, grid, goal),
  );
  let worst: (Check & { value: number }) | undefined;
  for (const share of shares(PART_STEPS)) {
    const drifted = branches.map(({ inductance = 0, capacitance = 0, resistance }) => ({
      inductance: inductance * (1 + between(tolerance.inductance, share)),
      capacitance: capacitance * (1 + between(tolerance.capacitance, share)),
      // A trace of loss keeps a branch that falls exactly on a harmonic finite.
      resistance: resistance || 1e-9 * omegaOf(plant) * inductance,
    }));
    const admittances = [...models[0].orders].map((order) =>
      shuntAdmittance(drifted, order * omegaOf(plant)),
    );
    const shunt = Float64Array.from(admittances.flatMap(({ re, im }) => [re, im]));
    for (const model of models) {
      model.solve(shunt, true);
      model.checks.forEach((check, index) => {
        const value = Math.sqrt(model.squareOf(index));
        if (!worst || value / check.limit > worst.value / worst.limit) worst = { ...check, value };
      });
    }
  }
  return worst;
}

/** The largest share of a limit at any corner, were the load's harmonic currents at other angles to the supply's. */
export function worstOverAngles(plant: Plant, branches: readonly Branch[], settings: Settings): number {
  const turned = shares(ANGLE_STEPS)
    .slice(1, -1)
    .map((share) => ({
      ...plant,
      harmonics: plant.harmonics.map((row) => ({
        ...row,
        current: row.current && { ...row.current, phase: row.current.phase + 360 * share },
      })),
    }));
  return Math.max(...turned.map((each) => new Judge(each, settings).shares(branches).limits));
}
