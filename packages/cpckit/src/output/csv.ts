import type { AdmittancePoint } from "@cpckit/admittance";
import { waveforms, type Decomposition } from "@cpckit/cpc";

function table(columns: Readonly<Record<string, readonly number[]>>): string {
  const values = Object.values(columns);
  const rows = values[0].map((_, row) => values.map((column) => column[row]).join(","));
  return `${Object.keys(columns).join(",")}\n${rows.join("\n")}\n`;
}

/** One period, in seconds, volts per phase and amperes. With `after`, also what the compensator draws and leaves. */
export function periodCsv(before: Decomposition, after?: Decomposition): string {
  const { time, voltage, current, ...components } = waveforms(before);
  const columns: Record<string, number[]> = { time, voltage, current, ...components };
  if (!after) return table(columns);
  for (const [name, values] of Object.entries(waveforms(after, time.length)))
    if (name !== "time") columns[`after.${name}`] = values;
  return table({ ...columns, change: current.map((value, step) => columns["after.current"][step] - value) });
}

export function sweepCsv(points: readonly AdmittancePoint[]): string {
  const column = (key: keyof AdmittancePoint): number[] => points.map((point) => point[key]);
  return table({
    frequency: column("frequency"),
    conductance: column("conductance"),
    susceptance: column("susceptance"),
  });
}
