import type { Picture, Size } from "../render/picture.ts";
import type { FrameRate } from "./frame-plan.ts";
import { packYuv, yuvLength } from "./yuv.ts";

const FRAME_MARK = new TextEncoder().encode("FRAME\n");

export function y4mHeader({ width, height }: Size, fps: FrameRate): Uint8Array {
  const rate = `${fps.numerator}:${fps.denominator}`;
  return new TextEncoder().encode(`YUV4MPEG2 W${width} H${height} F${rate} Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n`);
}

export function y4mFrameLength(size: Size): number {
  return FRAME_MARK.length + yuvLength(size);
}

/** Writes one YUV4MPEG2 frame into `frame`. */
export function packY4mFrame(picture: Picture, frame: Uint8Array): void {
  frame.set(FRAME_MARK);
  packYuv(picture, frame.subarray(FRAME_MARK.length));
}
