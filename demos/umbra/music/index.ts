import { encodeWav } from "../../synth/wav.ts";
import { mix } from "./mix.ts";

/** The music of "Umbra" as a 16-bit stereo 44.1 kHz WAV file, the same bytes every time. */
export function renderMusic(): Uint8Array {
  return encodeWav(mix());
}
