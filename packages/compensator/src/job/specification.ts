/** One size of stage, or one branch of a fixed bank. Currents are those of a line, in A. */
export interface StageSpecification {
  /** In var, at the bus's nominal voltage. */
  readonly output: number;
  readonly count: number;
  /** At that output and voltage. */
  readonly ratedCurrent: number;
  /** By order: the higher of those where the rms value is highest, and where their sum is. */
  readonly currents: readonly { readonly order: number; readonly rms: number }[];
  /** Their sum: the rms value of the sine whose peak the reactor must carry without saturating. */
  readonly linearCurrent?: number;
  /** The least ratings, up to 1 kV. */
  readonly contactor?: number;
  readonly fuse?: number;
  readonly cable?: number;
  /** The peak when it closes discharged, with nothing else in; `null` where only the wiring limits it. */
  readonly inrush: number | null;
  /** The same with all other stages in. */
  readonly backToBackInrush?: number | null;
  /** From a profile, for each of its stages if equal ones take turns. */
  readonly closingsInYear?: number;
}

/** What a vendor needs beside the parts' values. */
export interface Specification {
  readonly stages: readonly StageSpecification[];
  /** The rise of the voltage when the largest stage closes on the weakest source, as a fraction. */
  readonly voltageStep: number;
  /** The reactors' and resistors' losses at their worst currents, in W. */
  readonly heat: number;
  /** The utility's signal, in Hz. */
  readonly rippleControl?: number;
}
