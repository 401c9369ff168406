import { SAMPLE_RATE, type Sound } from "./sound.ts";

const HEADER_BYTES = 44;
const FRAME_BYTES = 4;

/** A 16-bit stereo WAV file. Samples must lie within ±1. */
export function encodeWav({ left, right }: Sound): Uint8Array {
  const dataBytes = left.length * FRAME_BYTES;
  const bytes = new Uint8Array(HEADER_BYTES + dataBytes);
  const view = new DataView(bytes.buffer);
  const writeText = (at: number, text: string): void => bytes.set(new TextEncoder().encode(text), at);
  writeText(0, "RIFF");
  view.setUint32(4, bytes.length - 8, true);
  writeText(8, "WAVEfmt ");
  view.setUint32(16, 16, true); // the format chunk's length
  view.setUint16(20, 1, true); // PCM
  view.setUint16(22, 2, true); // channels
  view.setUint32(24, SAMPLE_RATE, true);
  view.setUint32(28, SAMPLE_RATE * FRAME_BYTES, true);
  view.setUint16(32, FRAME_BYTES, true);
  view.setUint16(34, 16, true); // bits a sample
  writeText(36, "data");
  view.setUint32(40, dataBytes, true);
  for (let i = 0; i < left.length; i++) {
    view.setInt16(HEADER_BYTES + i * FRAME_BYTES, Math.round((left[i] ?? 0) * 32767), true);
    view.setInt16(HEADER_BYTES + i * FRAME_BYTES + 2, Math.round((right[i] ?? 0) * 32767), true);
  }
  return bytes;
}
