// Along which lines the estimate looks.
import type { Probe } from "./measure.js";
import { capacitorOf, reactorOf, STRENGTH, type Axis, type Position } from "./position.js";

/** Each axis doubles the corners. Past this many, the parts that matter least are taken together, and only the climb moves them apart. */
const MOST_AXES = 7;

export const sidesOf = (position: Position, branch: number): number[] =>
  [reactorOf(branch), capacitorOf(branch)].filter((coordinate) => position.varies(coordinate));
export const apart = (axis: Axis): Axis[] => axis.map((coordinate) => [coordinate]);

/** By how much a branch's admittance can swing at the measure's orders. Through its tuning, that is without end. */
function swingOf({ measure, position }: Probe, branch: number): number {
  const own = position.branches[branch];
  const [lowest, highest] = [0, 1].map((share) => {
    position.moveTo(new Float64Array(position.dimension).fill(share));
    return measure.solvers.map(({ order }) => (own.respond(order), own.im));
  });
  return Math.max(
    ...lowest.map((low, at) => (low * highest[at] < 0 ? Infinity : Math.abs(1 / low - 1 / highest[at]))),
  );
}

/** The first size, which is the new bank's if that has stages, and then the others together. */
function sizeAxesOf({ sizeSides }: Position): Axis[] {
  const [first, ...others] = sizeSides.filter((side) => side >= 0);
  return first === undefined ? [] : others.length > 0 ? [[first], others] : [[first]];
}

/** The sizes, the grid, and each branch with its parts drifting together; at one order that covers an undamped branch. */
export function axesOf(probe: Probe, isFine: boolean): readonly Axis[] {
  const { position } = probe;
  if (!isFine && position.roughAxes) return position.roughAxes;
  const sizes = sizeAxesOf(position);
  const others = position.varies(STRENGTH) ? [...sizes, [STRENGTH]] : sizes;
  const branches = position.branches.map((_, branch) => sidesOf(position, branch));
  const room = MOST_AXES - 1 - sizes.length;
  if (isFine && branches.flat().length <= room) return apart(branches.flat()).concat(others);
  if (branches.length <= room) return (position.roughAxes = [...branches, ...others]);
  const swings = branches.map((_, branch) => swingOf(probe, branch));
  const bySwing = [...branches.keys()]
    .sort((a, b) => swings[b] - swings[a] || 0)
    .map((branch) => branches[branch]);
  return [...bySwing.slice(0, room - 2), bySwing.slice(room - 2).flat(), ...others];
}
