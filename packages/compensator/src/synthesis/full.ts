import { CpckitError, divide, magnitude, option, say, sum } from "@cpckit/core";
import type { Branch } from "@cpckit/site";
import { hasDc, type Site, type State } from "@cpckit/site/internal";
import type { Settings } from "../job/options.js";
import { minimiseLinear } from "../search/simplex.js";
import { alternating, CAPACITOR, INDUCTOR, shape, toBranch, Voltages } from "./columns.js";
import { gapsOf, orderIn, type Gap } from "./margin.js";

const MOST_HARMONICS = 50;

/** A resonance's place: one of the gaps between two harmonics that are to be cancelled. */
interface GapPosition {
  readonly gap: Gap;
  readonly position: number;
}

interface Solution {
  readonly resonances: number[];
  readonly sizes: number[];
  readonly ratings: number[];
  readonly total: number;
}

/**
 * For fixed resonances the least rating is a linear programme. Offering each resonance to it twice, a step to either
 * side, shows which way each should move.
 */
class Programme {
  private readonly voltages: Voltages;
  private readonly scratch: Float64Array;
  private readonly singles: readonly number[];

  constructor(
    site: Site,
    states: readonly State[],
    private readonly cancelled: readonly State[],
    private readonly target: number[],
  ) {
    this.voltages = new Voltages(states);
    this.scratch = new Float64Array(states.length);
    this.singles = hasDc(site) ? [CAPACITOR] : [CAPACITOR, INDUCTOR];
  }

  /** Offers several places for each resonance, and returns the centre of what the programme took. */
  choose(offers: readonly GapPosition[][]): GapPosition[] {
    const { ratings } = this.cheapest(offers.flat());
    return offers.map((offer) => {
      const taken = offer.map((place) => ({
        ...place,
        weight: (ratings.shift() ?? 0) + Number.MIN_VALUE * 1e30,
      }));
      const { gap } = taken.reduce((a, b) => (b.weight > a.weight ? b : a));
      const own = taken.filter((place) => place.gap === gap);
      return {
        gap,
        position: sum(own, (place) => place.weight * place.position) / sum(own, (place) => place.weight),
      };
    });
  }

  improve(start: GapPosition[]): Solution {
    let [places, best] = [start, this.cheapest(start)];
    for (let step = 0.25, round = 0; step > 1e-7 && round < 80; round++) {
      const moved = this.choose(
        places.map(({ gap, position }) =>
          [-step, step].map((shift) => ({ gap, position: Math.min(1, Math.max(0, position + shift)) })),
        ),
      );
      const result = this.cheapest(moved);
      const gain = best.total - result.total;
      if (gain > 0) [places, best] = [moved, result];
      if (!(gain > 1e-5 * best.total)) step /= 3;
    }
    return best;
  }

  private cheapest(places: readonly GapPosition[]): Solution {
    const { cancelled, target, voltages, scratch, singles } = this;
    const resonances = [...places.map(({ gap, position }) => orderIn(gap, position)), ...singles];
    const costs = resonances.map((resonance) => (voltages.column(resonance, scratch), voltages.rating));
    const columns = resonances.map((resonance) =>
      Float64Array.from(cancelled, ({ order }) => shape(resonance, order)),
    );
    const sizes = minimiseLinear(columns, costs, target) ?? [];
    const ratings = sizes.map((size, at) => size * costs[at]);
    return {
      resonances,
      sizes,
      ratings,
      total: sizes.length > 0 ? sum(ratings, (rating) => rating) : Infinity,
    };
  }
}

/**
 * Cancels the susceptance at every order that counts. With one resonance between each two harmonics, and a
 * capacitor and an inductor, positive values always exist.
 */
export function designFull(site: Site, { margin }: Settings, all: readonly State[]): Branch[] {
  const states = alternating(site, all);
  const cancelled = states
    .filter(({ order }) => site.countedOrders.includes(order))
    .sort((a, b) => a.order - b.order);
  if (cancelled.length > MOST_HARMONICS) {
    throw new CpckitError(
      say`${option("method", "full")} cancels up to ${MOST_HARMONICS} harmonics, not ${cancelled.length}. Leave the smallest out, or use best.`,
    );
  }
  const admittances = cancelled.map(({ voltage, current }) => divide(current, voltage));
  const target = admittances.map((each) => (Math.abs(each.im) > 1e-13 * magnitude(each) ? -each.im : 0));
  const programme = new Programme(site, states, cancelled, target);

  const gaps = gapsOf(site, margin);
  const slots = cancelled.flatMap(({ order }, index) => {
    const previous = cancelled[index - 1]?.order ?? -Infinity;
    // With a DC term, a resonance below the lowest harmonic stands in for the inductor.
    return index > 0 || hasDc(site)
      ? [gaps.filter(({ below, above }) => below >= previous && above <= order)]
      : [];
  });
  const offered = (positions: number[]): GapPosition[] =>
    programme.choose(
      slots.map((slot) => slot.flatMap((gap) => positions.map((position) => ({ gap, position })))),
    );
  const starts = [[0, 0.25, 0.5, 0.75, 1], [0.5], ...(slots.length < 12 ? [[0], [1]] : [])];
  const { resonances, sizes, total } = starts
    .map((positions) => programme.improve(offered(positions)))
    .reduce((a, b) => (b.total < a.total ? b : a));
  if (total === Infinity)
    throw new CpckitError(
      say`No positive values were found, to within rounding. Try another ${option("margin")}, or ${option("method", "best")}.`,
    );
  const matters = (resonance: number, size: number): boolean =>
    cancelled.some(
      ({ order }, row) =>
        Math.abs(size * shape(resonance, order)) >
        1e-10 * magnitude(admittances[row]) + 1e-13 * Math.max(...target.map(Math.abs)),
    );
  return resonances.flatMap((resonance, at) =>
    matters(resonance, sizes[at]) ? toBranch(resonance, sizes[at], site.omega) : [],
  );
}
