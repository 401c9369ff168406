import { sameKeys, Track } from "./track.ts";

/** Tracks by name, iterated in the order they were first asked for. */
export class TrackSet implements Iterable<Track> {
  readonly #tracks = new Map<string, Track>();
  #revision = 0;
  readonly #changed = (): void => {
    this.#revision++;
  };

  /** The track of this name, created empty if need be. A name gives the same object for the life of the set. */
  get(name: string): Track {
    let track = this.#tracks.get(name);
    if (track === undefined) {
      track = new Track(name, this.#changed);
      this.#tracks.set(name, track);
    }
    return track;
  }

  /** The track of this name, if it exists. */
  find(name: string): Track | undefined {
    return this.#tracks.get(name);
  }

  /** The number of tracks, with or without keys. */
  get size(): number {
    return this.#tracks.size;
  }

  /** Grows whenever a key of any track changes, and only then. */
  get revision(): number {
    return this.#revision;
  }

  /** Takes the keys of `other`. Tracks keep their identity; those that `other` lacks become empty. */
  replaceWith(other: TrackSet): void {
    for (const track of this) if (other.find(track.name) === undefined) track.replace([]);
    for (const track of other) this.get(track.name).replace(track.keys());
  }

  /** An independent copy. */
  clone(): TrackSet {
    const copy = new TrackSet();
    copy.replaceWith(this);
    return copy;
  }

  /** Whether both sets hold the same keys. An empty track equals a missing one. */
  equals(other: TrackSet): boolean {
    return (
      [...this].every((track) => sameKeys(track.keys(), other.find(track.name)?.keys() ?? [])) &&
      [...other].every((track) => track.size === 0 || this.find(track.name) !== undefined)
    );
  }

  [Symbol.iterator](): Iterator<Track> {
    return this.#tracks.values();
  }
}
