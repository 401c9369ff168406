import { readFile } from "node:fs/promises";
import type { Size } from "../render/picture.ts";
import { InputError } from "../support/errors.ts";
import { fileUrl } from "../support/ffmpeg-process.ts";
import { complaintOf, runFfmpeg } from "./ffmpeg.ts";
import type { FrameRange, FrameRate, Shard } from "./frame-plan.ts";

/** What `join` must know about a shard. A video carries it in its comment; a raw file has it in a file beside it. */
export interface ShardLabel {
  readonly fingerprint: string;
  readonly size: Size;
  readonly fps: FrameRate;
  readonly whole: FrameRange;
  readonly shard: Shard;
  readonly hasMusic: boolean;
  /** A video's quality and encoder, where they are not the usual ones. */
  readonly encoding?: string | undefined;
}

export const LABEL_ENDING = ".shard.json";
const FORMAT = 1;
const COMMENT = /tapline-shard:([\w-]+)/;

export function labelJson(label: ShardLabel): string {
  return `${JSON.stringify({ format: FORMAT, ...label })}\n`;
}

export function labelComment(label: ShardLabel): string {
  return `tapline-shard:${Buffer.from(labelJson(label)).toString("base64url")}`;
}

export async function readVideoLabel(part: string, signal: AbortSignal): Promise<ShardLabel> {
  const result = await runFfmpeg(["-i", fileUrl(part), "-f", "ffmetadata", "-"], signal);
  if (result.status !== 0) {
    throw new InputError(`${part}: cannot read this shard (${complaintOf(result)}). Copy or render it again.`);
  }
  const encoded = COMMENT.exec(result.stdout)?.[1];
  if (encoded === undefined) throw new InputError(`${part} is not a shard. Render it with --shard I/N.`);
  return parseLabel(Buffer.from(encoded, "base64url").toString(), part);
}

export async function readRawLabel(part: string): Promise<ShardLabel> {
  const path = part + LABEL_ENDING;
  const text = await readFile(path, "utf8").catch(() => {
    throw new InputError(`${part} has no ${path} beside it. Render it with --shard I/N and keep both files together.`);
  });
  return parseLabel(text, path);
}

function parseLabel(text: string, place: string): ShardLabel {
  try {
    const label: ShardLabel & { readonly format: unknown } = JSON.parse(text);
    const { size, fps, whole, shard } = label;
    const counts = [size.width, size.height, fps.numerator, fps.denominator, whole.first + 1, whole.count];
    const valid = [...counts, shard.index, shard.count].every((count) => Number.isSafeInteger(count) && count > 0);
    const fits = shard.index <= shard.count && shard.count <= whole.count;
    if (label.format === FORMAT && typeof label.fingerprint === "string" && valid && fits) return label;
  } catch {
    // Anything that is not a label gets the one message below.
  }
  throw new InputError(`${place}: the shard's label is damaged or from another version. Render the shard again.`);
}
