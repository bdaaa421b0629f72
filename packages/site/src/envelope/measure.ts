import type { CouplingSolver } from "../model/coupling-solver.js";
import type { Position } from "./position.js";

/** A quantity of zero or more whose largest value matters. `read` finds its `solvers` solved. */
export interface Measure {
  readonly solvers: readonly CouplingSolver[];
  read(position: Position): number;
}

/** The rms value of one watched quantity at one order, times a weight. */
export interface Term {
  readonly solver: CouplingSolver;
  readonly watched: number;
  readonly weight: number;
}

export interface SumForm {
  readonly terms: readonly Term[];
  readonly power: 1 | 2;
  /** The sum's square root is taken. */
  readonly isRoot: boolean;
  /** What each term is a share of. */
  readonly base?: Term;
  /** The terms are of this branch's bus, and each is multiplied by the size of the branch's admittance. */
  readonly branch?: number;
  /** The sum is multiplied by this power of that branch's capacitive reactance over the nominal one. */
  readonly capacitivePower?: number;
}

/**
 * Σ (term/base)ᵖ, or its root. Every quantity that a rule bounds has this form, and is thus known to the quick
 * estimate and to the proof from one description.
 */
export class HarmonicSum implements Measure {
  readonly solvers: readonly CouplingSolver[];
  readonly form: Required<Omit<SumForm, "base">> & Pick<SumForm, "base">;
  /** It sees each branch only as its impedance at one order. */
  readonly isOneOrder: boolean;

  constructor({ terms, power, isRoot, base, branch = -1, capacitivePower = 0 }: SumForm) {
    const live = terms.filter(({ solver }) => solver.sourceCount > 0);
    this.form = { terms: live, power, isRoot, base, branch, capacitivePower };
    this.solvers = [...live, ...(base && live.length > 0 ? [base] : [])].map(({ solver }) => solver);
    this.isOneOrder =
      capacitivePower === 0 && this.solvers.every(({ order }) => order === this.solvers[0].order);
  }

  read({ branches }: Position): number {
    const { terms, power, isRoot, base, branch, capacitivePower } = this.form;
    const own = branch < 0 ? undefined : branches[branch];
    const unit = base && terms.length > 0 ? 1 / (base.weight * base.solver.sizes[base.watched]) : 1;
    let total = 0;
    for (let at = 0; at < terms.length; at++) {
      const { solver, watched, weight } = terms[at];
      let term = unit * weight * solver.sizes[watched];
      if (own) {
        own.respond(solver.order);
        term /= Math.sqrt(own.re * own.re + own.im * own.im);
      }
      total += power === 2 ? term * term : term;
    }
    if (own && capacitivePower > 0) total *= (own.capacitive / own.nominalCapacitive) ** capacitivePower;
    return isRoot ? Math.sqrt(total) : total;
  }
}

/** √Σ (term/base)². */
export function rmsOf(terms: readonly Term[], base?: Term): HarmonicSum {
  return new HarmonicSum(
    terms.length === 1 ? { terms, base, power: 1, isRoot: false } : { terms, base, power: 2, isRoot: true },
  );
}

/** A measure in one case. */
export interface Probe<Kind extends Measure = Measure> {
  readonly measure: Kind;
  readonly position: Position;
}

export function valueAt({ measure, position }: Probe, point: Float64Array): number {
  const { solvers } = measure;
  position.moveTo(point);
  for (let at = 0; at < solvers.length; at++) solvers[at].solve(position);
  position.of.point.site.effort.spend(1 + solvers.length * position.branches.length);
  return measure.read(position);
}
