import { type FrameBytes, frameBytesOf, lastAtMost } from "../../module/clip.ts";
import { InputError } from "../../support/errors.ts";
import { type Movie, stampIn } from "./describe-movie.ts";
import { unreadable } from "./list-frames.ts";
import { type FfmpegRun, isComplaint, runFfmpeg } from "./run-ffmpeg.ts";

/** "overshot": the seek landed past the key frame. "ended": the clip has no frame that late. */
export type Reading = "read" | "overshot" | "ended";

/** The stamp of the key frame from which a frame can be decoded. Undefined where that takes the start of the clip. */
export function keyOf({ stamps, keys }: Movie, index: number): number | undefined {
  const place = lastAtMost(keys, stamps[index] as number);
  return place > 0 ? keys[place] : undefined;
}

/**
 * One ffmpeg, which decodes a movie forwards from a frame, and waits whenever nobody reads. Its log names every frame,
 * so what is read never rests on where a seek was supposed to land.
 */
export class Decoder {
  private readonly run: FfmpegRun;
  private readonly frameBytes: number;
  private readonly firstStamp: number;
  /** The key frame that has yet to be decoded. */
  private awaitedKey: number | undefined;
  private hasOvershot = false;
  /** The frames that are in `chunks` or on their way there. */
  private readonly announced: { stamp: number; isDamaged: boolean }[] = [];
  private readonly chunks: Buffer[] = [];
  private buffered = 0;
  /** Damage lasts until the next key frame that is whole. */
  private damage: "none" | "inherited" | "in the next frame" = "none";
  private end: { failure: unknown } | undefined;
  private wake = (): void => {};

  /** `position` is the earliest frame that it can give. It seeks `margin` seconds before that frame's key frame. */
  constructor(
    private readonly movie: Movie,
    public position: number,
    margin: number,
  ) {
    const { path, stamps, tick, input, filters } = movie;
    this.frameBytes = frameBytesOf(movie.info);
    this.firstStamp = stamps[position] as number;
    const key = keyOf(movie, position);
    const seconds = (key ?? 0) * tick + 1e-6 - margin;
    const seeks = key !== undefined && seconds > Math.max(0, (stamps[0] as number) * tick);
    this.awaitedKey = seeks ? key : undefined;
    const seek = seeks ? ["-noaccurate_seek", "-seek_timestamp", "1", "-ss", seconds.toFixed(6)] : [];
    const graph = `${filters.stamp},select=gte(pts\\,${this.firstStamp}),${filters.format},setpts=N/TB`;
    this.run = runFfmpeg(path, [...seek, ...input, "-vf", graph, "-f", "rawvideo", "pipe:1"], (line) =>
      this.hear(line),
    );
    this.run.output.on("data", (chunk: Buffer) => this.receive(chunk));
    const finish = (failure: unknown): void => {
      this.end = { failure };
      this.wake();
    };
    this.run.ended.then((cause) => finish(cause && unreadable(path, cause)), finish);
  }

  /** Gives the first frame that is no earlier than the one asked for, which must not lie before `position`. */
  async read(index: number, into: FrameBytes): Promise<Reading> {
    const { path, stamps, info } = this.movie;
    this.position = index;
    while (!this.hasOvershot) {
      const [next] = this.announced;
      if (!next || this.buffered < this.frameBytes) {
        if (this.end && this.awaitedKey !== undefined) break;
        if (this.end?.failure) throw this.end.failure;
        if (this.end) return "ended";
        await new Promise<void>((resolve) => (this.wake = resolve));
      } else if (next.stamp < (stamps[index] as number)) {
        this.dropFrame();
      } else if (next.isDamaged) {
        const seconds = Math.abs(info.times[index] ?? 0).toFixed(1);
        throw new InputError(`${path} is damaged at ${seconds} s. Export it again, or convert it with ffmpeg.`);
      } else {
        this.copyFrame(into);
        return "read";
      }
    }
    return "overshot";
  }

  stop(): void {
    this.run.stop();
  }

  private hear(line: string): void {
    const complaint = isComplaint(line) ? line : "";
    if (complaint.includes("corrupt decoded frame")) this.damage = "in the next frame";
    else if (this.damage === "none" && /Error while decoding|Decoding error/.test(complaint)) this.damage = "inherited";
    const stamp = stampIn(line);
    if (stamp === undefined) return;
    if (this.damage === "in the next frame") this.damage = "inherited";
    else if (line.includes("iskey:1") || stamp === this.awaitedKey) this.damage = "none";
    if (this.awaitedKey !== undefined && stamp >= this.awaitedKey) {
      this.hasOvershot = stamp > this.awaitedKey;
      this.awaitedKey = undefined;
    }
    if (stamp >= this.firstStamp) this.announced.push({ stamp, isDamaged: this.damage !== "none" });
    this.wake();
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered >= 2 * this.frameBytes) this.run.output.pause();
    if (this.buffered >= this.frameBytes) this.wake();
  }

  private copyFrame(into: FrameBytes): void {
    let filled = 0;
    for (const chunk of this.chunks) {
      if (filled < into.length) filled += chunk.copy(into, filled);
    }
  }

  private dropFrame(): void {
    this.announced.shift();
    this.buffered -= this.frameBytes;
    for (let left = this.frameBytes; left > 0; ) {
      const chunk = this.chunks.shift() as Buffer;
      if (chunk.length > left) this.chunks.unshift(chunk.subarray(left));
      left -= chunk.length;
    }
    if (this.buffered < 2 * this.frameBytes) this.run.output.resume();
  }
}
