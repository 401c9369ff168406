import { createCanvas, loadImage } from "@napi-rs/canvas";
import type { DecodedImage } from "../module/assets.ts";
import { MAXIMUM_SIDE } from "../render/canvas.ts";
import type { Size } from "../render/picture.ts";
import { InputError } from "../support/errors.ts";

/** An SVG is drawn once, as large as fits in these, so that it is sharp in a 4K frame. */
const SVG_LONG_SIDE = 3072;
const SVG_SHORT_SIDE = 2048;

/** Decodes a PNG, JPEG or SVG. `name` stands for it in errors. */
export async function decodeImage(bytes: Uint8Array, name: string): Promise<DecodedImage> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    // The decoder accepts half a file, and would allocate any size.
    checkSize(pngSize(file) ?? jpegSize(file), name);
    const svg = /^\s*</.test(file.toString("utf8", 0, 1024))
      ? (await import("./prepare-svg.ts")).prepareSvg(file)
      : undefined;
    const image = await loadImage(svg?.file ?? file);
    const statedWidth = image.width;
    if (svg) {
      const sides = [image.width, image.height];
      const scale = Math.min(SVG_LONG_SIDE / Math.max(...sides), SVG_SHORT_SIDE / Math.min(...sides));
      const [width = 1, height = 1] = sides.map((side) => Math.max(Math.round(side * scale), 1));
      Object.assign(image, { width, height });
    }
    const { width, height } = image;
    checkSize(image, name);
    const context = createCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0, width, height);
    const { data } = context.getImageData(0, 0, width, height);
    const pixels = new Uint32Array(data.buffer, data.byteOffset, width * height);
    const lacks = svg?.warnings ?? (isAnimated(file) ? ["only the first frame of its animation is drawn"] : []);
    return { width, height, density: width / statedWidth, pixels, warnings: lacks.map((lack) => `${name}: ${lack}.`) };
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(`${name} is damaged or is not an image. Save it again as a PNG, JPEG or SVG.`, { cause });
  }
}

/** Whether a PNG, a WebP or a GIF says in its header that it has more frames. */
function isAnimated(file: Buffer): boolean {
  const head = file.toString("latin1", 0, 4096);
  return /^(.PNG(?:(?!IDAT).)*acTL|RIFF....WEBPVP8X.*ANIM|GIF89a.*NETSCAPE2\.0)/s.test(head);
}

function checkSize(size: Size | undefined, name: string): void {
  if (!size || Math.max(size.width, size.height) <= MAXIMUM_SIDE) return;
  throw new InputError(
    `${name} is ${size.width}x${size.height}, past the limit of ${MAXIMUM_SIDE} a side. Scale it down.`,
  );
}

/** Undefined for another format. Throws where the file stops short. */
function pngSize(file: Buffer): Size | undefined {
  if (file.toString("latin1", 1, 4) !== "PNG") return undefined;
  for (let at = 8; file.toString("latin1", at + 4, at + 8) !== "IEND"; ) at += 12 + file.readUInt32BE(at);
  return { width: file.readUInt32BE(16), height: file.readUInt32BE(20) };
}

/** Undefined for another format. Throws where the file stops short. */
function jpegSize(file: Buffer): Size | undefined {
  if (file.readUInt16BE(0) !== 0xffd8) return undefined;
  let size: Size | undefined;
  let at = 2;
  for (let marker = file.readUInt16BE(at); marker !== 0xffda; marker = file.readUInt16BE(at)) {
    if (marker >= 0xffc0 && marker <= 0xffc2)
      size = { width: file.readUInt16BE(at + 7), height: file.readUInt16BE(at + 5) };
    at += marker === 0xffff || marker < 0xff00 ? 1 : 2 + file.readUInt16BE(at + 2);
  }
  if (!file.includes("ffd9", at, "hex")) throw new Error("the picture has no end marker");
  return size;
}
