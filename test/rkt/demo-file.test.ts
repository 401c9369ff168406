import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { demoFromFile } from "../../src/rkt/demo/demo.ts";
import { parseDemoFile, readDemoFile } from "../../src/rkt/demo/demo-file.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { printSetup } from "../../src/settings/print.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const catalog = createCatalog(builtinModules);
const load = (source: string) => demoFromFile(parseDemoFile(source, "demo.yaml"), catalog, []);
const scenesOf = (source: string) =>
  Object.fromEntries([...load(source).scenes].map(([slot, setup]) => [slot, printSetup(setup)]));

const CLEAN = `format: 1
title: Première
seed: 0x1f
bpm: 127.5
base: ../tracks/first
connect: off
scenes:
  0: moire(label=intro, color=#ff0000)  # a comment
  7: >-
    compose(layers=[plasma,
      ref(scene=intro)])
`;

describe("a demo file", () => {
  it("gives its settings, with paths from its folder", () => {
    const { file, settings } = load(CLEAN);
    expect([file?.title, file?.seed]).toEqual(["Première", 31]);
    expect(settings).toMatchObject({
      base: resolve("../tracks/first"),
      tempo: { bpm: 127.5, rpb: 8 },
      connect: false,
      listen: false,
    });
    expect(scenesOf(CLEAN)).toEqual({
      0: "moire(label=intro, color=#ff0000)",
      7: "compose(layers=[plasma, ref(scene=intro)])",
    });
  });

  it("takes scenes as a list too", () => {
    expect(scenesOf("scenes:\n  - plasma\n  - moire,rings=3")).toEqual({ 0: "plasma", 1: "moire(rings=3)" });
  });

  it.each([
    ["a byte-order mark", Buffer.from(`\uFEFF${CLEAN}`)],
    ["UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
    ["a legacy code page", Buffer.from(CLEAN, "latin1")],
    ["CRLF", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(CLEAN.replaceAll("\n", "\r"))],
    ["other letter case", Buffer.from(CLEAN.replace(/^\w+:|moire|off|0x1f/gm, (word) => word.toUpperCase()))],
  ])("reads the same with %s", (_, bytes) => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "demo.yaml"), bytes);
    const demo = demoFromFile(readDemoFile(folder), catalog, []);
    expect([demo.file?.title, demo.file?.seed, demo.settings.tempo.bpm, demo.settings.connect]).toEqual([
      "Première",
      31,
      127.5,
      false,
    ]);
    expect([...demo.scenes.values()].map((setup) => printSetup(setup))).toEqual(Object.values(scenesOf(CLEAN)));
  });

  it.each([
    [
      "scenes:\n  0: plasma\n  1: blinds(cuont=8)",
      'demo.yaml:3: /scenes/[1]/blinds: unknown setting "cuont". Did you mean "count"?',
    ],
    ["title: x\nbpm: 127,5", 'demo.yaml:2: bpm: "127,5" is not a number. Write 127.5, with a decimal point.'],
    ["bmp: 120", 'demo.yaml:1: unknown key "bmp". Did you mean "bpm"?'],
    ["bpm: 0", "demo.yaml:1: bpm: 0 is too small"],
    ["future: 1\nformat: 2", 'demo.yaml:2: this tapline reads format 1, not "2". Upgrade tapline.'],
    ["seed: lucky", 'demo.yaml:1: seed: "lucky" is not a seed'],
    ["bpm:\u00a0120\nscenes: [plasma]", "demo.yaml:1: a no-break space"],
    ["scenes:\n\u00a0\u00a00: plasma", "demo.yaml:2: a no-break space"],
    ["```yaml\nbpm: 120\nscenes: [plasma]\n```", "demo.yaml:1: a Markdown code fence"],
    ["Try this:\n\n~~~\nscenes: [plasma]\n~~~", "demo.yaml:3: a Markdown code fence"],
    ["scenes:\n  0: plasma\n```\n", "demo.yaml:3: a Markdown code fence"],
    ["scenes:\n  0: plasma\n  00: moire", "demo.yaml:3: scene 0 is given twice"],
    ["scenes:\n  intro: plasma", 'demo.yaml:2: "intro" is not a scene number'],
    ["scenes:\n0: plasma", "demo.yaml:2: scene 0 must be indented"],
    ["scenes:\n  0: plasma(label=a)\n  1: moire(label=a)", 'demo.yaml:3: scene 0 has the label "a" too'],
    ['scenes:\n  0: asc(string="a: b")', "demo.yaml:2: "],
    ["scenes:\n\t0: plasma", "Indent with spaces"],
    ["bpm: 1\n<<<<<<< HEAD\nrpb: 4\n=======\nrpb: 8\n>>>>>>> x", "demo.yaml:2: a git conflict marker"],
    ["", "not a demo file"],
    [`scenes:\n${"  - noop\n".repeat(4097)}`, "limit of 4096"],
  ])("names the line and the cause: case %#", (source, message) => {
    expect(() => load(source)).toThrow(message);
  });
});
