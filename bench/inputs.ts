import { closeSync, openSync, writeSync } from "node:fs";

/** Three-digit values from a fixed sequence, so that every run times the same circuit. */
function values(): (low: number, high: number) => string {
  let state = 1;
  return (low, high) =>
    (low + ((high - low) * (state = (state * 48_271) % 2_147_483_647)) / 2_147_483_647).toPrecision(3);
}

export function ladder(sections: number): string[] {
  const next = values();
  const node = (at: number): string => (at === 0 ? "in" : `n${at}`);
  return Array.from({ length: sections }, (_, at) => [
    `R${at} ${node(at)} m${at} ${next(0.01, 0.1)}`,
    `L${at} m${at} ${node(at + 1)} ${next(10, 100)}e-6`,
    `C${at} ${node(at + 1)} 0 ${next(10, 100)}e-9`,
  ]).flat();
}

/** A square of resistors, with a capacitor from each node to ground. */
export function mesh(side: number): string[] {
  const next = values();
  const node = (cell: number): string => (cell === 0 ? "in" : `n${cell}`);
  return Array.from({ length: side * side }, (_, cell) => [
    `C${cell} ${node(cell)} 0 ${next(1, 10)}e-6`,
    ...(cell % side < side - 1 ? [`Ra${cell} ${node(cell)} ${node(cell + 1)} ${next(1, 10)}`] : []),
    ...(cell < side * (side - 1) ? [`Rb${cell} ${node(cell)} ${node(cell + side)} ${next(1, 10)}`] : []),
  ]).flat();
}

const coil = (name: string, from: string, to: string, next: ReturnType<typeof values>): string[] => [
  `R${name} ${from} m${name} ${next(0.01, 0.1)}`,
  `L${name} m${name} ${to} ${next(100, 900)}e-6`,
];

/** The same square with a lossy coil in place of each resistor, which gives it thousands of resonances. */
export function resonantMesh(side: number): string[] {
  const next = values();
  return mesh(side).flatMap((line) => {
    const [name, from, to] = line.split(" ");
    return name[0] === "R" ? coil(name, from, to, next) : line;
  });
}

/** Cables that branch out, with a tie at every twentieth bus. Each bus has a load and the cable's capacitance. */
export function feeder(buses: number): string[] {
  const next = values();
  const node = (bus: number): string => (bus <= 0 ? "in" : `n${bus}`);
  const before = (bus: number, reach: number): string => node(bus - Math.ceil(Number(next(1, reach))));
  return Array.from({ length: buses - 1 }, (_, at) => at + 1).flatMap((bus) => [
    ...coil(`c${bus}`, before(bus, 30), node(bus), next),
    ...(bus % 20 === 0 ? coil(`t${bus}`, before(bus, 60), node(bus), next) : []),
    `C${bus} n${bus} 0 ${next(10, 100)}e-9`,
    `R${bus} n${bus} l${bus} ${next(20, 90)}e3`,
    `L${bus} l${bus} 0 ${next(20, 90)}`,
  ]);
}

/** A deck that both ngspice and cpckit read. */
export function deck(lines: readonly string[], points = 1): string {
  const control = [
    ".save i(Vin)",
    ".control",
    "set numdgt=12",
    `ac lin ${points} 50 2500`,
    "wrdata ngspice.txt i(Vin)",
    "quit",
    ".endc",
    ".end",
  ];
  return ["* bench", "Vin in 0 dc 0 ac 1", ...lines, ...control, ""].join("\n");
}

/** A load with the power factor 0.8, sampled at 10 kHz on mains that drift by 0.05 Hz. */
export function writeRecording(path: string, rows: number, phases: 1 | 3): void {
  const file = openSync(path, "w");
  const shifts = Array.from({ length: phases }, (_, line) => (2 * Math.PI * line) / 3);
  writeSync(file, phases === 1 ? "time,voltage,current\n" : "time,Va,Vb,Vc,Ia,Ib,Ic\n");
  for (let start = 0; start < rows; start += 10_000) {
    const lines = Array.from({ length: 10_000 }, (_, step) => {
      const time = (start + step) / 10_000;
      const angle = 100 * Math.PI * time + Math.PI * Math.sin(time / 10);
      const voltages = shifts.map((shift) => (325 * Math.cos(angle - shift)).toFixed(3));
      const currents = shifts.map((shift) => (10 * Math.cos(angle - shift - Math.acos(0.8))).toFixed(5));
      return `${time.toFixed(4)},${voltages},${currents}\n`;
    });
    writeSync(file, lines.join(""));
  }
  closeSync(file);
}

/** Quarter-hours of a plant that works by day. */
export function meterYears(years: number): string {
  const next = values();
  const rows = Array.from({ length: 35_040 * years }, (_, at) => {
    const power = at % 96 >= 24 && at % 96 < 80 ? Number(next(200, 400)) : 40;
    const stamp = new Date(Date.UTC(2026, 0, 1, 0, 15 * at)).toISOString().slice(0, 16);
    return `${stamp},${power},${(power * Number(next(0.7, 1))).toFixed(1)}\n`;
  });
  return `time,kW,kvar\n${rows.join("")}`;
}

const drives = (kilowatts: number): object[] => [{ kind: "six-pulse-choke", power: `${kilowatts} kW` }];

/** A study of a plant of 500 kW, with this many kW of drives. */
export const plant = (kilowatts: number): object => ({
  frequency: 50,
  phases: 3,
  supply: { voltage: 400, transformer: { rating: "1000 kVA", impedanceVoltage: "6%", xOverR: 6 } },
  load: {
    power: { active: "500 kW", powerFactor: 0.75 },
    converters: drives(kilowatts),
  },
  goal: { powerFactor: 0.95, limits: "ieee519" },
});

/** Controlled sources for a mesh of 70 by 70. */
export const SOURCES = ["E1 x 0 n355 0 0.5", "Rx x n639 10", "G1 n2130 0 n1440 0 0.01"];

/** A supply with `count` odd harmonics, the fundamental included, as `--supply` takes it. */
export function supply(count: number): string {
  return Array.from({ length: count }, (_, at) =>
    at === 0 ? "230" : `${2 * at + 1}:${(12 / (at + 1)).toFixed(2)}%@${37 * at}`,
  ).join();
}

export const MOTOR = [
  "R1 in a 3",
  "L1 a b 20e-3",
  "L2 b 0 0.2",
  "R2 b c 14",
  "L3 c 0 9e-3",
  "R3 in d 30",
  "C1 d 0 4e-6",
];

export const retrofit: object = {
  ...plant(120),
  version: 2,
  existing: [{ name: "old", output: "75 kvar", detuning: "7%", ratedVoltage: "480 V" }],
  scenarios: [{ name: "standby", load: "50%", generator: { rating: "500 kVA", reactance: "15%" } }],
};

const BUSES = ["supply", "north", "east", "south"];

export const ring: object = {
  version: 2,
  frequency: 50,
  phases: 3,
  supply: { voltage: "11 kV", impedance: { shortCircuitPower: ["150 MVA", "250 MVA"], xOverR: 9 } },
  network: {
    cables: BUSES.map((from, at) => ({
      from,
      to: BUSES[(at + 1) % BUSES.length],
      name: `K${at + 1}`,
      length: `${1 + at / 2} km`,
      perKm: { resistance: 0.2, reactance: 0.11 },
    })),
    loads: BUSES.slice(1).map((at) => ({
      name: `${at} works`,
      at,
      power: { active: "1200 kW", powerFactor: 0.82 },
      converters: drives(150),
    })),
  },
  goal: { powerFactor: 0.95, limits: "ieee519" },
};

/** A tree of cables at 11 kV with a few loops, and on each of its buses a transformer to a load: `buses` in all. */
export function campus(buses: number): object {
  const next = values();
  const count = (buses - 2) / 2;
  const nameOf = (at: number): string => (at < 0 ? "supply" : `mv${at}`);
  const cable = (from: number, to: number): object => ({
    name: `K${from}-${to}`,
    from: nameOf(from),
    to: nameOf(to),
    length: `${next(30, 90)} m`,
    perKm: { resistance: 0.16, reactance: 0.1, capacitance: "0.3 µF" },
  });
  const stations = Array.from({ length: count }, (_, at) => at + 1);
  return {
    ...ring,
    supply: { voltage: "11 kV", impedance: { shortCircuitPower: ["300 MVA", "450 MVA"], xOverR: 9 } },
    network: {
      cables: [
        cable(-1, 0),
        ...stations.map((at) => cable(Math.floor((at - 1) / 3), at)),
        ...stations.filter((at) => at % 12 === 0).map((at) => cable(at - 5, at)),
      ],
      transformers: stations.map((at) => ({
        name: `T${at}`,
        from: nameOf(at),
        to: `lv${at}`,
        voltage: 400,
        rating: "400 kVA",
        impedanceVoltage: "4%",
        xOverR: 4,
      })),
      loads: stations.map((at) => ({
        name: `building ${at}`,
        at: `lv${at}`,
        power: { active: `${next(40, 120)} kW`, powerFactor: Number(next(0.8, 0.9)) },
        converters: drives(6),
      })),
    },
  };
}
