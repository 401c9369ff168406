import type { TrackChanges, TrackState } from "./protocol.ts";

/** A client's tracks after a `tracks` message. Those that it leaves alone stay the same objects. */
export function applyTrackChanges(
  tracks: ReadonlyMap<string, TrackState>,
  { reset, changes }: TrackChanges,
): ReadonlyMap<string, TrackState> {
  const next = new Map(reset ? [] : tracks);
  for (const { name, owner, exposed, at, removed, keys } of changes) {
    const old = next.get(name)?.keys ?? [];
    next.set(name, { owner, exposed, keys: old.slice(0, at).concat(keys, old.slice(at + removed)) });
  }
  return next;
}
