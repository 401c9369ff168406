// A clip in a release, which plays with no codec, in Node and in a page: SIGNATURE, each frame deflated, a table of
// contents as JSON, and the table's length in four bytes. Any frame takes at most one other to decode.
import { type ClipInfo, type ClipReader, type FrameBytes, frameBytesOf, lastAtMost } from "../../module/clip.ts";
import { addFrame, addSlopes } from "./prediction.ts";

export const SIGNATURE = "tapline clip 1\n";
/** A clip that is shown at several of its times at once needs a base for each. */
const CACHED_BASES = 4;

export interface PackedFrame {
  /** Its number in the clip. */
  readonly index: number;
  readonly offset: number;
  readonly length: number;
  readonly hasSlopes: boolean;
  /** The place in the table of the frame that was subtracted from it, if any. */
  readonly base?: number | undefined;
}

export interface Contents {
  readonly info: ClipInfo;
  /** In rising order. Only those that the demo can show are there. */
  readonly frames: readonly PackedFrame[];
}

/** How a host reaches a packed clip's bytes. */
export interface Storage {
  read(offset: number, length: number): Promise<FrameBytes>;
  /** Reads a part that is deflated, and inflates it to `size` bytes. */
  inflate(offset: number, length: number, size: number): Promise<FrameBytes>;
}

export function printContents({ info, frames }: Contents): Uint8Array {
  const table = new TextEncoder().encode(
    `${JSON.stringify({ info: { ...info, times: [...info.times] }, frames })}    `,
  );
  new DataView(table.buffer).setUint32(table.length - 4, table.length - 4);
  return table;
}

export async function readContents(storage: Storage, size: number): Promise<Contents> {
  const length = new DataView((await storage.read(size - 4, 4)).buffer).getUint32(0);
  const { info, frames } = JSON.parse(
    new TextDecoder().decode(await storage.read(size - 4 - length, length)),
  ) as Contents;
  return { info: { ...info, times: Float64Array.from(info.times) }, frames };
}

/** For a frame that was left out, it gives the last one before it that was not. */
export function packedReader({ info, frames }: Contents, storage: Storage): ClipReader {
  const indexes = frames.map(({ index }) => index);
  const bases = new Map<number, Promise<FrameBytes>>();
  const baseAt = (place: number): Promise<FrameBytes> => {
    const bytes = bases.get(place) ?? decode(place);
    bases.delete(place);
    bases.set(place, bytes);
    const [oldest = 0] = bases.keys();
    if (bases.size > CACHED_BASES) bases.delete(oldest);
    return bytes;
  };
  const decode = async (place: number): Promise<FrameBytes> => {
    const { offset, length, hasSlopes, base } = frames[place] as PackedFrame;
    const [bytes, baseBytes] = await Promise.all([
      storage.inflate(offset, length, frameBytesOf(info)),
      base === undefined ? undefined : baseAt(base),
    ]);
    if (hasSlopes) addSlopes(info, bytes);
    if (baseBytes) addFrame(bytes, baseBytes, 1);
    return bytes;
  };
  return { read: (index) => decode(lastAtMost(indexes, index)), close: () => bases.clear() };
}
