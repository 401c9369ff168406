import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DemoStore, textsOf } from "../../src/rkt/table/demo-store.ts";
import { spliceScene } from "../../src/rkt/table/splice-scene.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const SHAPES = {
  map: "# c1\nbpm: 90 # c2\nscenes: # c3\n  # c4\n  0: a # c5\n\n  2:   'b'\n  1: c # c6\n# c7\nrpb: 4\n",
  "no last newline": "# c1\nscenes:\n    1: a",
  list: "scenes:\n  - a # c1\n  # c2\n  - b\n  - c\nbpm: 90\n",
  "list at the margin": "scenes:\n- a # c1\n# c2\n- b(x=1,\n  y=2)\n- >- # c3\n  c\n  d\nbpm: 90\n",
  "flow list": "scenes: [a, 'b(x=1, y=2)', c] # c1\nbpm: 90\n",
  "flow list on lines": "scenes: [\n  a, # c1\n  b,\n  c\n  ]\n",
  "flow map": "scenes: {0: a, 2: b} # c1\n",
  "empty flow list": "scenes: [] # c1\n",
  "empty flow map": "scenes: {}\n",
  "one scene": "scenes: a # c1\nbpm: 90\n",
  "one scene below": "scenes: # c1\n  a # c2\nbpm: 90\n",
  "one folded scene": "scenes: > # c1\n  a\n  b\nbpm: 90\n",
  empty: "scenes: # c1\nbpm: 90\n",
  "empty at the end": "bpm: 90\nscenes:",
  "empty text": "scenes: '' # c1\nbpm: 90\n",
  missing: "bpm: 90 # c1\n# c2\n",
  "missing after a list": "---\nmodules:\n  - fx # c1\n...\n",
  "a map above every other key": "scenes:\n  0: a\nmodules: [fx] # c1\nseed: 2\ntitle: t\nformat: 1\n",
  "other case, indented": "  Scenes:\n    0: a\n  bpm: 90\n",
  blocks: "scenes:\n  0: | # c1\n    a\n    b\n\n  1: >-\n    c\n  2:\n    d(x=1,\n      y=2) # c2\nbpm: 90\n",
  aliases: "title: &t z\nscenes:\n  0: &first a\n  1: *first # c1\n  2: *t\n",
  "aliases in a list": "scenes:\n  - &first a\n  - *first\n  - !!str b\n",
  JSON: '{"bpm": 90, "scenes": {"0": "a", "1": "b"}}',
  "JSON with a list": '{\n  "scenes": [\n    "a",\n    "b"\n  ]\n}\n',
  "JSON with no scenes": '{"bpm": 90}',
};

const pieces = [
  "a",
  " ",
  ": ",
  " #",
  "'",
  '"',
  "\n",
  "\r",
  "\t",
  "\\",
  ",",
  "[",
  "}",
  "é",
  "€",
  "日",
  "😀",
  "\u0085",
  "\ufeff",
  "- ",
  "*",
  "&",
  "\0",
  "\u007f",
  "\ud800",
];
const anyText = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join("").trim() || "x");
const edits = fc.array(fc.tuple(fc.nat(4), fc.option(anyText, { nil: undefined, freq: 2 })), { maxLength: 7 });

function storeOf(content: string | Uint8Array) {
  const path = join(temporaryFolder(), "demo.yaml");
  writeFileSync(path, content);
  return new DemoStore(path);
}

describe.each(Object.entries(SHAPES))("scenes as %s", (_name, shape) => {
  test.each(["\n", "\r\n"])("take any edits and keep their comments and %j", (newline) => {
    const source = shape.replaceAll("\n", newline);
    const store = storeOf(source);
    const property = fc.property(edits, (steps) => {
      let version = store.read();
      const model = textsOf(version.file.scenes);
      for (const [slot, text] of steps) {
        version = store.withScene(version, slot, text);
        if (text === undefined) model.delete(slot);
        else model.set(slot, text);
      }
      expect(textsOf(version.file.scenes)).toEqual(model);
      expect(version.source.match(/# c\d/g)).toEqual(source.match(/# c\d/g));
      expect(version.source.replaceAll(newline, "")).not.toMatch(source.includes("\n") ? /[\r\n]/ : /\r/);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

test("only the scene's own characters change", () => {
  const { map } = SHAPES;
  expect(spliceScene(map, 0, "moire(color=#ff0000)")).toBe(map.replace("0: a", "0: moire(color=#ff0000)"));
  expect(spliceScene(map, 2, undefined)).toBe(map.replace("  2:   'b'\n", ""));
  expect(spliceScene(map, 3, "it's: x")).toBe(map.replace("# c6\n", "# c6\n  3: 'it''s: x'\n"));
  expect(spliceScene(SHAPES.list, 3, "d")).toBe(SHAPES.list.replace("- c\n", "- c\n  - d\n"));
  expect(spliceScene(SHAPES.list, 1, undefined)).toBe("scenes:\n  0: a # c1\n  # c2\n  2: c\nbpm: 90\n");
});

test.each([
  ["scenes:\n  0: a # c1\nbpm: 90\n", 0, "scenes:\n  0: |- # c1\n    b(\n      x=1)\nbpm: 90\n"],
  ["scenes:\n  0: a # c1\nbpm: 90\n", 1, "scenes:\n  0: a # c1\n  1: |-\n    b(\n      x=1)\nbpm: 90\n"],
  ["scenes:\n  - a\n", 1, "scenes:\n  - a\n  - |-\n    b(\n      x=1)\n"],
  ["bpm: 90\n", 0, "bpm: 90\nscenes:\n  0: |-\n    b(\n      x=1)\n"],
])("in %j, scene %i of several lines is written as a block", (source, slot, expected) => {
  expect(spliceScene(source, slot, "b(\n  x=1)")).toBe(expected);
});

const wide = (text: string) => Buffer.from(text, "utf16le");
test.each<[string, (text: string) => Buffer]>([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16 with a mark", (text) => wide(`\ufeff${text}`)],
  ["big-endian UTF-16", (text) => wide(text).swap16()],
  ["UTF-32", (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (letter) => letter.codePointAt(0)!).buffer)],
  ["a code page", (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
])("a file in %s stays in it", (_name, encode) => {
  const store = storeOf(encode("# café €\nscenes:\n  0: a\n"));
  store.write(store.withScene(store.read(), 0, "né€"), store.read());
  expect(readFileSync(store.path)).toEqual(encode("# café €\nscenes:\n  0: né€\n"));
  store.write(store.withScene(store.read(), 0, "日本😀"), store.read());
  expect(new DemoStore(store.path).read().file.scenes.get(0)?.text).toBe("日本😀");
});

test("a save that lands while an edit is being written wins", () => {
  const store = storeOf("scenes: a\n");
  const version = store.read();
  writeFileSync(store.path, "scenes: theirs\n");
  expect(() => store.write(store.withScene(version, 0, "ours"), version)).toThrow(/another program/);
  expect(readFileSync(store.path, "utf8")).toBe("scenes: theirs\n");
});
