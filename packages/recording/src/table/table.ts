import { CpckitError } from "@cpckit/core";
import { chooseChannels, readUnit, type Channel, type Role } from "../channels.js";
import { asAscii, chunksOf, peek, type RecordingFile } from "../file.js";
import type { Block, Samples } from "../samples.js";
import type { RecordingOptions } from "../types.js";
import { clockIn, numberIn } from "./cells.js";
import { sortColumns } from "./columns.js";
import { findLayout, HEAD_BYTES } from "./layout.js";
import { Preamble } from "./preamble.js";
import { readRows } from "./rows.js";

const DAY = 86_400;
/** GW Instek's fast format holds points of the screen, 25 to a division. */
const POINTS_PER_DIVISION = 25;

/** Opens a text table, to read the channels of `roles` from it. */
export async function openTable(
  source: RecordingFile,
  roles: readonly Role[],
  options: RecordingOptions,
): Promise<Samples> {
  const file = source.name;
  const { head, isWhole, from } = await peek(asAscii(chunksOf(source, options.onProgress)), HEAD_BYTES);
  const layout = findLayout(head, isWhole, roles.length === 1);
  if (!layout) {
    const cause =
      head.length === 0
        ? "The file is empty."
        : head.subarray(0, 1000).includes(0)
          ? "This is a binary file."
          : "There are no rows of numbers in this file.";
    throw new CpckitError(`${cause} Save the samples as text, one to a row: time, voltage, current.`, {
      file,
    });
  }
  const preamble = new Preamble(layout);
  const { time, index, channels } = sortColumns(layout, options, file);
  const chosen = chooseChannels(withSettings(channels, preamble, !time), roles, options, file);

  const interval = options.sampleRate ? 1 / options.sampleRate : time ? undefined : preamble.interval();
  const clock = interval ? (options.sampleRate ? undefined : index) : time;
  const isClockTime = time !== undefined && clockIn(layout.rows[0][time.number - 1]) !== undefined;
  const [statedUnit = null] = preamble.values(/^horizontal units?$/i);
  const timeUnit = isClockTime ? "s" : (time?.unit ?? statedUnit);
  const scale = interval ?? readUnit(timeUnit)?.factor ?? 1;
  const rows = readRows(from(0), {
    ...layout,
    width: layout.rows.map(({ length }) => length).sort((a, b) => a - b)[layout.rows.length >> 1],
    file,
    columns: [clock ? clock.number - 1 : -1, ...chosen.map(({ number }) => number - 1)],
  });
  return {
    blocks: inSeconds(rows, scale, clock ? (isClockTime && !interval ? "clock" : "column") : "count"),
    time: time && !interval ? { file, ...time, unit: timeUnit, scale } : null,
    channels: chosen.map(({ factor, ...channel }) => ({
      file,
      ...channel,
      scale: factor * (readUnit(channel.unit)?.factor ?? 1),
      offset: 0,
    })),
    timing: clock ? "stamps" : interval ? "rate" : "none",
    skew: 0,
    start: preamble.start(),
    locate: (line) => [{ file, line }, ""],
  };
}

function withSettings(
  channels: readonly Channel[],
  preamble: Preamble,
  hasNoTime: boolean,
): (Channel & { factor: number })[] {
  const each = (key: RegExp): string[] => {
    const values = preamble.values(key);
    return values.length === channels.length ? values : [];
  };
  const [names, units, scales] = [
    /^(source|trace ?name)$/i,
    /^v(ertical )?units?$/i,
    /^vertical scale$/i,
  ].map(each);
  const isTitledByMark = preamble.has(/^waveform data$/i);
  return channels.map((channel, at) => {
    const name = (isTitledByMark ? "" : channel.name) || (names[at] ?? "");
    const factor =
      isTitledByMark && hasNoTime && scales[at] ? (numberIn(scales[at]) ?? NaN) / POINTS_PER_DIVISION : 1;
    return { ...channel, name, unit: channel.unit ?? units[at] ?? null, factor: factor || 1 };
  });
}

async function* inSeconds(
  rows: AsyncIterable<Block>,
  scale: number,
  kind: "column" | "clock" | "count",
): AsyncIterable<Block> {
  let [count, days, last] = [0, 0, -Infinity];
  for await (const block of rows) {
    const [times] = block.columns;
    if (kind === "count") for (let row = 0; row < block.count; row++) times[row] = count++ * scale;
    else if (scale !== 1) for (let row = 0; row < block.count; row++) times[row] *= scale;
    for (let row = 0; kind === "clock" && row < block.count; row++) {
      if (times[row] < last - DAY + 60) days++;
      last = times[row];
      times[row] += days * DAY;
    }
    yield block;
  }
}
