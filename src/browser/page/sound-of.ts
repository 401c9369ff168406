import type { Sound } from "../../stream/driver.ts";
import type { DecodedMusic } from "./decode-music.ts";

/** The music for shaders, in mono, since each drawing thread gets a copy. */
export function soundOf({ buffer, offset }: DecodedMusic): Sound {
  const [left, right] = [buffer.getChannelData(0), buffer.getChannelData(buffer.numberOfChannels - 1)];
  const samples = new Int16Array(left.length);
  for (let at = 0; at < samples.length; at++) {
    samples[at] = Math.max(-1, Math.min(((left[at] as number) + (right[at] as number)) / 2, 1)) * 32_767;
  }
  return { samples, offset, channels: 1, sampleRate: buffer.sampleRate };
}
