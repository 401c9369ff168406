import type { Command, Reply, TrackState } from "../../protocol.ts";
import { applyTrackChanges } from "../../track-changes.ts";
import { editsBetween, type KeyChanges, type Keys, NO_KEYS } from "../keys/key-list.ts";
import { Cell, derive } from "./cell.ts";
import { ask, refusal, topics } from "./demo.ts";
import { notify } from "./notices.ts";

/** A drag of more keys than this is sent only when it ends. */
const MOST_PREVIEWED_KEYS = 200;
/** Keeps a batch well within the size of a message. */
const EDITS_A_BATCH = 4000;

/** The scene track and the selected scene's tracks, as the server has them. */
export const savedTracks = new Cell<ReadonlyMap<string, TrackState>>(new Map());
/** Keys that are being dragged, or are on their way to the server. */
const drafts = new Cell<ReadonlyMap<string, { readonly keys: Keys; readonly by: KeyGesture }>>(new Map());
/** Changes whenever `keysOf` may give something else. */
export const keysChanged = derive([savedTracks, drafts], () => ({}));

topics.tracks.follow(() => {
  savedTracks.value = applyTrackChanges(savedTracks.value, topics.tracks.value);
});

/** A track's keys as the author sees them, with the edits that are not saved yet. */
export function keysOf(track: string): Keys {
  return drafts.value.get(track)?.keys ?? savedTracks.value.get(track)?.keys ?? NO_KEYS;
}

export function isEditors(track: string): boolean {
  return savedTracks.value.get(track)?.owner === "editor";
}

/** Whether these tracks can be changed from here. If not, it tells the author why. */
export function mayEdit(tracks: Iterable<string>): boolean {
  const track = [...tracks].find(isEditors);
  if (track) notify(refusal(`${track} has keys in the Rocket editor. Change them there, or close the editor.`));
  return track === undefined;
}

export function hasUnsavedKeys(): boolean {
  return drafts.value.size > 0;
}

let queue: Promise<unknown> = Promise.resolve();

function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
  const done = queue.then(work);
  queue = done;
  return done;
}

/** Asks once the edits of keys before it have been sent, so that an edit which copies or moves keys has them all. */
export function askAfterKeys(command: Command): Promise<Reply> {
  return inTurn(() => ask(command));
}

/** As `askAfterKeys`, and shows a refusal. */
export async function askInTurn(command: Command): Promise<Reply> {
  const reply = await askAfterKeys(command);
  if (!reply.ok) notify(reply);
  return reply;
}

/**
 * One step of history, such as a drag. Each of its states is given whole, starting from the keys that `before` gives,
 * so a key that a drag passes over comes back. Only differences are sent, so other clients' keys stay.
 */
export class KeyGesture {
  private readonly name = Math.random().toString(36).slice(2);
  private readonly original = new Map<string, Keys>();
  private readonly sent = new Map<string, Keys>();
  private wanted: KeyChanges = new Map();
  private shownAt = 0;
  private failed = false;

  /** A track's keys as they were when the gesture first looked at them. */
  readonly before = (track: string): Keys => {
    if (!this.original.has(track) && savedTracks.value.has(track)) this.original.set(track, keysOf(track));
    return this.original.get(track) ?? NO_KEYS;
  };

  /** Whether the tracks are still as this gesture left them. */
  get current(): boolean {
    return !this.failed && [...this.wanted].every(([track, keys]) => !editsBetween(track, keys, keysOf(track)).length);
  }

  /** Shows a state in this page only. */
  show(changes: KeyChanges): void {
    if (this.failed) return;
    for (const track of changes.keys()) this.before(track);
    const restored = [...this.wanted.keys()].map((track) => [track, this.before(track)] as const);
    this.wanted = new Map([...restored, ...changes]);
    this.shownAt++;
    const shown = Array.from(this.wanted, ([track, keys]) => [track, { keys, by: this }] as const);
    drafts.value = new Map([...drafts.value, ...shown]);
  }

  /** Shows a state, and lets the picture follow as fast as the server takes it. `moving` is how many keys move. */
  preview(changes: KeyChanges, moving = 1): void {
    this.show(changes);
    if (moving <= MOST_PREVIEWED_KEYS) void inTurn(() => this.send());
  }

  /** Saves a state, by default the last one shown. It resolves to whether that worked. */
  async commit(changes = this.wanted): Promise<boolean> {
    if (!mayEdit(changes.keys())) this.failed = true;
    this.show(changes);
    const shownAt = this.shownAt;
    await inTurn(() => this.send());
    if (shownAt === this.shownAt) this.withdraw();
    return !this.failed;
  }

  /** Puts every key back. */
  cancel(): void {
    void this.commit(new Map());
  }

  private withdraw(): void {
    drafts.value = new Map([...drafts.value].filter(([, { by }]) => by !== this));
  }

  private async send(): Promise<void> {
    const edits = [...this.wanted].flatMap(([track, keys]) => {
      const last = this.sent.get(track) ?? this.original.get(track) ?? NO_KEYS;
      this.sent.set(track, keys);
      return editsBetween(track, last, keys);
    });
    for (let first = 0; first < edits.length && !this.failed; first += EDITS_A_BATCH) {
      const reply = await ask({ type: "batch", edits: edits.slice(first, first + EDITS_A_BATCH), gesture: this.name });
      if (reply.ok) continue;
      this.failed = true;
      this.withdraw();
      notify(reply);
    }
  }
}

/** Changes keys as one step of history. It resolves to whether they were saved. */
export function changeKeys(changes: KeyChanges): Promise<boolean> {
  return new KeyGesture().commit(changes);
}
