import { RowEchoes } from "./row-echoes.ts";
import { type Key, sameKeys, Track } from "./track.ts";
import { type Message, ProtocolError } from "./wire.ts";

export interface SessionEvents {
  /** The editor has taken this demo. Comes before any other event. */
  onConnect?(): void;
  onPause?(paused: boolean): void;
  onSeek?(row: number): void;
  onExport?(): void;
  /** The editor's answers to some requests are about to replace the keys held; `emptied` will lose all of theirs. */
  onAnswers?(emptied: readonly Track[]): void;
  /** These tracks hold the editor's keys, which may have changed. */
  onKeys?(tracks: readonly Track[]): void;
}

/** The protocol has no end marker and no answer for an empty track, so silence has to stand for both. */
const FIRST_ANSWER_MS = 300;
const NEXT_ANSWER_MS = 60;
/** Longer than a delayed acknowledgement, which can hold back the rest of an editor's answers. */
const MISSING_ANSWER_MS = 250;

/** An answer that only repeats the start of what is held may have been cut short. */
function looksCutShort(track: Track, answer: Track): boolean {
  return answer.size < track.size && sameKeys(answer.keys(), track.keys().slice(0, answer.size));
}

/**
 * One connection, from the editor's greeting on. Answers gather aside and replace the held keys together, so no frame
 * sees tracks half filled. RocketEditor greets a second demo and drops it only at its first request, so nothing at all
 * takes effect until the editor has shown that it will keep this one.
 */
export class EditorSession {
  readonly #send: (message: Message) => void;
  readonly #events: SessionEvents;
  /** By index on the wire. */
  readonly #tracks: Track[] = [];
  readonly #answers = new Map<Track, Track>();
  readonly #emptied = new Map<Track, readonly Key[]>();
  readonly #echoes = new RowEchoes();
  /** What the editor said before it was known to keep us; undefined from then on. */
  #early: Message[] | undefined = [];
  #timer: NodeJS.Timeout | undefined;
  #row = -1;
  #sentKeys = false;

  constructor(send: (message: Message) => void, events: SessionEvents) {
    this.#send = send;
    this.#events = events;
    this.#settleIn(FIRST_ANSWER_MS);
  }

  get accepted(): boolean {
    return this.#early === undefined;
  }

  /** Whether the editor has sent any key on this connection. */
  get sentKeys(): boolean {
    return this.#sentKeys;
  }

  request(track: Track): void {
    this.#tracks.push(track);
    this.#answers.set(track, new Track(track.name));
    this.#send({ kind: "get-track", name: track.name });
    this.#settleIn(FIRST_ANSWER_MS);
  }

  sendRow(row: number): void {
    if (!this.accepted || row === this.#row) return;
    this.#row = row;
    this.#echoes.sent(row);
    this.#send({ kind: "set-row", row });
  }

  receive(message: Message): void {
    if (message.kind === "set-key" || message.kind === "delete-key") {
      this.#edit(message);
    } else if (this.#early && this.#early.length < 2 && message.kind !== "save-tracks") {
      // Every greeting is followed by a PAUSE and a SET_ROW.
      this.#early.push(message);
    } else {
      this.#accept();
      this.#control(message);
    }
  }

  /** Ends the session, keeping every key that the editor was not seen to replace. */
  end(): void {
    clearTimeout(this.#timer);
    // An editor that never sent a key was empty or slow to turn us away; either way it leaves things as they were.
    if (!this.#sentKeys) for (const [track, keys] of this.#emptied) if (track.size === 0) track.replace(keys);
    for (const [track, answer] of this.#answers) if (looksCutShort(track, answer)) this.#answers.delete(track);
    this.#takeAnswers();
  }

  #edit(message: Extract<Message, { track: number }>): void {
    const track = this.#tracks[message.track];
    if (track === undefined) {
      throw new ProtocolError(`unknown track index ${message.track}, with ${this.#tracks.length} requested`);
    }
    const answer = this.#answers.get(track);
    if (message.kind === "set-key") {
      this.#sentKeys = true;
      (answer ?? track).set(message.key);
    } else {
      (answer ?? track).delete(message.row);
    }
    if (answer) this.#settleIn(NEXT_ANSWER_MS);
    else this.#events.onKeys?.([track]);
    this.#accept();
  }

  #control(message: Message): void {
    if (message.kind === "pause") {
      this.#events.onPause?.(message.paused);
    } else if (message.kind === "set-row") {
      if (this.#echoes.isEcho(message.row)) return;
      this.#row = Math.max(0, message.row);
      this.#events.onSeek?.(this.#row);
    } else if (message.kind === "save-tracks") {
      this.#takeAnswers();
      this.#events.onExport?.();
    }
  }

  #accept(): void {
    const early = this.#early;
    if (early === undefined) return;
    this.#early = undefined;
    this.#events.onConnect?.();
    for (const message of early) this.#control(message);
  }

  #settleIn(milliseconds: number, isLastWait = false): void {
    clearTimeout(this.#timer);
    // After a long frame a timer fires before the socket is read; the second one lets waiting input go first.
    this.#timer = setTimeout(() => {
      this.#timer = setTimeout(() => {
        const mayBeMore = !isLastWait && [...this.#answers].some(([track, answer]) => looksCutShort(track, answer));
        if (mayBeMore) this.#settleIn(MISSING_ANSWER_MS, true);
        this.#accept();
        if (!mayBeMore) this.#takeAnswers();
      }, 1);
    }, milliseconds);
  }

  #takeAnswers(): void {
    if (this.#answers.size === 0) return;
    const answers = [...this.#answers];
    this.#answers.clear();
    const emptied = answers.filter(([track, answer]) => track.size > 0 && answer.size === 0).map(([track]) => track);
    for (const track of emptied) this.#emptied.set(track, track.keys());
    this.#events.onAnswers?.(emptied);
    for (const [track, answer] of answers) track.replace(answer.keys());
    this.#events.onKeys?.(answers.map(([track]) => track));
  }
}
