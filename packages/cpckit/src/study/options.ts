import type { ReadFile } from "@cpckit/admittance";
import type { Wording } from "@cpckit/core";
import type { RecordingFile } from "@cpckit/recording";
import type { SiteStudy, Study } from "./study.js";

/** A study, or the text or bytes of its YAML or JSON file. */
export type StudySource = Study | string | Uint8Array;

/** The same, or a study of version 2 or with a network. */
export type SiteStudySource = StudySource | SiteStudy;

export interface StudyOptions {
  /** The study file's name, for messages, and as the place that its paths start from. */
  readonly file?: string;
  /** Finds the netlists, libraries and recordings that the study names. */
  readonly readFile?: ReadFile;
  /** Takes the place of `readFile` for recordings, so that they need not fit in memory. */
  readonly streamFile?: (path: string, from: string | undefined) => RecordingFile | undefined;
  /** Gets the share of the job that is done, which only rises. */
  readonly onProgress?: (done: number) => void;
  /** How errors, warnings and reports name a study's key, such as `compensator.margin`. By default as that key. */
  readonly wording?: Wording;
}
