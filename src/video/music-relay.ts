import type { Music, MusicFeed } from "../audio/music.ts";
import type { Playhead, ServerMessage } from "./page/messages.ts";

const CHECK_MS = 15;
const HEARTBEAT_MS = 250;
/** A playhead this many seconds from where it was heading has been moved. */
const JUMP = 0.01;

/** Tells pages which music to play and where its playhead is: at once after a pause or a seek, and regularly. */
export class MusicRelay {
  #announced: Music | undefined;
  #last: Playhead | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly feed: () => MusicFeed | undefined,
    private readonly broadcast: (message: ServerMessage) => void,
  ) {}

  /** What a page that has just come must be told. The relay then runs until it is stopped. */
  greeting(): ServerMessage {
    this.#timer ??= setInterval(() => this.#check(), CHECK_MS).unref();
    this.#last = undefined;
    return this.#announcement();
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #announcement(): ServerMessage {
    const music = this.#announced;
    return { type: "music", format: music ? { sampleRate: music.sampleRate, channels: music.channels } : null };
  }

  #check(): void {
    const feed = this.feed();
    if (feed?.music !== this.#announced) {
      this.#announced = feed?.music;
      this.#last = undefined;
      this.broadcast(this.#announcement());
    }
    if (feed === undefined) return;
    const playhead = { position: feed.clock.now() + feed.offset, paused: feed.clock.paused, sentAt: performance.now() };
    if (this.#last && !isNews(this.#last, playhead)) return;
    this.#last = playhead;
    this.broadcast({ type: "playhead", ...playhead });
  }
}

function isNews(last: Playhead, next: Playhead): boolean {
  const elapsed = next.sentAt - last.sentAt;
  const expected = last.position + (last.paused ? 0 : elapsed / 1000);
  return elapsed >= HEARTBEAT_MS || next.paused !== last.paused || Math.abs(next.position - expected) > JUMP;
}
