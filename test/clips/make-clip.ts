import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** Runs ffmpeg in a folder, on arguments that have no spaces in them. */
export function ffmpeg(folder: string, line: string): Buffer {
  return execFileSync("ffmpeg", ["-v", "error", "-y", ...line.split(" ")], { cwd: folder, maxBuffer: 2 ** 28 });
}

/** Encodes a source of ffmpeg's, and gives the clip's path. */
export function makeClip(folder: string, name: string, source: string, encoding = ""): string {
  ffmpeg(folder, `-f lavfi -i ${source} ${encoding} ${name}`.replace("  ", " "));
  return join(folder, name);
}

export const B_FRAMES = "-c:v libx264 -g 12 -bf 3 -b_strategy 0 -sc_threshold 0 -threads 1";

/** Frame N is a flat grey of the level 4 N, at 10 frames a second. */
export function counter(frames: number): string {
  return `color=s=32x18:r=10:d=${frames / 10},format=gbrp,geq=r=4*N:g=4*N:b=4*N`;
}

/** The number of a counter's frame at a pixel of a picture. */
export function countAt(pixels: Uint8Array, pixel = pixels.length / 8): number {
  return Math.round(pixels[4 * Math.floor(pixel) + 1]! / 4);
}
