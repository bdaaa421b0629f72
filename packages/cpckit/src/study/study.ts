// Written from the entries in schema/ by `npm run api -- --update`. Change those, not this.

/** A number in SI units, or text with a prefix and a unit: `"4.16 kV"`, `"3%"`, and for a phasor `"11.5@30"`. */
export type Quantity = number | string;

/** A study of version 1 as its file holds it. The manual's page on studies explains each key. */
export interface Study {
  /** The format's version, which sets the defaults. 1 if it is left out. */
  readonly version?: 1;
  /** The report's heading. */
  readonly title?: string;
  /** The fundamental, in Hz. */
  readonly frequency?: Quantity;
  /** The fundamental, in rad/s. */
  readonly omega?: Quantity;
  /** 1 or 3. */
  readonly phases?: 1 | 3;
  /** The voltage source. */
  readonly supply?: StudySupply;
  /** One of netlist, power, profile, recording and current. */
  readonly load: StudyLoad;
  /** Capacitors that are there already. */
  readonly existing?: readonly StudyExisting[];
  /** Further ways in which the site runs. */
  readonly scenarios?: readonly StudyScenario[];
  /** What a design must reach. */
  readonly goal?: StudyGoal;
  /** What a low power factor costs. */
  readonly tariff?: StudyTariff;
  /** Vendors' banks, to judge beside the design. */
  readonly offers?: readonly StudyOffer[];
  /** How to design it. */
  readonly compensator?: StudyCompensator;
  /** For editors. */
  readonly $schema?: Quantity;
}

export interface StudySupply {
  /** The fundamental's rms voltage; line to line for three phases. */
  readonly voltage?: Quantity;
  /** By order: rms volts or a percentage, with \@degrees. Order 0 is DC. */
  readonly harmonics?: Readonly<Record<string, Quantity>>;
  /** The source's impedance; beside a transformer, that of the network upstream. */
  readonly impedance?: StudyImpedance;
  /** The transformer that feeds the load. Without it or an impedance, the supply is stiff. */
  readonly transformer?: StudyTransformer;
  /** The frequency of the utility's ripple-control signal, which no bank may absorb. */
  readonly rippleControl?: Quantity;
  /** How far the supply may stand above its voltage, for the capacitors' duty. 5% by default. */
  readonly voltageTolerance?: Quantity;
}

export interface StudyImpedance {
  /** Ohms per phase. */
  readonly resistance?: Quantity;
  /** Ohms per phase at the fundamental. */
  readonly reactance?: Quantity;
  /** In VA; or the weakest and the strongest grid. */
  readonly shortCircuitPower?: Quantity | readonly [Quantity, Quantity];
  /** The source's X/R. */
  readonly xOverR?: Quantity;
}

export interface StudyTransformer {
  /** The nameplate's apparent power. */
  readonly rating?: Quantity;
  /** The nameplate's impedance, or uk, such as 6%. */
  readonly impedanceVoltage?: Quantity;
  /** Its X/R. Without it 10 is assumed, with a warning. */
  readonly xOverR?: Quantity;
  /** Its windings' eddy loss over their I²R loss at rated current, for its derating. 10% by default. */
  readonly eddyLoss?: Quantity;
  /** Line to line upstream, for limits that apply there. */
  readonly primaryVoltage?: Quantity;
}

export interface StudyLoad {
  /** A path beside the study, or the netlist's text. */
  readonly netlist?: string;
  /** A series R-L or R-C that takes this power at the supply's voltage; or a list of them. */
  readonly power?: StudyPower | readonly StudyPower[];
  /** A text table, .xlsx, COMTRADE, SPICE .raw or WAV file, or a table of harmonics; or two files, the voltage first. */
  readonly recording?: string | readonly string[];
  /** A meter's or a portal's export of its intervals, or a table of monthly bills. */
  readonly profile?: Quantity;
  /** The profile's column of active power or energy, by name or number. */
  readonly active?: Quantity;
  /** Its column of reactive power or energy. */
  readonly reactive?: Quantity;
  /** Its column of exported power or energy, which is taken off active. */
  readonly export?: Quantity;
  /** Its column of leading power or energy, which is taken off reactive. */
  readonly leading?: Quantity;
  /** For bills: the column of each month's highest demand, or one power for all, such as 620 kW. */
  readonly demand?: Quantity;
  /** The unit of its active column, such as kW or kWh, where the file has none. */
  readonly unit?: Quantity;
  /** The meter's multiplier. */
  readonly scale?: Quantity;
  /** How its dates are written, where the file leaves that open. */
  readonly dateOrder?: "day-first" | "month-first";
  /** Its decimal mark, where every number looks like 2,400. */
  readonly decimal?: "point" | "comma";
  /** The NMI of one of a NEM12 file's sites. */
  readonly site?: Quantity;
  /** The workbook's sheet, by name or by number from 1. */
  readonly sheet?: Quantity;
  /** The load takes its stated power at whatever voltage it gets. By default true in version 2. */
  readonly constantPower?: boolean;
  /** Drawn on top of a netlist, power or profile load: rms amperes or a percentage, or the path of an analyser's table. */
  readonly harmonicCurrents?: Readonly<Record<string, Quantity>>;
  /** Drives and rectifiers among the load, which draw their typical harmonics. */
  readonly converters?: readonly StudyConverter[];
  /** The netlist's nodes that the supply is connected to. */
  readonly port?: string | readonly Quantity[];
  /** The subcircuit that is the load. */
  readonly subckt?: string;
  /** Values for the netlist's parameters or elements. */
  readonly params?: Readonly<Record<string, Quantity>>;
  /** The time's column, by name or number. */
  readonly time?: Quantity;
  /** The voltage's channel, by name or number; for three phases a list, as A,B,C. */
  readonly voltage?: Quantity | readonly Quantity[];
  /** A measured spectrum by order; or beside recording, the current's channel, or a list for three phases. */
  readonly current?: Quantity | Readonly<Record<string, Quantity>> | readonly Quantity[];
  /** For three phases: 4 with a neutral, which is the default, or 3. */
  readonly wires?: Quantity;
  /** The voltages are ab, bc and ca, or two are ab and cb. */
  readonly lineToLine?: boolean;
  /** In place of a time column. */
  readonly sampleRate?: Quantity;
  /** The voltage probe's factor, or one for each line. */
  readonly voltageScale?: Quantity | readonly Quantity[];
  /** The current probe's factor, or one for each line. A negative one reverses it. */
  readonly currentScale?: Quantity | readonly Quantity[];
  /** The time by which the current's probe lags. */
  readonly currentDelay?: Quantity;
  /** Start this long after the first sample. */
  readonly from?: Quantity;
  /** End this long after the first sample. */
  readonly to?: Quantity;
  /** Drop the probes' offsets. */
  readonly removeDc?: boolean;
  /** Give a row for each window of 10 or 12 cycles. */
  readonly trend?: boolean;
  /** The highest order. 50 by default. */
  readonly maxHarmonic?: Quantity;
  /** The least voltage at which an order counts. 0.5% by default. */
  readonly minHarmonic?: Quantity;
  /** Linear or nonlinear, in place of the test for a source of harmonics. */
  readonly load?: "linear" | "nonlinear";
}

export interface StudyPower {
  /** For a single-phase load among three phases: its two lines, as ab, or its line and the neutral, as an. */
  readonly between?: string | readonly Quantity[];
  /** For all its phases. */
  readonly active?: Quantity;
  /** Positive for an inductive load. */
  readonly reactive?: Quantity;
  /** With powerFactor, in place of active. */
  readonly apparent?: Quantity;
  /** In place of reactive: 0.8, or "0.8 leading". */
  readonly powerFactor?: Quantity;
}

export interface StudyConverter {
  /** The drive's or rectifier's input stage. */
  readonly kind?: "six-pulse" | "six-pulse-choke" | "twelve-pulse" | "active-front-end";
  /** What all converters of this kind take, as a part of the load's power. */
  readonly power?: Quantity;
  /** For the kind six-pulse: its line reactor, 3% or 5%. */
  readonly choke?: Quantity;
}

export interface StudyExisting {
  /** What the report calls it. */
  readonly name?: Quantity;
  /** Per phase in star. */
  readonly inductance?: Quantity;
  /** Per phase in star. */
  readonly capacitance?: Quantity;
  /** In series. By default that of reactorQ. */
  readonly resistance?: Quantity;
  /** Across the reactor, which makes the branch a high-pass. */
  readonly dampingResistance?: Quantity;
  /** The branch's reactive power at the supply's voltage, in place of capacitance. */
  readonly output?: Quantity;
  /** The capacitor's nameplate at ratedVoltage, in place of capacitance. */
  readonly reactivePower?: Quantity;
  /** The capacitor's nameplate voltage; line to line for three phases. */
  readonly ratedVoltage?: Quantity;
  /** The reactor's share of the capacitor's reactance, in place of inductance. */
  readonly detuning?: Quantity;
  /** For an automatic bank, in place of output: its stages, as [25 kvar, 4 × 50 kvar]. It may be at any of their totals. */
  readonly stages?: readonly Quantity[];
  /** It may be out at any time, and is judged in and out. */
  readonly switched?: boolean;
  /** The load's figures were taken with this bank in. */
  readonly metered?: boolean;
  /** In a network: its bus. */
  readonly at?: Quantity;
}

export interface StudyScenario {
  /** What the report calls it. */
  readonly name?: Quantity;
  /** The share of the load that is on; in a network also that of single loads, by name. */
  readonly load?: Quantity | Readonly<Record<string, Quantity>>;
  /** The load's own power there, which may lead or export. load then scales only its harmonic currents. Not in a network. */
  readonly power?: StudyPower;
  /** It runs in the supply's place. */
  readonly generator?: StudyGenerator;
  /** A network's cables and transformers that are out. */
  readonly without?: string | readonly Quantity[];
}

export interface StudyGenerator {
  /** The nameplate's apparent power. */
  readonly rating?: Quantity;
  /** The subtransient reactance, such as 16%. */
  readonly reactance?: Quantity;
  /** 20 by default. */
  readonly xOverR?: Quantity;
  /** In a network: its bus. By default supply. */
  readonly at?: Quantity;
}

export interface StudyGoal {
  /** The least power factor that a design must reach. */
  readonly powerFactor?: Quantity;
  /** The harmonic limits to keep: ieee519 or en50160. */
  readonly limits?: "ieee519" | "en50160";
  /** The side of the transformer on which the limits apply. By default the secondary. */
  readonly limitsAt?: "primary" | "secondary";
  /** IEEE 519's maximum demand current; or after, for the current once the goal's power factor is reached. */
  readonly demandCurrent?: Quantity;
  /** The displacement power factor beyond which the plant must not lead. 0.99 by default. */
  readonly leadingPowerFactor?: Quantity;
}

export interface StudyTariff {
  /** A label, such as EUR. */
  readonly currency?: Quantity;
  /** The price of a lagging kvarh beyond the free share. */
  readonly perKvarh?: Quantity;
  /** The kvarh that are free for each kWh. By default tan φ of the goal. */
  readonly freeShare?: Quantity;
  /** Over what time kvarh and kWh are summed before they are compared. By default interval. */
  readonly netting?: "interval" | "month";
  /** The price of a leading kvarh. */
  readonly perLeadingKvarh?: Quantity;
  /** The price of a kVA of a month's highest apparent power. */
  readonly perKva?: Quantity;
  /** For perKva: at least this share of the highest in the eleven months before is billed. */
  readonly ratchet?: Quantity;
  /** The price of a kW of a month's highest demand, which a low power factor multiplies. */
  readonly perKw?: Quantity;
  /** For perKw: the demand is multiplied by this over the month's power factor, if that is lower. */
  readonly belowPowerFactor?: Quantity;
  /** The price of a kWh, for the bank's own losses. */
  readonly perKwh?: Quantity;
}

export interface StudyOffer {
  /** What the report calls it. */
  readonly name?: Quantity;
  /** In the tariff's currency. */
  readonly price?: Quantity;
  /** The outputs of its switched stages at the supply's voltage, as [25 kvar, 4 × 50 kvar]. */
  readonly stages?: readonly Quantity[];
  /** Of its reactors. Without it the capacitors are plain. */
  readonly detuning?: Quantity;
  /** The capacitors' nameplate voltage. */
  readonly ratedVoltage?: Quantity;
  /** Those of a fixed bank, in place of stages. */
  readonly branches?: readonly StudyBranch[];
  /** In a network: its bus. */
  readonly at?: Quantity;
  /** The existing banks that go. */
  readonly retire?: string | readonly Quantity[];
  /** The scenarios in which an interlock takes out all capacitors. */
  readonly blockedIn?: string | readonly Quantity[];
}

export interface StudyBranch {
  /** For a single-phase branch on an unbalanced load: its two lines, as ab, or an. */
  readonly between?: string | readonly Quantity[];
  /** Per phase in star. */
  readonly inductance?: Quantity;
  /** Per phase in star. */
  readonly capacitance?: Quantity;
  /** In series. By default that of reactorQ. */
  readonly resistance?: Quantity;
  /** Across the reactor, which makes the branch a high-pass. */
  readonly dampingResistance?: Quantity;
  /** The branch's reactive power at the supply's voltage, in place of capacitance. */
  readonly output?: Quantity;
  /** The capacitor's nameplate at ratedVoltage, in place of capacitance. */
  readonly reactivePower?: Quantity;
  /** The capacitor's nameplate voltage; line to line for three phases. */
  readonly ratedVoltage?: Quantity;
  /** The reactor's share of the capacitor's reactance, in place of inductance. */
  readonly detuning?: Quantity;
}

export interface StudyCompensator {
  /** best, detuned, automatic, balancing, full, active, budeanu, iliovici or series-lc. */
  readonly method?:
    | "best"
    | "full"
    | "budeanu"
    | "iliovici"
    | "series-lc"
    | "detuned"
    | "automatic"
    | "balancing"
    | "active"
    | "given";
  /** Inductors and capacitors together; to balance, in each place. 4 by default. */
  readonly maxElements?: Quantity;
  /** From a nominal resonance to each harmonic. By default 3%, which on a stiff supply holds within the tolerances. */
  readonly margin?: Quantity;
  /** Go by the worst power factor within the tolerances. With a goal, version 2 does by default. */
  readonly robust?: boolean;
  /** The cap on the rating, over the load's non-active power. 5 by default. */
  readonly maxRating?: Quantity;
  /** The power factor that an element must buy. 0.001 by default. */
  readonly minGain?: Quantity;
  /** The reactor of a detuned or automatic bank. 7% by default. */
  readonly detuning?: Quantity;
  /** The most stages of an automatic bank. 12 by default. */
  readonly maxStages?: Quantity;
  /** The outputs that its stages may have. By default a catalogue's. */
  readonly stageSizes?: readonly Quantity[];
  /** The reactors' quality at the fundamental, or lossless. 40 by default in version 2, and else lossless. */
  readonly reactorQ?: Quantity;
  /** The parts' tolerances. */
  readonly tolerance?: StudyTolerance | Quantity;
  /** Round to the preferred values E6, E12 or E24. */
  readonly series?: "E6" | "E12" | "E24";
  /** What an active filter cancels: reactive, iliovici, scatteredReactive, scatteredActive, generated, unbalanced. */
  readonly components?: readonly (
    "scatteredActive" | "reactive" | "iliovici" | "scatteredReactive" | "generated" | "unbalanced"
  )[];
  /** A bank to judge, in place of a design. */
  readonly branches?: readonly StudyBranch[];
  /** The price of a kvar of the design's output, for its payback. */
  readonly pricePerKvar?: Quantity;
  /** How the capacitors are connected, old and new. In version 2 by default delta up to 1 kV, and star above. */
  readonly connection?: "delta" | "star" | "star-neutral";
  /** In a network: the bank's bus. By default the cheapest of the supply's and those with a load. */
  readonly at?: Quantity;
  /** The existing banks that go. By default the fewest that a design must retire. */
  readonly retire?: string | readonly Quantity[];
  /** The scenarios in which an interlock takes out all capacitors. */
  readonly blockedIn?: string | readonly Quantity[];
  /** Also derive the powers and the paper's compensators as formulas, in all the load's elements and the supply's voltages. */
  readonly symbolic?: boolean;
  /** The same, with only these elements, parameters and voltages (U_5) as symbols. */
  readonly keep?: string | readonly Quantity[];
  /** Give those formulas in LaTeX too. */
  readonly latex?: boolean;
}

export interface StudyTolerance {
  /** -5% to 10% by default. */
  readonly capacitance?: Quantity | readonly [Quantity, Quantity];
  /** 3% by default. */
  readonly inductance?: Quantity | readonly [Quantity, Quantity];
}

export interface StudyNetwork {
  /** Each joins two buses of one voltage. */
  readonly cables?: readonly StudyCable[];
  /** Each is a Dyn. */
  readonly transformers?: readonly StudyNetworkTransformer[];
  /** Each stands at a bus. */
  readonly loads?: readonly StudyNetworkLoad[];
}

export interface StudyCable {
  /** What scenarios and the report call it. */
  readonly name?: Quantity;
  /** The bus at one end; for a transformer, its primary. */
  readonly from?: Quantity;
  /** The bus at the other end. A new name makes a bus. */
  readonly to?: Quantity;
  /** In metres, or with km or ft. */
  readonly length?: Quantity;
  /** The cable's data for one kilometre. */
  readonly perKm?: StudyPerKm;
}

export interface StudyPerKm {
  /** Ohms of one phase. */
  readonly resistance?: Quantity;
  /** Ohms of one phase at the fundamental. */
  readonly reactance?: Quantity;
  /** Of one phase to the neutral. None by default. */
  readonly capacitance?: Quantity;
}

export interface StudyNetworkTransformer {
  /** What scenarios and the report call it. */
  readonly name?: Quantity;
  /** The bus at one end; for a transformer, its primary. */
  readonly from?: Quantity;
  /** The bus at the other end. A new name makes a bus. */
  readonly to?: Quantity;
  /** The nominal voltage of the bus that it feeds. */
  readonly voltage?: Quantity;
  /** The nameplate's apparent power. */
  readonly rating?: Quantity;
  /** The nameplate's impedance, or uk, such as 6%. */
  readonly impedanceVoltage?: Quantity;
  /** Its X/R. Without it 10 is assumed, with a warning. */
  readonly xOverR?: Quantity;
  /** Its windings' eddy loss over their I²R loss at rated current, for its derating. 10% by default. */
  readonly eddyLoss?: Quantity;
}

export interface StudyNetworkLoad {
  /** What scenarios and the report call it. */
  readonly name?: Quantity;
  /** Its bus. */
  readonly at?: Quantity;
  /** What it takes. It is balanced. */
  readonly power?: StudyPower;
  /** Drawn on top of a netlist, power or profile load: rms amperes or a percentage, or the path of an analyser's table. */
  readonly harmonicCurrents?: Readonly<Record<string, Quantity>> | string;
  /** Drives and rectifiers among the load, which draw their typical harmonics. */
  readonly converters?: readonly StudyConverter[];
  /** Refused: a network is judged at stated loads, and at those of its scenarios. */
  readonly profile?: Quantity;
}

/** A study of any version, with a load or a network. */
export interface SiteStudy extends Omit<Study, "version" | "load"> {
  readonly version?: 1 | 2;
  readonly load?: SiteStudyLoad;
  /** Cables, transformers and loads behind the supply, in place of load. */
  readonly network?: StudyNetwork;
}

/** A load whose harmonic currents may be the path of a table. */
export interface SiteStudyLoad extends Omit<StudyLoad, "harmonicCurrents"> {
  readonly harmonicCurrents?: StudyLoad["harmonicCurrents"] | string;
}
