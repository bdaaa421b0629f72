import { check, CpckitError } from "@cpckit/core";
import type { Subject } from "./subject.js";

const { finite, list, optional, record, text } = check;

const aPoint = record({ frequency: finite, conductance: finite, susceptance: finite });
const aDecomposition = record({
  frequency: check.positive,
  voltage: record({ rms: finite }),
  current: record({ rms: finite }),
  power: record({ apparent: finite, active: finite }),
  ieee1459: record({ Q1: finite }),
  harmonics: list(record({ order: finite, voltage: check.phasor, current: check.phasor })),
});

/** Each kind of result, by the key that tells it. */
const RESULTS = {
  port: record({ port: list(text, 2), points: optional(list(aPoint)) }),
  compensator: record({
    before: aDecomposition,
    after: aDecomposition,
    compensator: record({ method: text, branches: list(record({ output: finite, ratings: record({}) })) }),
    warnings: list(record({ code: text, message: text })),
  }),
  power: aDecomposition,
};

const aSubject = record({
  result: record({ derivation: optional(list(record({ name: text, formula: text }))) }),
  title: optional(text),
  inputs: optional(list(list(text, 2, 2))),
  series: optional(record({ times: list(finite, 1), active: list(finite, 1), reactive: list(finite, 1) })),
  isNameplate: optional(check.flag),
  network: optional(
    record({
      buses: list(record({ name: text, voltage: finite }), 1),
      links: list(record({ name: text })),
      loads: list(record({ name: text })),
    }),
  ),
  methods: optional(list(text)),
  notes: optional(list(text)),
  wording: optional(check.callback),
});

export const someCurve = optional(list(aPoint));

export function checkSubject(subject: Subject): void {
  if (
    typeof subject === "object" &&
    subject !== null &&
    Object.keys(RESULTS).some((key) => key in subject) &&
    !("result" in subject)
  )
    throw new CpckitError("This is a result itself. Pass it as { result }.", { option: "subject" });
  aSubject(subject, "subject");
  const [, aResult] = Object.entries(RESULTS).find(([key]) => key in subject.result) ?? [];
  if (aResult) return aResult(subject.result, "subject.result");
  const cause =
    "then" in subject.result
      ? "This is a promise. Await it first."
      : "This must be a decomposition, a compensation or an admittance.";
  throw new CpckitError(cause, { option: "subject.result" });
}
