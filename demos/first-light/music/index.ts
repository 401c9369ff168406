import { encodeWav } from "../../synth/wav.ts";
import { mix } from "./mix.ts";

/** The music of "First light" as a 16-bit stereo 44.1 kHz WAV file: 40 bars at 125 bpm, the same bytes every time. */
export function renderMusic(): Uint8Array {
  return encodeWav(mix());
}
