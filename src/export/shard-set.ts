import { stat } from "node:fs/promises";
import { InputError } from "../support/errors.ts";
import { type FrameRange, formatFrameRate, rangeOfShard } from "./frame-plan.ts";
import { type FileFormat, fileFormatOf, isVideoFormat } from "./output-format.ts";
import { LABEL_ENDING, readRawLabel, readVideoLabel, type ShardLabel } from "./shard-label.ts";
import { rawLayout } from "./sinks/raw-sink.ts";
import { readVideoContent } from "./verify-video.ts";

export interface Part {
  readonly path: string;
  readonly label: ShardLabel;
  readonly range: FrameRange;
}

/** Every shard of one render, once each and in order. */
export interface ShardSet {
  readonly parts: readonly Part[];
  /** The first shard's label. The others differ from it only in their index. */
  readonly label: ShardLabel;
}

type JoinableFormat = Exclude<FileFormat, "png">;

const MAX_NAMED = 20;

/** What all shards of a render share. */
const TRAITS: Readonly<Record<string, (label: ShardLabel) => string>> = {
  size: ({ size }) => `${size.width}x${size.height}`,
  "frame rate": ({ fps }) => `${formatFrameRate(fps)} fps`,
  range: ({ whole }) => `frames ${whole.first} to ${whole.first + whole.count - 1}`,
  "number of shards": ({ shard }) => `${shard.count} shards`,
  encoding: ({ encoding }) => encoding ?? "high quality",
  "demo, seed or settings": ({ fingerprint }) => `fingerprint ${fingerprint}`,
};

/** Reads and checks the shards. Label files among the paths, as a wildcard would give, are passed over. */
export async function readShardSet(
  paths: readonly string[],
  format: JoinableFormat,
  signal: AbortSignal,
): Promise<ShardSet> {
  const parts: Part[] = [];
  for (const path of paths) {
    if (!path.endsWith(LABEL_ENDING)) parts.push(await readPart(path, format, signal));
  }
  parts.sort((a, b) => a.label.shard.index - b.label.shard.index);
  const label = parts[0]?.label;
  if (!label) throw new InputError("There is nothing to join. Name the shards after OUT.");
  refuseMismatches(parts);
  refuseGapsAndRepeats(parts, label.shard.count);
  return { parts, label };
}

async function readPart(path: string, format: JoinableFormat, signal: AbortSignal): Promise<Part> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile()) throw new InputError(`${path}: no such shard. Check the name, or render it.`);
  if (fileFormatOf(path) !== format) {
    throw new InputError(
      `${path} is not a .${format} file. Joining does not convert: give OUT and the shards one ending.`,
    );
  }
  const label = isVideoFormat(format) ? await readVideoLabel(path, signal) : await readRawLabel(path);
  const range = rangeOfShard(label.whole, label.shard);
  let frames: number;
  if (isVideoFormat(format)) {
    ({ frames } = await readVideoContent(path, signal));
  } else {
    const { header, frameLength } = rawLayout(format, label.size, label.fps);
    frames = (file.size - header.length) / frameLength;
  }
  if (frames !== range.count) {
    throw new InputError(
      `${path} is cut short or damaged: it should hold ${range.count} frames. Copy or render it again.`,
    );
  }
  return { path, label, range };
}

function refuseMismatches(parts: readonly Part[]): void {
  for (const [name, traitOf] of Object.entries(TRAITS)) {
    const groups = pathsBy(parts, traitOf);
    if (groups.size === 1) continue;
    const listing = [...groups].map(([trait, paths]) => `${trait} in ${someOf(paths)}`).join("; ");
    throw new InputError(`The shards differ in ${name}: ${listing}. Render them all with the same demo and options.`);
  }
}

function refuseGapsAndRepeats(parts: readonly Part[], count: number): void {
  const groups = pathsBy(parts, ({ shard }) => `${shard.index}/${count}`);
  const faults = [...groups]
    .filter(([, paths]) => paths.length > 1)
    .map(([shard, paths]) => `Shard ${shard} is repeated: ${someOf(paths)}.`);
  const missing = Array.from({ length: count }, (_, i) => `${i + 1}/${count}`).filter((shard) => !groups.has(shard));
  if (missing.length === 1) faults.push(`Shard ${missing[0]} is missing.`);
  if (missing.length > 1) faults.push(`Shards ${someOf(missing)} are missing.`);
  if (faults.length > 0) throw new InputError(`${faults.join(" ")} Give each of the ${count} shards once.`);
}

function pathsBy(parts: readonly Part[], keyOf: (label: ShardLabel) => string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { path, label } of parts) groups.set(keyOf(label), [...(groups.get(keyOf(label)) ?? []), path]);
  return groups;
}

function someOf(names: readonly string[]): string {
  const rest = names.length - MAX_NAMED;
  return names.slice(0, MAX_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
