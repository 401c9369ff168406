import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createCanvas } from "@napi-rs/canvas";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/support/errors.ts";
import { inkOf } from "../support/ink.ts";
import { drawOnce, pixelAt } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

function picture(width: number, height: number, colorAt: (x: number, y: number) => number[]) {
  const canvas = createCanvas(width, height);
  const image = canvas.getContext("2d").createImageData(width, height);
  for (let at = 0; at < width * height; at++) image.data.set(colorAt(at % width, Math.floor(at / width)), 4 * at);
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

function draw(content: Uint8Array | string, settings = "image(file=picture)") {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "picture"), content);
  return drawOnce(settings, 0, 64, 36, { folder });
}

describe("image", () => {
  const gradient = picture(64, 36, (x, y) => [4 * x, 7 * y, 255 * (x & 1), 255]);

  it("shows a picture of the frame's size exactly", async () => {
    expect(Buffer.from(await draw(gradient.toBuffer("image/png"))).equals(gradient.data())).toBe(true);
  });

  it("reads a JPEG", async () => {
    const pixels = await draw(picture(64, 36, () => [200, 100, 50, 255]).toBuffer("image/jpeg"));
    expect(pixelAt(pixels, 64, 9, 9).map((level) => Math.round(level / 10))).toEqual([20, 10, 5]);
  });

  it("blends an SVG by its alpha", async () => {
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 2"><path d="M0 0H8V2H0" fill="red" opacity=".5"/></svg>';
    const pixels = await draw(svg, "compose(layers=[blank(color=#0000ff), image(file=picture)])");
    expect(pixelAt(pixels, 64, 16, 18).map((level) => Math.round(level / 8))).toEqual([16, 0, 16]);
    expect(pixelAt(pixels, 64, 48, 18)).toEqual([0, 0, 255]);
  });

  it("averages fine detail when scaled down", async () => {
    const checks = picture(512, 512, (x, y) => [0, 255 * ((x ^ y) & 1), 0, 255]).toBuffer("image/png");
    const pixels = await draw(checks, "image(file=picture, fit=cover, scale=1.37, rotation=0.01)");
    const greens = pixels.filter((_, index) => index % 4 === 1);
    expect(Math.min(...greens)).toBeGreaterThan(124);
    expect(Math.max(...greens)).toBeLessThan(131);
  });

  it("keeps its area and has soft edges when rotated", async () => {
    const white = picture(3, 3, () => [255, 255, 255, 255]).toBuffer("image/png");
    for (const rotation of [0.03, 0.125]) {
      const pixels = await draw(white, `image(file=picture, scale=0.5, rotation=${rotation})`);
      expect(inkOf(pixels, 64).mass / 18 ** 2).toBeCloseTo(1, 1);
      expect(pixels.some((level) => level > 30 && level < 225)).toBe(true);
    }
  });

  it("refuses a missing, damaged or oversized file", async () => {
    const half = (bytes: Buffer) => bytes.subarray(0, bytes.length * 0.8);
    const cases = [
      [() => draw("", "image(file=absent.png)"), /absent\.png: there is no such file/],
      [() => draw(""), /picture is damaged/],
      [() => draw("<svg"), /picture is damaged/],
      [() => draw(half(gradient.toBuffer("image/png"))), /picture is damaged/],
      [() => draw(half(gradient.toBuffer("image/jpeg"))), /picture is damaged/],
      [() => draw(createCanvas(8193, 1).toBuffer("image/png")), /8193x1, past the limit of 8192/],
      [() => draw(createCanvas(1, 8193).toBuffer("image/jpeg")), /1x8193, past the limit of 8192/],
    ] as const;
    for (const [attempt, message] of cases) {
      const error = await attempt().catch((thrown) => thrown);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(message);
    }
  });
});
