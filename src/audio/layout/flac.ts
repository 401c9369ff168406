import type { ByteRange, FileBytes } from "./file-bytes.ts";
import type { SoundPart } from "./sound-part.ts";

const COMMENTS = 4;
const LAST_BLOCK = 0x80;
/** "fLaC", and the block that describes the stream. */
const STREAM_INFO_BYTES = 42;

/** The frames of a FLAC file behind its first block alone, since the others may hold megabytes of cover art. */
export function flacPart(file: FileBytes, { start, end }: ByteRange): SoundPart {
  let speakers: number | undefined;
  let at = start + 4;
  for (let kind = 0; kind < LAST_BLOCK; ) {
    const head = file.read(at, 4);
    if (head.length < 4) throw new Error("its FLAC header is damaged");
    kind = head.readUInt8(0);
    const length = head.readUIntBE(1, 3);
    if (kind % LAST_BLOCK === COMMENTS) speakers = speakersIn(file.text(at + 4, length));
    at += 4 + length;
  }
  const header = file.read(start, STREAM_INFO_BYTES);
  header[4] = LAST_BLOCK;
  const frames = header.readUIntBE(21, 5) % 2 ** 36;
  return { format: "flac", pieces: [header, { start: at, end }], speakers, frames: frames || undefined };
}

/** The comment's digits run straight on into the next comment's length, so its own length tells where they end. */
function speakersIn(comments: string): number | undefined {
  const found = /WAVEFORMATEXTENSIBLE_CHANNEL_MASK=/i.exec(comments);
  if (!found) return undefined;
  const end = found.index + comments.charCodeAt(found.index - 4);
  return Number(comments.slice(found.index + found[0].length, end)) || undefined;
}
