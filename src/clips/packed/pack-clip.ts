import { promisify } from "node:util";
import { constants, deflateRaw, deflateRawSync, type ZlibOptions } from "node:zlib";
import type { Clip, ClipInfo } from "../../module/clip.ts";
import { type PackedFrame, printContents, SIGNATURE } from "./packed-clip.ts";
import { addFrame, subtractSlopes } from "./prediction.ts";

const SAMPLE_STRIPS = 16;
const STRIP_BYTES = 4096;
/** A frame that needs its base is slower to play, so it must be at least this much smaller. */
const WORTH_A_BASE = 0.85;
/** Frames that are deflated side by side. */
const AT_ONCE = 4;
/** Footage has few repeats once its slopes are out, and is smaller and quicker with no search for them. */
const STRATEGIES = [constants.Z_RLE, constants.Z_DEFAULT_STRATEGY];

interface Coding {
  readonly bytes: Uint8Array;
  readonly hasSlopes: boolean;
  readonly options: ZlibOptions;
  /** The deflated size of a sample. */
  readonly cost: number;
}

/** The parts of a packed clip that holds these frames, given in rising order, without loss. See packed-clip.ts. */
export async function* packClip(clip: Clip, indexes: readonly number[]): AsyncGenerator<Uint8Array> {
  // The warnings have the paths of the author's machine, and `pack` has printed them.
  const info = { ...clip.info, warnings: [] };
  const reader = clip.open();
  const frames: PackedFrame[] = [];
  let offset = SIGNATURE.length;
  let base: { place: number; bytes: Uint8Array } | undefined;
  const encode = async (index: number, place: number): Promise<Omit<PackedFrame, "offset" | "length"> & Coding> => {
    const bytes = await reader.read(index);
    const alone = bestCoding(info, bytes);
    const change = base && bestCoding(info, difference(bytes, base.bytes));
    if (change && change.cost < WORTH_A_BASE * alone.cost) return { ...change, index, base: base?.place };
    base = { place, bytes };
    return { ...alone, index };
  };
  try {
    yield Buffer.from(SIGNATURE);
    while (frames.length < indexes.length) {
      const batch = [];
      for (const index of indexes.slice(frames.length, frames.length + AT_ONCE)) {
        const { bytes, options, hasSlopes, base } = await encode(index, frames.length + batch.length);
        batch.push({ frame: { index, hasSlopes, base }, deflated: promisify(deflateRaw)(bytes, options) });
      }
      for (const { frame, deflated } of batch) {
        const part = await deflated;
        frames.push({ ...frame, offset, length: part.length });
        offset += part.length;
        yield part;
      }
    }
    yield printContents({ info, frames });
  } finally {
    reader.close();
  }
}

function difference(bytes: Uint8Array, base: Uint8Array): Uint8Array {
  const change = bytes.slice();
  addFrame(change, base, -1);
  return change;
}

/** Slopes suit footage, and plain bytes suit pixel art and dithering. A sample decides. */
function bestCoding(info: ClipInfo, plain: Uint8Array): Coding {
  const sloped = plain.slice();
  subtractSlopes(info, sloped);
  const codings = [plain, sloped].flatMap((bytes) => {
    const sample = sampleOf(bytes);
    return STRATEGIES.map((strategy) => {
      const options = { strategy, chunkSize: 2 ** 18 };
      return { bytes, options, hasSlopes: bytes === sloped, cost: deflateRawSync(sample, options).length };
    });
  });
  return codings.reduce((best, coding) => (coding.cost < best.cost ? coding : best));
}

function sampleOf(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= SAMPLE_STRIPS * STRIP_BYTES) return bytes;
  const starts = Array.from({ length: SAMPLE_STRIPS }, (_, strip) =>
    Math.floor((strip * bytes.length) / SAMPLE_STRIPS),
  );
  return Buffer.concat(starts.map((start) => bytes.subarray(start, start + STRIP_BYTES)));
}
