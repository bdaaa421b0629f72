import { check, decodeText, type CpckitError, type Phrase } from "@cpckit/core";
import * as z from "zod/mini";
import type { Document, Path } from "./document.js";
import type { StudyOptions, SiteStudySource } from "./options.js";
import { studySchema, type Values } from "./schema/study.js";
import { readTables, type Tables } from "./tables.js";
import { StudyError } from "./wording.js";

/** A value that takes the place of the study's, and the flag that messages about it name. */
export interface Override {
  readonly flag: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

/** A study whose values are each valid, and what it takes to find fault with their combination. */
export interface ReadStudy extends Values, Pick<Document, "lineOf"> {
  readonly options: StudyOptions;
  readonly overrides: readonly Override[];
  readonly tables: Tables;
  /** Whether the study gives a key as a number alone, without a prefix or a unit. */
  isBare(path: Path): boolean;
  fault(path: Path, cause: string | Phrase): CpckitError;
}

const someOptions = check.options({
  file: check.text,
  readFile: check.callback,
  streamFile: check.callback,
  onProgress: check.callback,
  wording: check.callback,
});

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function withValue(data: unknown, [key, ...rest]: readonly (string | number)[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(data) && typeof key === "number")
    return data.with(key, withValue(data[key], rest, value));
  const mapping = data ?? {};
  return isMapping(mapping) ? { ...mapping, [key]: withValue(mapping[key], rest, value) } : data;
}

export async function readStudy(
  source: SiteStudySource,
  options: StudyOptions,
  overrides: readonly Override[] = [],
): Promise<ReadStudy> {
  someOptions(options, "");
  const { file } = options;
  const isText = typeof source === "string" || source instanceof Uint8Array;
  const { data, lineOf }: Document = isText
    ? (await import("./yaml.js")).readYaml(decodeText(source), file)
    : { data: source, lineOf: () => undefined };

  function fault(path: Path, cause: string | Phrase): CpckitError {
    const option = path.map(String).join(".").slice(0, 100) || undefined;
    const override = overrides.find(
      (each) => each.value !== undefined && each.path.every((key, at) => key === path[at]),
    );
    return override
      ? new StudyError(cause, { option }, options.wording, override.flag)
      : new StudyError(cause, { file, line: lineOf(path), option }, options.wording);
  }
  if (!isMapping(data))
    throw fault(
      [],
      'This is no study, which has keys such as supply and load. "cpckit example paper" prints one to start from.',
    );

  const { values, ...tables } = await readTables(data, options, fault);
  const result = z.safeParse(
    studySchema,
    [...values, ...overrides].reduce<unknown>(
      (study, { path, value }) => withValue(study, path, value),
      data,
    ),
  );
  const isBare = (path: Path): boolean =>
    Number.isFinite(Number(path.reduce<unknown>((inside, step) => Object(inside)[step], data)));
  if (result.success) return { ...result.data, options, overrides, tables, lineOf, isBare, fault };
  // A newer version, or a slip in a key, explains whatever else is wrong.
  const { issues } = result.error;
  throw fault(
    ...describe(
      issues.find(({ path }) => path[0] === "version") ??
        issues.find(({ code }) => code === "unrecognized_keys") ??
        issues[0],
    ),
  );
}

function describe(issue: z.core.$ZodIssue): [Path, string] {
  if (issue.code === "unrecognized_keys") return [[...issue.path, issue.keys[0]], issue.message];
  if (issue.code !== "invalid_union" || !/^Invalid input/.test(issue.message))
    return [issue.path, issue.message];
  const inner = issue.errors.flat();
  const [path, message] = describe(
    inner.find(({ code, path }) => code === "custom" || code === "unrecognized_keys" || path.length > 0) ??
      inner[0],
  );
  return [[...issue.path, ...path], message];
}
