import { createReadStream, createWriteStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError, type Report } from "../support/errors.ts";
import { fileUrl } from "../support/ffmpeg-process.ts";
import { scratchFolder } from "../support/temporary.ts";
import { CONTAINERS } from "./containers.ts";
import { requireEncoders, runFfmpeg } from "./ffmpeg.ts";
import { secondsAtFrame } from "./frame-plan.ts";
import { fileFormatOf, isVideoFormat, type VideoFormat } from "./output-format.ts";
import { fillFile, type PendingFile, refuseOverwriting } from "./pending-file.ts";
import { readShardSet, type ShardSet } from "./shard-set.ts";
import { type RawFormat, rawLayout } from "./sinks/raw-sink.ts";
import { type Music, prepareSoundtrack, type Soundtrack } from "./soundtrack.ts";
import { verifyVideo } from "./verify-video.ts";

export interface JoinRequest {
  readonly out: string;
  /** Every shard of one render, in any order. */
  readonly parts: readonly string[];
  readonly music?: Music | undefined;
  /** The fingerprint of the demo whose music is added. Shards of another get a warning. */
  readonly fingerprint?: string | undefined;
  readonly report: Report;
  readonly signal: AbortSignal;
}

/**
 * Joins shards without re-encoding their pictures, adding the music once. It refuses missing, repeated, mismatched or
 * truncated shards. A failure or an abort (which throws the signal's reason) leaves no partial file and keeps any older one.
 */
export async function joinShards(request: JoinRequest): Promise<{ readonly frames: number }> {
  const { out, parts, music, fingerprint, report, signal } = request;
  const format = fileFormatOf(out);
  if (format === undefined || format === "png") {
    throw new InputError(
      `${out}: join writes .mp4, .mkv, .webm, .y4m or .rgba. Give OUT the ending that the shards have. ` +
        "PNG sequences need no joining: put the files in one folder.",
    );
  }
  await refuseOverwriting(out, music ? [...parts, music.path] : parts);
  const set = await readShardSet(parts, format, signal);
  if (fingerprint !== undefined && fingerprint !== set.label.fingerprint) {
    report("The shards show a different demo, or had --seed or --set. Check that this music belongs to them.");
  }

  const fill = (file: PendingFile): Promise<number | undefined> =>
    isVideoFormat(format) ? joinVideo(set, format, file, request) : joinRaw(set, format, file.path, signal);
  await fillFile(out, fill, signal);
  if (isVideoFormat(format) && set.label.hasMusic && !music) {
    report(`${out} has no sound. Join with --demo DEMO to add the demo's music.`);
  }
  return { frames: set.label.whole.count };
}

async function joinRaw(set: ShardSet, format: RawFormat, path: string, signal: AbortSignal): Promise<number> {
  const { header, frameLength } = rawLayout(format, set.label.size, set.label.fps);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    yield header;
    for (const part of set.parts) yield* createReadStream(part.path, { start: header.length, highWaterMark: 1 << 20 });
  }
  await pipeline(bytes, createWriteStream(path), { signal });
  return header.length + set.label.whole.count * frameLength;
}

async function joinVideo(set: ShardSet, format: VideoFormat, file: PendingFile, job: JoinRequest): Promise<undefined> {
  const { music, signal } = job;
  const { fps, whole } = set.label;
  const { audio, muxer } = CONTAINERS[format];
  if (music) await requireEncoders([audio.encoder], signal);
  const folder = scratchFolder();
  let soundtrack: Soundtrack | undefined;
  try {
    const list = join(folder.path, "shards.txt");
    await writeFile(list, concatList(set));
    const stretch = { start: secondsAtFrame(whole.first, fps), length: secondsAtFrame(whole.count, fps) };
    soundtrack = await prepareSoundtrack(music, audio, stretch, fps, signal);
    const input = ["-f", "concat", "-safe", "0", "-auto_convert", "0", "-i", fileUrl(list)];
    const output = ["-c:v", "copy", ...muxer(fps), "-y", fileUrl(file.path)];
    const result = await runFfmpeg([...input, ...soundtrack.args, ...output], signal);
    await verifyVideo(file, result, { frames: whole.count, soundSeconds: music ? stretch.length : 0 }, signal);
  } finally {
    soundtrack?.remove();
    folder.remove();
  }
}

/** Containers round their length to a millisecond, which would add up over many shards: the list gives exact ones. */
function concatList({ parts, label }: ShardSet): string {
  const entries = parts.map(({ path, range }) => {
    const url = fileUrl(path);
    if (/[\r\n]/.test(url)) throw new InputError(`${path}: ffmpeg cannot join a path with a line break. Rename it.`);
    const microseconds = (frame: number): number => Math.round(secondsAtFrame(frame, label.fps) * 1e6);
    const duration = microseconds(range.first + range.count) - microseconds(range.first);
    return `file '${url.replaceAll("'", "'\\''")}'\nduration ${duration}us\n`;
  });
  return entries.join("");
}
