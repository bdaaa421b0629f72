import { admittance, CpckitError, htmlReport, openStudy, type StudyOptions } from "cpckit";
import { NETLIST_FILE, studyOf, type Form } from "./form.js";

export interface Request {
  readonly form: Form;
  readonly files: readonly File[];
}

export interface Outcome {
  readonly report?: string;
  readonly deck?: string;
  readonly formulas?: string;
  /** Why there are no formulas, where the rest is there. */
  readonly note?: string;
  readonly error?: { readonly message: string; readonly line?: number };
}

/** A number is the share of a long step that is done. */
export type Reply = Outcome | number;

const SLICE = 1 << 20;
/** A longer formula would stall the page that shows it. */
const LONGEST_FORMULA = 20_000;
const reply = (message: Reply): void => self.postMessage(message);

async function* slices(file: File): AsyncIterable<Uint8Array> {
  for (let start = 0; start < file.size; start += SLICE)
    yield new Uint8Array(await file.slice(start, start + SLICE).arrayBuffer());
}

async function compute({ form, files }: Request): Promise<Outcome> {
  const source = studyOf(
    form,
    files.map(({ name }) => name),
  );
  const options: StudyOptions = {
    readFile: (path) => (path === NETLIST_FILE ? { name: path, content: form.netlist } : undefined),
    streamFile: (path) =>
      files
        .filter(({ name }) => name === path)
        .map((file) => ({ name: path, size: file.size, content: slices(file) }))[0],
    onProgress: reply,
  };
  const study = await openStudy(source, options);
  const design = study.compensate();
  const outcome = {
    report: htmlReport(study.subject(design)),
    deck: design.compensator.method === "active" ? undefined : study.spice(design),
  };
  if (form.source === "recording") return outcome;
  try {
    const { port, formula, latex } = await admittance(source, {
      ...options,
      latex: true,
      symbolic: form.symbols === "symbols",
    });
    if ((formula?.susceptance.length ?? 0) > LONGEST_FORMULA)
      return { ...outcome, note: "The formulas are too long to show here. cpckit admittance prints them." };
    return { ...outcome, formulas: htmlReport({ result: { port, formula, latex } }) };
  } catch (error) {
    if (error instanceof CpckitError) return { ...outcome, note: error.message };
    throw error;
  }
}

self.onmessage = ({ data }: MessageEvent<Request>): void => {
  compute(data).then(reply, (error: CpckitError) =>
    reply({ error: { message: error.message, line: error.file === NETLIST_FILE ? error.line : undefined } }),
  );
};
