import { CpckitError, say, worded, type Mention, type Origin, type Phrase, type Wording } from "@cpckit/core";
import { KEYS } from "./schema/study.js";

/** The libraries' options that a study has under another name. */
const RENAMED: Record<string, string | undefined> = {
  impedances: "supply.impedance",
  rippleControl: "supply.rippleControl",
  primary: "goal.limitsAt",
  voltageTolerance: "supply.voltageTolerance",
};

/** Those that a study has as a value of another key. */
const AS_VALUES: Record<string, Mention | undefined> = {
  "goal.isDemandAfter": { option: "goal.demandCurrent", value: "after" },
};

/** The study's key for an option of one of the libraries, or the option itself if no study has it. */
export function keyFor(option: string): string {
  const [name, ...inside] = option.split(".");
  // `load` is a section, and also a key inside it.
  const places = option === "load" ? ["load.load"] : [name, `compensator.${name}`, `load.${name}`];
  return [RENAMED[name] ?? places.find((key) => KEYS.has(key)) ?? name, ...inside].join(".");
}

/** The phrase with the study's keys in place of the libraries' options. */
export function inKeys(phrase: string | Phrase): Phrase {
  return say`${phrase}`.map((piece) =>
    typeof piece === "string"
      ? piece
      : (AS_VALUES[piece.option] ?? { ...piece, option: keyFor(piece.option) }),
  );
}

/** A front end's wording of a study's keys, made to take the libraries' options too. */
export const wordingOf =
  (wording: Wording | undefined): Wording =>
  (mention) =>
    worded(inKeys([mention]), wording);

/** An error that is in a study's terms already. */
export class StudyError extends CpckitError {
  constructor(cause: string | Phrase, origin: Origin, wording?: Wording, subject?: string) {
    super(inKeys(cause), origin, wording, subject);
  }
}
