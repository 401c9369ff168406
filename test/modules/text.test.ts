import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineModule, wrapText } from "tapline";
import { describe, expect, it } from "vitest";
import { bundledFontPath } from "../../src/assets/bundled-fonts.ts";
import { folderAssets } from "../../src/assets/folder-assets.ts";
import { piecesOf } from "../../src/assets/split-letters.ts";
import { drawMessage } from "../../src/module/message.ts";
import { InputError } from "../../src/support/errors.ts";
import { inkOf } from "../support/ink.ts";
import { digest, drawOnce } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const SANS = { family: "sans", weight: 700, file: "" } as const;
const draw = (settings: string) => drawOnce(settings, 0, 320, 180);
const ink = async (settings: string) => inkOf(await draw(settings), 320);
const splitLetters = (line: string) => piecesOf(line).map(({ text }) => text);
const typeset = (text: string) => folderAssets(".").typeset(text, SANS);

describe("text", () => {
  it("moves by fractions of a pixel without changing weight", async () => {
    const still = await ink("text(string=HOT)");
    for (const pixels of [0.25, 0.5, 0.75]) {
      const moved = await ink(`text(string=HOT, position=[${pixels / 90}, ${pixels / 90}])`);
      expect(moved.x - still.x).toBeCloseTo(pixels, 1);
      expect(moved.y - still.y).toBeCloseTo(pixels, 1);
      expect(moved.mass / still.mass).toBeCloseTo(1, 1);
    }
  });

  it("has edges one pixel wide at title size in 4K", async () => {
    const pixels = await drawOnce("text(string=I, size=400)", 0, 300, 2160);
    const row = new Uint32Array(pixels.buffer, 4 * 300 * 1080, 300);
    expect(row.filter((pixel) => pixel === 0xffffffff).length).toBeGreaterThan(100);
    expect(row.filter((pixel) => pixel !== 0xffffffff && pixel !== 0xff000000).length).toBeLessThanOrEqual(2);
  });

  it("aligns to its position", async () => {
    const corner = await ink('text(string="HH\\nH", align=left, valign=top)');
    expect(Math.abs(corner.left - 162)).toBeLessThanOrEqual(1);
    expect(corner.top).toBe(90);
    expect((await ink('text(string="HH\\nH", align=right, valign=bottom)')).bottom).toBe(90);
  });

  it("reveals letter by letter, from nothing to all", async () => {
    const whole = await ink("text(string=HHHH)");
    expect((await ink("text(string=HHHH, reveal=0)")).mass).toBe(0);
    expect((await ink("text(string=HHHH, reveal=0.5, entrance=type)")).mass / whole.mass).toBeCloseTo(0.5, 1);
    expect(await ink("text(string=HHHH, entrance=rise)")).toEqual(whole);
  });

  it("kerns", async () => {
    const [pair = 0, a = 0, v = 0] = (await typeset("AV\nA\nV")).lines.map(({ width }) => width);
    expect(pair).toBeLessThan(a + v - 0.03);
  });

  it("has Latin, Greek and Cyrillic, and takes nothing from the system's fonts", async () => {
    expect((await typeset("łΩЖ★漢")).missing).toEqual(["★", "漢"]);
    expect(digest(await draw('text(string="★")'))).toBe(digest(await draw('text(string="?")')));
  });

  it("keeps joined words whole and in their own direction", () => {
    expect(splitLetters("e\u0301 שלום עולם x")).toEqual(["é", " ", "עולם", " ", "שלום", " ", "x"]);
  });

  it.each(["woff", "woff2"])("uses a %s file, and the bundled font for what that lacks", async (extension) => {
    const path = JSON.stringify(bundledFontPath("jetbrains-mono", "latin", 700).replace(/woff2$/, extension));
    expect(digest(await draw(`text(string=il, font_file=${path})`))).toBe(
      digest(await draw("text(string=il, font=mono)")),
    );
    expect(digest(await draw(`text(string="Ж", font_file=${path})`))).toBe(digest(await draw('text(string="Ж")')));
  });

  it("refuses a missing or damaged font", async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "cut.woff2"), readFileSync(bundledFontPath("inter", "latin", 400)).subarray(0, 900));
    writeFileSync(join(folder, "words.ttf"), "not a font");
    for (const file of ["absent.ttf", "cut.woff2", "words.ttf"]) {
      const error = await drawOnce(`text(font_file=${file})`, 0, 8, 8, { folder }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toContain(join(folder, file));
    }
  });
});

describe("asc", () => {
  it("takes an offset in place of an alignment", async () => {
    const offset = await draw("asc(hoffset=-1, voffset=1, size=100)");
    expect(digest(offset)).toBe(digest(await draw("asc(halign=left, valign=bottom, size=100)")));
    expect(inkOf(offset, 320).left).toBeGreaterThanOrEqual(160);
    expect(inkOf(offset, 320).bottom).toBeLessThanOrEqual(90);
  });
});

describe("messages", () => {
  it("wrap at spaces, then slashes, and are cut short with an ellipsis", () => {
    expect(wrapText("one two three\n/module/path", 9)).toEqual(["one two", "three", "/module/", "path"]);
    expect(wrapText("one two three four five", 9, 2)).toEqual(["one two", "three…"]);
  });

  it.each([
    [640, 360],
    [120, 200],
    [80, 30],
  ])("stay inside %ix%i", async (width, height) => {
    const draw = (frame) => drawMessage(frame, "A long message that needs wrapping. ".repeat(30));
    const modules = [defineModule({ name: "message", description: "A message", params: {}, draw })];
    const { left, right, top, bottom } = inkOf(await drawOnce("message", 0, width, height, { modules }), width);
    expect(right - left).toBeGreaterThan(width / 2);
    expect(Math.min(left, top, width - right, height - bottom)).toBeGreaterThan(0);
  });
});
