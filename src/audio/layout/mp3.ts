import type { ByteRange, FileBytes } from "./file-bytes.ts";
import type { SoundPart } from "./sound-part.ts";

/** Kilobits a second by a header's index, in MPEG-1 and in MPEG-2 and 2.5. */
const MPEG1_BITRATES = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_BITRATES = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_SAMPLE_RATES = [44100, 48000, 32000];
/** Rubbish before the first frame, such as the rest of a frame that was cut through, may be this long. */
const SEARCHED_BYTES = 16_384;
/** So many frames in a row are no accident. */
const CONVINCING_FRAMES = 4;
const LONGEST_FRAME = 1441;
/** These can hold a run of MP3 frames among other things. */
const OTHER_CONTAINER = /^(.{4}(ftyp|moov|mdat)|RIFF|FORM|caff|FLV|.E\xdf\xa3|0&\xb2u|\0\0.\xba)/s;

/** The file from its first MP3 frame on, which is the one that records the encoder's delay; undefined if it has none. */
export function mp3Part(file: FileBytes, { start, end }: ByteRange): SoundPart | undefined {
  if (OTHER_CONTAINER.test(file.text(0, 8))) return undefined;
  const bytes = file.read(start, SEARCHED_BYTES + CONVINCING_FRAMES * LONGEST_FRAME);
  const found = bytes.subarray(0, SEARCHED_BYTES).findIndex((_, at) => startsFrames(bytes, at));
  // A very short file has no run of frames, and one of a free bitrate has no lengths to follow.
  if (found < 0 && !isHeader(bytes, 0)) return undefined;
  return { format: "mp3", pieces: [{ start: start + Math.max(0, found), end }] };
}

function isHeader(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xff && ((bytes[at + 1] ?? 0) & 0xe6) === 0xe2;
}

function startsFrames(bytes: Buffer, first: number): boolean {
  for (let count = 0, at = first; count < CONVINCING_FRAMES; count++) {
    const length = isHeader(bytes, at) && frameLength(bytes[at + 1] ?? 0, bytes[at + 2] ?? 0);
    if (!length) return false;
    at += length;
  }
  return true;
}

/** From a header's second and third bytes; 0 where they are not valid. */
function frameLength(second: number, third: number): number {
  const version = (second >> 3) & 3;
  const isMpeg1 = version === 3;
  const kilobits = (isMpeg1 ? MPEG1_BITRATES : MPEG2_BITRATES)[third >> 4];
  const rate = MPEG1_SAMPLE_RATES[(third >> 2) & 3];
  if (!kilobits || !rate || version === 1) return 0;
  // MPEG-2 halves both the sample rate and the samples in a frame, and MPEG-2.5 halves the rate again.
  return Math.floor(((version === 0 ? 288_000 : 144_000) * kilobits) / rate) + ((third >> 1) & 1);
}
