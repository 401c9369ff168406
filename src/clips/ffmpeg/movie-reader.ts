import type { ClipReader, FrameBytes } from "../../module/clip.ts";
import { inTurn } from "../in-turn.ts";
import { Decoder, keyOf } from "./decoder.ts";
import type { Movie } from "./describe-movie.ts";
import { unreadable } from "./list-frames.ts";

/** A clip that is shown at several of its times at once has a decoder for each. */
const MOST_DECODERS = 4;
/** Decoding this many frames takes about as long as starting ffmpeg. */
const NEAR_FRAMES = 30;
const IDLE_MILLISECONDS = 10_000;
/** A packet may give no frame. More such than this at the end of a clip are damage. */
const MOST_MISSING_FRAMES = 2;

export class MovieReader implements ClipReader {
  /** Each with the timer that stops it, the one used longest ago first. */
  private readonly decoders = new Map<Decoder, NodeJS.Timeout | undefined>();
  /** How many seconds before a key frame this clip must be sought. Some formats seek only roughly. */
  private margin = 0;
  private isClosed = false;

  constructor(private readonly movie: Movie) {}

  readonly read = inTurn(async (index: number, spare?: FrameBytes): Promise<FrameBytes> => {
    for (let wanted = index; wanted >= Math.max(0, index - MOST_MISSING_FRAMES); ) {
      if (this.isClosed) throw new Error("the clip has been closed");
      const decoder = this.takeDecoder(wanted);
      const reading = await decoder.read(wanted, spare).catch((error) => {
        this.stop(decoder);
        throw error;
      });
      if (typeof reading !== "string") {
        this.rest(decoder);
        return reading;
      }
      this.stop(decoder);
      if (reading === "overshot") this.margin = Math.max(0.5, 4 * this.margin);
      else wanted--;
    }
    throw unreadable(this.movie.path, "it stops short");
  });

  close(): void {
    this.isClosed = true;
    for (const decoder of this.decoders.keys()) this.stop(decoder);
  }

  /** The decoder that reaches a frame soonest, which may be a new one. */
  private takeDecoder(index: number): Decoder {
    const key = keyOf(this.movie, index) ?? Number.NEGATIVE_INFINITY;
    const [nearest] = [...this.decoders.keys()]
      .filter(({ position }) => position <= index)
      .filter(({ position }) => (this.movie.stamps[position + NEAR_FRAMES] ?? key) >= key)
      .sort((a, b) => b.position - a.position);
    const [oldest] = this.decoders.keys();
    if (!nearest && oldest && this.decoders.size >= MOST_DECODERS) this.stop(oldest);
    const decoder = nearest ?? new Decoder(this.movie, index, this.margin);
    clearTimeout(this.decoders.get(decoder));
    this.decoders.delete(decoder);
    this.decoders.set(decoder, undefined);
    return decoder;
  }

  private rest(decoder: Decoder): void {
    if (this.isClosed) return;
    this.decoders.set(
      decoder,
      setTimeout(() => this.stop(decoder), IDLE_MILLISECONDS),
    );
  }

  private stop(decoder: Decoder): void {
    clearTimeout(this.decoders.get(decoder));
    this.decoders.delete(decoder);
    decoder.stop();
  }
}
