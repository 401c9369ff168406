import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { Lettering } from "../../src/render/drawing/text/lettering.ts";
import { digest, drawOnce, reds } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const [WIDTH, HEIGHT] = [192, 108];

/** The rectangle of what is drawn, as left, top, right and bottom. Undefined for a black frame. */
async function inkOf(settings: string) {
  const lit = reds(await drawOnce(settings, 0, WIDTH, HEIGHT)).flatMap((red, at) => (red > 0 ? [at] : []));
  const [xs, ys] = [lit.map((at) => at % WIDTH), lit.map((at) => Math.floor(at / WIDTH))];
  return lit.length === 0 ? undefined : [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

function drawFile(bytes: Uint8Array | string, settings = "progress=0.5") {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "text.txt"), bytes);
  return drawOnce(`scroller(file=text.txt, ${settings})`, 0, WIDTH, HEIGHT, { folder });
}

describe.each([
  ["left", 0, 2],
  ["right", 2, 0],
  ["up", 1, 3],
  ["down", 3, 1],
])("going %s", (direction, leading, trailing) => {
  it.each([1, 40])("a text of %i lines enters just after 0 and has left at 1", async (count) => {
    const string = Array(count).fill("HIH").join("\\n");
    const at = (progress: number, glow = 0) =>
      inkOf(`scroller(string="${string}", direction=${direction}, size=300, glow=${glow}, progress=${progress})`);
    for (const progress of [-1, 0, 1e-6, 1 - 1e-6, 1]) expect(await at(progress, 2)).toBeUndefined();
    const step = count === 1 ? 0.05 : 0.004;
    const edges = [0, 0, WIDTH - 1, HEIGHT - 1];
    expect(Math.abs((await at(step))![leading]! - edges[trailing]!)).toBeLessThan(14);
    expect(Math.abs((await at(1 - step))![trailing]! - edges[leading]!)).toBeLessThan(14);
  });
});

it("half way, a short text stands where text puts it", async () => {
  const wanted = await inkOf("text(string=HIH, size=300, glow=1)");
  for (const direction of ["left", "up"]) {
    const ink = await inkOf(`scroller(string=HIH, size=300, glow=1, progress=0.5, direction=${direction})`);
    for (const [side, place] of ink!.entries()) expect(Math.abs(place - wanted![side]!)).toBeLessThanOrEqual(1);
  }
});

it.each(["left", "up"])("going %s, a frame of a long text handles only the letters in sight", async (direction) => {
  const add = vi.spyOn(Lettering.prototype, "add");
  await drawFile("Greetings to all\n".repeat(3000), `direction=${direction}, progress=0.7`);
  expect(add.mock.calls.length).toBeGreaterThan(20);
  expect(add.mock.calls.length).toBeLessThan(200);
  add.mockRestore();
});

it("reads a file in any common encoding, and refuses one that is no text", async () => {
  const wanted = digest(await drawOnce('scroller(string="Grüße\\nan alle", progress=0.5)', 0, WIDTH, HEIGHT));
  const text = "Grüße\r\nan alle\r\n";
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [
    `\ufeff${text}`,
    text.replaceAll("\n", ""),
    Buffer.from(text, "latin1"),
    wide,
    Buffer.from(wide).swap16(),
  ]) {
    expect(digest(await drawFile(bytes))).toBe(wanted);
  }
  const stray = Buffer.concat([Buffer.from("Grüße caf"), Buffer.from("é", "latin1")]);
  expect(digest(await drawFile(stray))).toBe(digest(await drawFile("Grüße café")));
  expect(new Set(reds(await drawFile("\n")))).toEqual(new Set([0]));
  await expect(drawFile(new Uint8Array([137, 80, 78, 71, 0, 0]))).rejects.toThrow("text.txt is not plain text");
  await expect(drawFile("a".repeat(2 ** 20 + 1))).rejects.toThrow("past the limit of 1 MiB");
});
