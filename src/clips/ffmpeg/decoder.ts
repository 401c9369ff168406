import { availableParallelism } from "node:os";
import { type FrameBytes, frameBytesOf, lastAtMost } from "../../module/clip.ts";
import { InputError } from "../../support/errors.ts";
import { type Movie, stampIn } from "./describe-movie.ts";
import { openDirectPipe } from "./direct-pipe.ts";
import { unreadable } from "./list-frames.ts";
import { RawFrames } from "./raw-frames.ts";
import { type FfmpegRun, isComplaint, runFfmpeg } from "./run-ffmpeg.ts";

/** More than ffmpeg would take, so that they have work in hand while a frame is being written. */
const THREADS = ["-threads", `${Math.min(availableParallelism() + 3, 16)}`];
/** "direct" writes a frame in one piece, and not through a small buffer. */
const RAW_OUTPUT = ["-avioflags", "direct", "-f", "rawvideo", "pipe:1"];

/** A frame, or why there is none. "overshot": the seek landed past the key frame. "ended": the clip has no frame that late. */
export type Reading = FrameBytes | "overshot" | "ended";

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
  private run: FfmpegRun | undefined;
  private isStopped = false;
  private readonly frames: RawFrames;
  private readonly firstStamp: number;
  /** The key frame that has yet to be decoded. */
  private awaitedKey: number | undefined;
  private hasOvershot = false;
  /** The frames that are in `frames` or on their way there. */
  private readonly announced: { stamp: number; isDamaged: boolean }[] = [];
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
    const { stamps, tick, input, filters } = movie;
    this.frames = new RawFrames(frameBytesOf(movie.info), () => this.wake());
    this.firstStamp = stamps[position] as number;
    const key = keyOf(movie, position);
    const seconds = (key ?? 0) * tick + 1e-6 - margin;
    const seeks = key !== undefined && seconds > Math.max(0, (stamps[0] as number) * tick);
    this.awaitedKey = seeks ? key : undefined;
    const seek = seeks ? ["-noaccurate_seek", "-seek_timestamp", "1", "-ss", seconds.toFixed(6)] : [];
    const graph = `${filters.stamp},select=gte(pts\\,${this.firstStamp}),${filters.format},setpts=N/TB`;
    const finish = (failure: unknown): void => {
      this.end = { failure };
      this.wake();
    };
    this.start([...THREADS, ...seek, ...input, "-vf", graph, ...RAW_OUTPUT]).then(finish, finish);
  }

  /** Gives the first frame that is no earlier than the one asked for, which must not lie before `position`. */
  async read(index: number, spare: FrameBytes | undefined): Promise<Reading> {
    const { path, stamps, info } = this.movie;
    this.position = index;
    while (!this.hasOvershot) {
      const [next] = this.announced;
      const bytes = this.frames.first;
      if (!next || !bytes) {
        if (this.end && this.awaitedKey !== undefined) break;
        if (this.end?.failure) throw this.end.failure;
        if (this.end) return "ended";
        await new Promise<void>((resolve) => (this.wake = resolve));
      } else if (next.stamp < (stamps[index] as number)) {
        this.dropFrame(bytes);
      } else if (next.isDamaged) {
        const seconds = Math.abs(info.times[index] ?? 0).toFixed(1);
        throw new InputError(`${path} is damaged at ${seconds} s. Export it again, or convert it with ffmpeg.`);
      } else if (next.stamp === stamps[index]) {
        this.position++;
        this.dropFrame(spare);
        return bytes;
      } else {
        // It stands in for a packet that gave no frame, and has its own turn to come.
        return bytes.slice();
      }
    }
    return "overshot";
  }

  stop(): void {
    this.isStopped = true;
    this.run?.stop();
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

  private async start(args: readonly string[]): Promise<void> {
    const { frames, movie } = this;
    const pipe = await openDirectPipe({
      buffer: () => frames.room,
      callback: (bytes) => {
        frames.advance(bytes);
        return !frames.isFull;
      },
    });
    if (this.isStopped) {
      for (const socket of pipe ? [pipe.ours, pipe.theirs] : []) socket.destroy();
      throw new Error("the clip has been closed");
    }
    this.run = runFfmpeg(movie.path, args, (line) => this.hear(line), pipe);
    const { output, ended } = this.run;
    output.on("data", (chunk: Buffer) => {
      frames.copyIn(chunk);
      if (frames.isFull) output.pause();
    });
    const cause = await ended;
    if (cause) throw unreadable(movie.path, cause);
  }

  private dropFrame(spare: FrameBytes | undefined): void {
    this.announced.shift();
    this.frames.replaceFirst(spare);
    if (!this.frames.isFull) this.run?.output.resume();
  }
}
