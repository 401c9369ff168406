import { shortestValue } from "../../../rocket/key-value.ts";
import { type Key, sameKey, type Track } from "../../../rocket/track.ts";
import type { Context } from "../../module/context.ts";
import { SCENE_TRACK } from "../../rkt/track-name.ts";
import { clamp } from "../../support/math.ts";
import type { KeyEntry, Owner, TrackChange, Watch } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { describeTaps } from "./describe-scene.ts";

const LARGEST_VALUE = 3.4e38;
/** More keys than this might not fit in the arguments of a call. */
const MOST_SPLICED = 1000;

interface Sent {
  readonly owner: Owner;
  readonly exposed: boolean;
  readonly track: Track;
  readonly revision: number;
  readonly keys: Key[];
}

/** One client's `tracks` topic. Each message holds only the keys that differ from what that client has been sent. */
export class TracksFeed {
  private readonly sent = new Map<string, Sent>();
  private scene: Context | undefined;
  private pipes = -1;
  private names: readonly string[] = [];
  private text = "";
  private serial = 0;

  constructor(
    private readonly host: ScenesHost,
    private readonly watch: () => Watch,
  ) {}

  message(): string {
    const reset = this.followScene();
    if (reset) this.sent.clear();
    const changes = this.names.flatMap((name) => this.changeOf(name) ?? []);
    // The serial number tells apart two messages that make the same change.
    if (changes.length > 0)
      this.text = JSON.stringify({ type: "tracks", serial: this.serial++, state: { reset, changes } });
    return this.text;
  }

  /** Says whether the client has been sent a track that it no longer watches. */
  private followScene(): boolean {
    const { scenes, stream } = this.host.sequencer;
    const scene = scenes.get(this.watch().slot ?? -1);
    if (scene === this.scene && stream.pipes.size === this.pipes) return false;
    const names = new Set([SCENE_TRACK, ...describeTaps(scene).map(({ track }) => track)]);
    const reset = this.sent.size === 0 || this.names.some((name) => !names.has(name));
    [this.scene, this.pipes, this.names] = [scene, stream.pipes.size, [...names]];
    return reset;
  }

  private changeOf(name: string): TrackChange | undefined {
    const { keyHost } = this.host.session;
    const [owner, exposed, track] = [keyHost.keys.ownerOf(name), keyHost.isExposed(name), keyHost.keys.track(name)];
    const { revision } = track;
    const sent = this.sent.get(name);
    const hasSameKeys = sent?.track === track && sent.revision === revision;
    if (hasSameKeys && sent.owner === owner && sent.exposed === exposed) return undefined;
    const old = sent?.keys ?? [];
    const { at, removed, added } = differenceFrom(old, track);
    // Copying a long list would cost more than all the rest of an edit.
    if (added.length <= MOST_SPLICED) old.splice(at, removed, ...added);
    const keys = added.length <= MOST_SPLICED ? old : [...track.keys()];
    this.sent.set(name, { owner, exposed, track, revision, keys });
    return { name, owner, exposed, at, removed, keys: added.map(entryOf) };
  }
}

/** The one stretch of a list to replace, so that it holds a track's keys. */
function differenceFrom(old: readonly Key[], track: Track): { at: number; removed: number; added: Key[] } {
  const { size } = track;
  const shorter = Math.min(old.length, size);
  let [head, tail] = [0, 0];
  while (head < shorter && isSame(old[head], track.nthKey(head))) head++;
  while (head + tail < shorter && isSame(old[old.length - 1 - tail], track.nthKey(size - 1 - tail))) tail++;
  const added = Array.from({ length: size - head - tail }, (_, index) => track.nthKey(head + index) as Key);
  return { at: head, removed: old.length - head - tail, added };
}

function isSame(key: Key | undefined, other: Key | undefined): boolean {
  return key === other || sameKey(key as Key, other);
}

/** JSON has no infinities and no NaN, which a file may hold. */
function entryOf({ row, value, type }: Key): KeyEntry {
  return [
    row,
    Number.isFinite(value) ? Number(shortestValue(value)) : clamp(value || 0, -LARGEST_VALUE, LARGEST_VALUE),
    type,
  ];
}
