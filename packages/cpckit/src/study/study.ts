import type { ReadFile } from "@cpckit/admittance";
import type { CompensatorOptions, Goal, Method } from "@cpckit/compensator";
import type { RecordingFile } from "@cpckit/recording";

/** A number in SI units, or text with a prefix and a unit: `"4.16 kV"`, `"3%"`, and for a phasor `"11.5@30"`. */
export type Quantity = number | string;

/** A study as its file holds it. The manual's page on studies explains each key. */
export interface Study {
  readonly version?: 1;
  readonly title?: string;
  readonly frequency?: Quantity;
  readonly omega?: Quantity;
  readonly phases?: 1 | 3;
  readonly supply?: {
    readonly voltage?: Quantity;
    readonly harmonics?: Readonly<Record<number, Quantity>>;
    readonly impedance?:
      | { readonly resistance?: Quantity; readonly reactance?: Quantity }
      | { readonly shortCircuitPower: Quantity | readonly [Quantity, Quantity]; readonly xOverR: Quantity };
  };
  readonly load: {
    /** A path, or the text itself. */
    readonly netlist?: string;
    readonly port?: string | readonly [string, string];
    readonly subckt?: string;
    readonly params?: Readonly<Record<string, Quantity>>;
    readonly power?: {
      readonly active?: Quantity;
      readonly reactive?: Quantity;
      readonly apparent?: Quantity;
      readonly powerFactor?: Quantity;
    };
    readonly harmonicCurrents?: Readonly<Record<number, Quantity>>;
    readonly recording?: string | readonly string[];
    readonly time?: string | number;
    readonly voltage?: string | number;
    /** A measured spectrum; or beside `recording`, the current's channel. */
    readonly current?: string | number | Readonly<Record<number, Quantity>>;
    readonly sampleRate?: Quantity;
    readonly voltageScale?: Quantity;
    readonly currentScale?: Quantity;
    readonly currentDelay?: Quantity;
    readonly from?: Quantity;
    readonly to?: Quantity;
    readonly removeDc?: boolean;
    readonly trend?: boolean;
    readonly maxHarmonic?: Quantity;
    readonly minHarmonic?: Quantity;
    readonly load?: "linear" | "nonlinear";
  };
  readonly goal?: {
    readonly powerFactor?: Quantity;
    readonly limits?: Goal["limits"];
    readonly demandCurrent?: Quantity;
  };
  readonly compensator?: {
    readonly method?: Method;
    readonly maxElements?: Quantity;
    readonly margin?: Quantity;
    readonly maxRating?: Quantity;
    readonly minGain?: Quantity;
    readonly detuning?: Quantity;
    readonly reactorQ?: Quantity;
    readonly tolerance?:
      | Quantity
      | Readonly<Partial<Record<"capacitance" | "inductance", Quantity | readonly [Quantity, Quantity]>>>;
    readonly series?: CompensatorOptions["series"];
    readonly components?: CompensatorOptions["components"];
    readonly branches?: readonly Readonly<
      Partial<
        Record<
          "inductance" | "capacitance" | "resistance" | "reactivePower" | "ratedVoltage" | "detuning",
          Quantity
        >
      >
    >[];
    readonly symbolic?: boolean;
    readonly keep?: string | readonly string[];
    readonly latex?: boolean;
  };
}

/** A study, or the text or bytes of its YAML or JSON file. */
export type StudySource = Study | string | Uint8Array;

export interface StudyOptions {
  /** The study file's name, for messages, and as the place that its paths start from. */
  readonly file?: string;
  /** Finds the netlists, libraries and recordings that the study names. */
  readonly readFile?: ReadFile;
  /** Takes the place of `readFile` for recordings, so that they need not fit in memory. */
  readonly streamFile?: (path: string, from: string | undefined) => RecordingFile | undefined;
  /** Gets the share that is done of each long step. */
  readonly onProgress?: (done: number) => void;
}
