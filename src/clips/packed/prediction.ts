// Lossless steps that leave a frame mostly zeros and small numbers, which deflate well. All sums wrap at 256.
import { type ClipInfo, planesOf } from "../../module/clip.ts";

/** Replaces each byte by how far it is from the slope of its neighbours: left + above − above left. */
export function subtractSlopes(info: ClipInfo, bytes: Uint8Array): void {
  const step = info.yuv ? 1 : 4;
  for (const { offset, rowBytes, rows } of planesOf(info)) {
    const end = offset + rows * rowBytes;
    for (let at = end - 1; at >= offset + rowBytes; at--) (bytes[at] as number) -= bytes[at - rowBytes] as number;
    for (let at = end - 1; at >= offset + step; at--) (bytes[at] as number) -= bytes[at - step] as number;
  }
}

export function addSlopes(info: ClipInfo, bytes: Uint8Array): void {
  const step = info.yuv ? 1 : 4;
  for (const { offset, rowBytes, rows } of planesOf(info)) {
    const end = offset + rows * rowBytes;
    for (let channel = offset; channel < offset + step; channel++) {
      let sum = 0;
      let at = channel;
      for (; at < offset + rowBytes; at += step) bytes[at] = sum = (sum + (bytes[at] as number)) & 255;
      for (; at < end; at += step) {
        sum = (sum + (bytes[at] as number)) & 255;
        bytes[at] = sum + (bytes[at - rowBytes] as number);
      }
    }
  }
}

/** Adds another frame, or with a `sign` of −1 subtracts it. */
export function addFrame(bytes: Uint8Array, other: Uint8Array, sign: 1 | -1): void {
  for (let at = 0; at < bytes.length; at++) (bytes[at] as number) += sign * (other[at] as number);
}
