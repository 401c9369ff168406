import { TrackSet } from "./track-set.ts";

/** What RocketEditor remembers about a track besides its keys. */
export interface TrackLook {
  readonly color?: string;
  readonly folded?: boolean;
  /** Set when the track is muted: the editor then plays this value, and the keys are kept aside. */
  readonly muteValue?: number;
}

/** Everything that either editor keeps in a .rocket document. */
export interface RocketDocument {
  tracks: TrackSet;
  /** The length of the timeline. When written, it grows to hold every key. */
  rows?: number;
  startRow?: number;
  /** Often an editor's stale default, and no guide to the demo's tempo. */
  bpm?: number;
  rpb?: number;
  music?: string;
  bookmarks: number[];
  loopmarks: number[];
  foldedGroups: string[];
  looks: Map<string, TrackLook>;
}

/** Where a change puts what a document held. What is left out stays. */
export interface Moves {
  /** The new row of a key or a mark. It never changes their order. */
  readonly row?: (row: number) => number;
  /** The new name of a track or a group. */
  readonly name?: (name: string) => string;
}

/** A document with these tracks and nothing else. */
export function documentOf(tracks = new TrackSet()): RocketDocument {
  return { tracks, bookmarks: [], loopmarks: [], foldedGroups: [], looks: new Map() };
}
