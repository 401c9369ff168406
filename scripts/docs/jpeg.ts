import { createCanvas, loadImage } from "@napi-rs/canvas";
import { encodePng } from "../../src/export/png.ts";
import type { Picture, Size } from "../../src/render/picture.ts";

export async function encodeJpeg(picture: Picture, { width, height }: Size): Promise<Uint8Array> {
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  context.imageSmoothingQuality = "high";
  context.drawImage(await loadImage(await encodePng(picture)), 0, 0, width, height);
  return canvas.encode("jpeg", 85);
}
