import type { Study } from "cpckit";

/** The paper's example. Every field is text, as it is typed and as the link holds it. */
export const START = {
  source: "netlist",
  netlist: "* The paper's load\nR1 in mid 1\nL1 mid 0 2\n",
  port: "in,0",
  fundamental: "1 rad/s",
  voltage: "10 V",
  harmonics: "5: 50%",
  method: "best",
  maxElements: "4",
  symbols: "numbers",
  voltageChannel: "",
  currentChannel: "",
  voltageScale: "",
  currentScale: "",
  sampleRate: "",
};

export type Form = typeof START;

export const NETLIST_FILE = "netlist";
export const METHODS = ["best", "full", "detuned", "active", "budeanu", "iliovici", "series-lc"] as const;

export function formFrom(hash: string): Form {
  const given = new URLSearchParams(hash.slice(1));
  return Object.fromEntries(
    Object.entries(START).map(([key, value]) => [key, given.get(key) ?? value]),
  ) as Form;
}

export function hashOf(form: Form): string {
  const changed = Object.entries(form).filter(([key, value]) => value !== START[key as keyof Form]);
  return changed.length > 0 ? `#${new URLSearchParams(changed)}` : "";
}

const given = (text: string): string | undefined => text.trim() || undefined;

export function studyOf(form: Form, recording: readonly string[]): Study {
  const compensator = {
    method: METHODS.find((method) => method === form.method && method !== "best"),
    maxElements: given(String(form.maxElements)),
  };
  if (form.source === "recording") {
    const channels = { voltage: given(form.voltageChannel), current: given(form.currentChannel) };
    return {
      compensator,
      load: {
        recording,
        ...channels,
        voltageScale: given(form.voltageScale),
        currentScale: given(form.currentScale),
        sampleRate: given(form.sampleRate),
      },
    };
  }
  const terms = form.harmonics
    .split(",")
    .filter(given)
    .map((term) => [term.split(":")[0].trim(), term.split(":").slice(1).join(":")]);
  return {
    title: "Power factor study",
    [form.fundamental.includes("rad") ? "omega" : "frequency"]: given(form.fundamental),
    supply: {
      voltage: given(form.voltage),
      harmonics: terms.length > 0 ? Object.fromEntries(terms) : undefined,
    },
    load: { netlist: NETLIST_FILE, port: given(form.port) },
    compensator,
  };
}
