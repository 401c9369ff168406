import { shortestValue } from "../../../rocket/key-value.ts";
import { type Key, sameKey } from "../../../rocket/track.ts";
import type { Context } from "../../module/context.ts";
import { SCENE_TRACK } from "../../rkt/track-name.ts";
import { clamp } from "../../support/math.ts";
import type { KeyEntry, Owner, TrackChange, Watch } from "../protocol.ts";
import type { ScenesHost } from "../scenes-host.ts";
import { describeTaps } from "./describe-scene.ts";

const LARGEST_VALUE = 3.4e38;

interface Sent {
  readonly owner: Owner;
  readonly exposed: boolean;
  readonly keys: readonly Key[];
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
    const [owner, exposed, keys] = [
      keyHost.keys.ownerOf(name),
      keyHost.isExposed(name),
      keyHost.keys.track(name).keys(),
    ];
    const sent = this.sent.get(name);
    if (sent?.keys === keys && sent.owner === owner && sent.exposed === exposed) return undefined;
    this.sent.set(name, { owner, exposed, keys });
    const old = sent?.keys ?? [];
    const isSame = (key: Key | undefined, other: Key | undefined): boolean =>
      key === other || sameKey(key as Key, other);
    const shorter = Math.min(old.length, keys.length);
    let [head, tail] = [0, 0];
    while (head < shorter && isSame(old[head], keys[head])) head++;
    while (head + tail < shorter && isSame(old[old.length - 1 - tail], keys[keys.length - 1 - tail])) tail++;
    const entries = keys.slice(head, keys.length - tail).map(entryOf);
    return { name, owner, exposed, at: head, removed: old.length - head - tail, keys: entries };
  }
}

/** JSON has no infinities and no NaN, which a file may hold. */
function entryOf({ row, value, type }: Key): KeyEntry {
  return [
    row,
    Number.isFinite(value) ? Number(shortestValue(value)) : clamp(value || 0, -LARGEST_VALUE, LARGEST_VALUE),
    type,
  ];
}
