import { CpckitError } from "@cpckit/core";
import { isMap, isNode, isPair, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type { Document, Path } from "./document.js";

const REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "Indent with spaces.",
  DUPLICATE_KEY: "Give each key once.",
  BLOCK_AS_IMPLICIT_KEY:
    "A colon and a space start a value: put text that holds them in quotes, and each key on its own line.",
  BAD_DQ_ESCAPE: "In a path, write / for \\.",
};

/** YAML would take such a comment for a part of the key that follows it. */
function refuseComments(text: string, file: string | undefined): void {
  const isJson = /^\s*(\{|\/[/*])/.test(text);
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"/g, '""');
  const at = bare.search(isJson ? /(?<=^|[\s,{["\d])\/[/*]/m : /^[ \t]*\/\//m);
  if (at < 0 || (!isJson && /netlist:\s*[|>]/.test(text))) return;
  const cause = isJson
    ? "JSON has no comments. Remove this one, or write the study as YAML, where # starts a comment."
    : "In YAML a comment starts with #, and not with //.";
  throw new CpckitError(cause, { file, line: bare.slice(0, at).split("\n").length });
}

/** The keys whose values are names. YAML would read the bus 1.10 as the number 1.1, and 007 as 7. */
const NAMES = new Set([
  "name",
  "title",
  "from",
  "to",
  "at",
  "without",
  "retire",
  "blockedIn",
  "port",
  "subckt",
  "sheet",
  "currency",
]);

/** Enough for each part of the largest network to share anchors, and too few to fill the memory. */
const MOST_ALIASES = 10_000;

/** Reads YAML, and so JSON too, and remembers where each key stands. */
export function readYaml(text: string, file: string | undefined): Document {
  refuseComments(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(
    text
      .replace(/\r\n?/g, "\n")
      .replaceAll("\u00a0", " ")
      .replace(/\cZ\s*$/, ""),
    { lineCounter, prettyErrors: false, stringKeys: true, merge: true, logLevel: "silent" },
  );
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const [error] = document.errors;
  if (error)
    throw new CpckitError(
      `${error.message.split("\n")[0]}. ${REMEDIES[error.code] ?? "Check the indentation, colons and brackets here."}`,
      { file, line: lineAt(error.pos[0]) },
    );

  visit(document, {
    Scalar(place, node, ancestors) {
      const pair = ancestors.at(typeof place === "number" ? -2 : -1);
      const isName =
        place !== "key" && isPair(pair) && isScalar(pair.key) && NAMES.has(String(pair.key.value));
      if (isName && node.value !== null && node.source !== undefined && String(node.value) !== node.source)
        node.value = node.source;
    },
    Pair(_, { key, value }, ancestors) {
      const parent = ancestors.at(-1);
      if (value === null && isScalar(key) && isMap(parent) && parent.flow) {
        const remedy = /^\d+\S*:/.test(String(key.value))
          ? "Put a space after the colon."
          : "A comma parts entries here: write a decimal point, or put the value in quotes.";
        throw new CpckitError(`"${String(key.value).slice(0, 40)}" has no value. ${remedy}`, {
          file,
          line: lineAt(key.range?.[0] ?? 0),
        });
      }
      // A key with nothing behind it, as when its entries are commented out, is not given.
      return value === null || (isScalar(value) && value.value === null) ? visit.REMOVE : undefined;
    },
  });

  function lineOf(path: Path, inside = false): number | undefined {
    let node: unknown = document.contents;
    let line: number | undefined;
    for (const step of path) {
      const entry = isMap(node)
        ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step)
        : undefined;
      node = entry ? entry.value : isSeq(node) ? node.items[Number(step)] : undefined;
      const mark = entry?.key ?? node;
      if (!isNode(mark)) return line;
      line = lineAt(mark.range?.[0] ?? 0);
    }
    return inside && isScalar(node)
      ? lineAt(node.range?.[0] ?? 0) + Number(node.type === "BLOCK_LITERAL")
      : line;
  }

  try {
    return { data: document.toJS({ maxAliasCount: MOST_ALIASES }), lineOf };
  } catch (cause) {
    throw new CpckitError(
      `${cause instanceof Error ? cause.message : "This is not valid YAML"}. A value that starts with * or & needs quotes.`,
      { file },
    );
  }
}
