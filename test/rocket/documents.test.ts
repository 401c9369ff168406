import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  decodeText,
  documentOf,
  formatDocument,
  parseDocument,
  RocketFileError,
  readTracks,
  TrackSet,
} from "../../rocket/index.ts";
import { tableOf, tracksOf } from "../support/fake-editor.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { anyTracks, fixture, SEEDED } from "./helpers.ts";

describe("documents", () => {
  const plain = readFileSync(fixture("odd", "same-plain.rocket"), "utf8");

  it("writes the shortest values, with no exponent and at most 18 digits", () => {
    const values = [1.49012e-8, 1e6, 0.1, -0, 1e-30, -1e30];
    const text = formatDocument(documentOf(tracksOf({ x: values.map((value, row) => [row, value]) })));
    expect([...text.matchAll(/value="(.*?)"/g)].map((match) => match[1])).toEqual([
      "0.0000000149012",
      "1000000",
      "0.1",
      "-0",
      "0",
      "-999999999999999999",
    ]);
  });

  it("round-trips any tracks exactly", async () => {
    const property = fc.asyncProperty(anyTracks, async (tracks) => {
      const text = formatDocument(documentOf(tracks));
      for (const [, value] of text.matchAll(/ value="(.*?)"/g)) expect(value).toMatch(/^-?(inf|nan|(\d\.?){1,18})$/);
      expect(tableOf((await parseDocument(Buffer.from(text))).tracks)).toEqual(tableOf(tracks));
    });
    await fc.assert(property, SEEDED);
  });

  it("refuses a document cut short anywhere", async () => {
    for (let end = 0; end < plain.lastIndexOf("</sync>") + 6; end++) {
      await expect(parseDocument(plain.slice(0, end))).rejects.toThrow(RocketFileError);
    }
  });

  it.each([
    ['<key row="16"', 'key row="16"'],
    ['"1"/><key', '"1"<key'],
    ['"1"/><key', '"1"><key'],
    ["</track>", ""],
    ['<track name="cam:x">', ""],
    ['row="16"', 'row="1,000"'],
    [' value="1.5"', ""],
  ])("refuses %s typed as %s rather than lose a key", async (right, wrong) => {
    await expect(parseDocument(plain.replace(right, wrong), "a.rocket")).rejects.toThrow(/^a.rocket:\d: /);
  });

  it("gives keys or a clean error for damaged and arbitrary bytes", async () => {
    const property = fc.asyncProperty(fc.uint8Array(), fc.nat(plain.length), fc.nat(200), async (noise, at, cut) => {
      const bytes = Buffer.concat([Buffer.from(plain.slice(0, at)), noise, Buffer.from(plain.slice(at + cut))]);
      for (const input of [bytes, noise]) {
        const outcome = await parseDocument(input).then(
          ({ tracks }) => tracks,
          (error) => error,
        );
        expect(outcome instanceof TrackSet || outcome instanceof RocketFileError).toBe(true);
      }
    });
    await fc.assert(property, SEEDED);
  });

  it("neither expands entities nor reads files for them", async () => {
    const secret = join(temporaryFolder(), "secret");
    writeFileSync(secret, "42");
    for (const entities of [`<!ENTITY b SYSTEM "file://${secret}">`, '<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">']) {
      await expect(parseDocument(`<!DOCTYPE sync [${entities}]>${plain.replace("cam:x", "&b;")}`)).rejects.toThrow(
        /entities/,
      );
    }
  });

  it("refuses input past the limits, naming them", async () => {
    const folder = temporaryFolder();
    for (const name of ["big.rocket", "big_x.track"]) {
      writeFileSync(join(folder, name), "");
      truncateSync(join(folder, name), 64 * 2 ** 20 + 1);
    }
    await expect(readTracks(join(folder, "big.rocket"))).rejects.toThrow(/64 MiB/);
    await expect(readTracks(join(folder, "big"))).rejects.toThrow(/64 MiB/);
    await expect(parseDocument(plain.replace("cam:x", "é".repeat(2048)))).rejects.toThrow(/4095 bytes/);
    await expect(parseDocument("<sync>".repeat(100_000))).rejects.toThrow(/32 levels/);
  });

  it("decodes text however it was saved", () => {
    const text = "a: é€\r\n";
    const wide = (prefix: string) => Buffer.from(prefix + text, "utf16le");
    const legacy = Buffer.from("a: \xe9\x80\r\n", "latin1");
    for (const bytes of [
      Buffer.from(`\ufeff${text}`),
      wide(""),
      wide("\ufeff"),
      wide("").swap16(),
      wide("\ufeff").swap16(),
      legacy,
    ]) {
      expect(decodeText(bytes)).toBe(text);
    }
    expect(decodeText(Buffer.from('<?xml version="1.0" encoding="windows-1251"?>\xe6', "latin1"))).toMatch(/ж$/);
  });
});
