import { packedReader, readContents, type Storage } from "../clips/packed/packed-clip.ts";
import type { Clip, FrameBytes } from "../module/clip.ts";
import { InputError } from "../support/errors.ts";

/** Opens one of the packed clips that a page holds. */
export async function openPageClip(path: string, packed: Uint8Array | Blob | undefined): Promise<Clip> {
  if (!packed) throw new InputError(`the clip ${path} is not in this page.`);
  const blob = packed instanceof Blob ? packed : new Blob([packed as FrameBytes]);
  const bytesOf = async (source: Blob | Response): Promise<FrameBytes> => new Uint8Array(await source.arrayBuffer());
  const storage: Storage = {
    read: (offset, length) => bytesOf(blob.slice(offset, offset + length)),
    inflate(offset, length) {
      const deflated = blob.slice(offset, offset + length).stream();
      return bytesOf(new Response(deflated.pipeThrough(new DecompressionStream("deflate-raw"))));
    },
  };
  const contents = await readContents(storage, blob.size);
  // Each thread draws only some of the pictures, and cannot know which will be its next.
  return { info: contents.info, readsAhead: false, open: () => packedReader(contents, storage) };
}
