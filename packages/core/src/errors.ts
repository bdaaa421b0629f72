/** Where in the user's input something stands. Lines count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Something that the user should know about a result that was still given. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** The input or the request can't be served. The message says where, why, and what to do. */
export class CpckitError extends Error {
  override readonly name = "CpckitError";
  readonly file?: string;
  readonly line?: number;

  constructor(cause: string, place: Place = {}) {
    super(located(cause, place));
    this.file = place.file;
    this.line = place.line;
  }
}

/**
 * Puts `file:line: ` before a message, as far as they are known.
 * @internal
 */
export function located(message: string, { file, line }: Place): string {
  if (file === undefined) return line === undefined ? message : `line ${line}: ${message}`;
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}
