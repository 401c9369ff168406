import type { Picture, Size } from "../render/picture.ts";
import type { FrameRate } from "./frame-plan.ts";

const FRAME_MARK = new TextEncoder().encode("FRAME\n");

// BT.709 in limited range, in 16-bit fixed point. Each chroma row sums to 0, so that greys have no tint.
const [Y_RED, Y_GREEN, Y_BLUE] = [11966, 40254, 4064];
const [U_RED, U_GREEN, U_BLUE] = [-6596, -22188, 28784];
const [V_RED, V_GREEN, V_BLUE] = [28784, -26145, -2639];

export function y4mHeader({ width, height }: Size, fps: FrameRate): Uint8Array {
  const rate = `${fps.numerator}:${fps.denominator}`;
  return new TextEncoder().encode(`YUV4MPEG2 W${width} H${height} F${rate} Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n`);
}

export function y4mFrameLength({ width, height }: Size): number {
  return FRAME_MARK.length + width * height + 2 * Math.ceil(width / 2) * Math.ceil(height / 2);
}

/** Writes one YUV4MPEG2 frame, BT.709 4:2:0, into `frame`. Odd sizes work: the last chroma sample covers fewer pixels. */
export function packY4mFrame({ width, height, pixels }: Picture, frame: Uint8Array): void {
  frame.set(FRAME_MARK);
  const source = new DataView(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  const luma = frame.subarray(FRAME_MARK.length);
  let u = width * height;
  let v = u + Math.ceil(width / 2) * Math.ceil(height / 2);
  for (let y = 0; y < height; y += 2) {
    const top = y * width;
    const bottom = Math.min(y + 1, height - 1) * width;
    for (let left = 0; left < width; left += 2) {
      const right = left + 1 < width ? left + 1 : left;
      const a = source.getInt32((top + left) * 4, true);
      const b = source.getInt32((top + right) * 4, true);
      const c = source.getInt32((bottom + left) * 4, true);
      const d = source.getInt32((bottom + right) * 4, true);
      luma[top + left] = lumaOf(a);
      luma[top + right] = lumaOf(b);
      luma[bottom + left] = lumaOf(c);
      luma[bottom + right] = lumaOf(d);
      const redAndBlue = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
      const red = redAndBlue & 0xffff;
      const blue = redAndBlue >> 16;
      const green = ((a & 0xff00) + (b & 0xff00) + (c & 0xff00) + (d & 0xff00)) >> 8;
      luma[u++] = 128 + ((U_RED * red + U_GREEN * green + U_BLUE * blue + (1 << 17)) >> 18);
      luma[v++] = 128 + ((V_RED * red + V_GREEN * green + V_BLUE * blue + (1 << 17)) >> 18);
    }
  }
}

function lumaOf(pixel: number): number {
  const sum = Y_RED * (pixel & 255) + Y_GREEN * ((pixel >> 8) & 255) + Y_BLUE * ((pixel >> 16) & 255);
  return 16 + ((sum + (1 << 15)) >> 16);
}
