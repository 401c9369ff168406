import type { FileBytes } from "./file-bytes.ts";
import { flacPart } from "./flac.ts";
import { mp3Part } from "./mp3.ts";
import { oggParts } from "./ogg.ts";
import type { SoundPart } from "./sound-part.ts";
import { withoutTags } from "./tags.ts";
import { wavPart } from "./wav.ts";

/** The sound in a file, told by its content, in the order of playing. There is none where the format needs ffmpeg. */
export function findParts(file: FileBytes): SoundPart[] {
  const range = withoutTags(file);
  const head = file.text(range.start, 12);
  if (/^(RIFF|RF64|BW64).{4}WAVE/s.test(head)) return [wavPart(file, range.start)];
  if (head.startsWith("fLaC")) return [flacPart(file, range)];
  if (head.startsWith("OggS")) return oggParts(file, range);
  const mp3 = mp3Part(file, range);
  return mp3 ? [mp3] : [];
}
