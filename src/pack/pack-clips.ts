import { packClip } from "../clips/packed/pack-clip.ts";
import type { ShownClip } from "../rkt/clip-frames.ts";
import { TaplineError } from "../support/errors.ts";

/** Each leaves room for the rest of its kind of release. */
const LIMITS = {
  page: { bytes: 320 * 2 ** 20, remedy: "Scale the clip down, show less of it, or pack a .zip." },
  zip: { bytes: 3 * 2 ** 30, remedy: "Scale the clip down, or show less of it." },
};

/** The bytes of each clip's packed form, part by part. It throws as soon as they pass the limit of the release. */
export async function* packClips(
  clips: ReadonlyMap<string, ShownClip>,
  kind: keyof typeof LIMITS,
  signal?: AbortSignal,
): AsyncGenerator<[file: string, part: Uint8Array]> {
  const { bytes: limit, remedy } = LIMITS[kind];
  let bytes = 0;
  for (const [file, { clip, frames }] of clips) {
    let packed = 0;
    for await (const part of packClip(clip, frames)) {
      signal?.throwIfAborted();
      bytes += part.length;
      if (bytes > limit) {
        throw new TaplineError(
          `Cannot pack ${file}: a ${kind}'s clips pass the limit of ${limit / 2 ** 20} MiB at frame ${packed} ` +
            `of the ${frames.length} that the demo shows. ${remedy}`,
        );
      }
      packed++;
      yield [file, part];
    }
  }
}
