import type { Picture } from "../render/picture.ts";

/** Compresses a picture off the main thread. The picture must stay as it is until the promise settles. */
export async function encodePng({ width, height, pixels }: Picture): Promise<Uint8Array> {
  const { createCanvas } = await import("@napi-rs/canvas");
  const canvas = createCanvas(width, height);
  const context = canvas.getContext("2d");
  const image = context.createImageData(width, height);
  image.data.set(pixels.subarray(0, width * height * 4));
  context.putImageData(image, 0, 0);
  return canvas.encode("png");
}
