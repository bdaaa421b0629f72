import type { Warning } from "@cpckit/core";

const WIDTH = 80;
const PROGRESS_DELAY = 500;

let shownAt = performance.now() + PROGRESS_DELAY;
let isShown = false;

/** Shows how far long work is, on a terminal only. */
export function showProgress(done: number): void {
  if (!process.stderr.isTTY || performance.now() < shownAt) return;
  shownAt = performance.now() + 100;
  isShown = true;
  process.stderr.write(`\rWorking: ${Math.floor(100 * Math.min(done, 1))} %\x1b[K`);
}

export function clearProgress(): void {
  if (isShown) process.stderr.write("\r\x1b[K");
  isShown = false;
}

/** Writes to standard error. A terminal gets lines that fit, and a log one line to search. */
export function complain(message: string): void {
  const printable = message.replace(/(?!\n)\p{Cc}/gu, "?");
  const lines = process.stderr.isTTY
    ? printable
        .replace(new RegExp(`(.{1,${WIDTH}})(?: +|$)`, "gm"), "$1\n")
        .replace(/\n+/g, "\n")
        .trimEnd()
    : printable;
  process.stderr.write(`${lines}\n`);
}

export function print(text: string, warnings: readonly Warning[] = []): void {
  clearProgress();
  process.stdout.write(text);
  if (warnings.length > 0 && process.stderr.isTTY) process.stderr.write("\n");
  for (const { code, message } of warnings) complain(`Warning (${code}): ${message}`);
}
