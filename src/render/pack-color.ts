import type { Color } from "./kernel-types.ts";

function level(channel: number): number {
  return Math.round(Math.min(Math.max(channel, 0), 1) * 255);
}

/** A colour as an opaque pixel, 0xffBBGGRR. */
export function packColor(color: Color): number {
  return (0xff000000 | (level(color[2]) << 16) | (level(color[1]) << 8) | level(color[0])) >>> 0;
}
