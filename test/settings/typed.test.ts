import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { decodeText } from "../../rocket/decode-text.ts";
import { demoFromFile } from "../../src/rkt/demo/demo.ts";
import { doubtsOf } from "../../src/rkt/demo/demo-doubts.ts";
import { parseDemoFile } from "../../src/rkt/demo/demo-file.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { printSetup } from "../../src/settings/print.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { lookalikeHint } from "../../src/support/lookalike-path.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const catalog = createCatalog(builtinModules);
const resolve = (source: string) => resolveSettings(source, catalog, "/module");
const load = (source: string, path = "demo.yaml") => demoFromFile(parseDemoFile(source, path), catalog, []);
const scene = (settings: string) => `scenes:\n  0: ${settings}\n`;
const { raw } = String;

function expectReading(source: string, printed: string) {
  expect(printSetup(resolve(source))).toBe(printed);
  expect(resolve(printed).settings).toEqual(resolve(source).settings);
}

describe("settings as people type them", () => {
  it.each([
    ["blank(color=[255,136,0])", "blank(color=#ff8800)"],
    ["blank(color=RGB(255, 136, 0))", "blank(color=#ff8800)"],
    ["blank(color=#f80)", "blank(color=#ff8800)"],
    ["post(tint=[2, 1, 1])", "post(tint=[2, 1, 1])"],
    ["text(position=[−0.5, –1])", "text(position=[-0.5, -1])"],
    ["text(string=“Hello, you”, size=9)", 'text(string="Hello, you", size=9)'],
    ["text(string=„Hallo“)", "text(string=Hallo)"],
    ["text(string=‘it’s’)", 'text(string="it’s")'],
    ["text(string='it's (a) \"b\"')", raw`text(string="it's (a) \"b\"")`],
    ["text(string='tis, font='mono')", `text(string="'tis", font=mono)`],
    [`text(string="'Hello'")`, `text(string="'Hello'")`],
    ["text(string=«Salut»)", 'text(string="«Salut»")'],
    ["'moire,rings=3'", "moire(rings=3)"],
    [raw`text(string="AC\DC \o/")`, raw`text(string="AC\\DC \\o/")`],
    [raw`image(file=art\logo.png)`, "image(file=art/logo.png)"],
    [raw`image(file="art\new\title.png")`, "image(file=art/new/title.png)"],
    [raw`image(file="art\\caf\u00e9.png")`, 'image(file="art/café.png")'],
    [raw`image,file=art\logo.png`, "image(file=art/logo.png)"],
    [raw`image,file=a\,b.png`, 'image(file="a,b.png")'],
  ])("reads %s", expectReading);

  it.each([
    ["text(size=1,5)", "Write 1.5, with a decimal point"],
    ["text(string=Hello, world)", 'the comma before it ends "string"'],
    ['text(string="Hello”)', "straight, not curly"],
    ["text(opacity=50%)", "without the percent sign"],
    ["blank(color=rgb(1, 0.5, 0))", "whole numbers from 0 to 255"],
    ["plasma\u200b", raw`unknown module "plasma\u200b"`],
  ])("names the cause in %s", (source, message) => {
    expect(() => resolve(source)).toThrow(message);
  });
});

describe("rototiller's form", () => {
  it.each([
    ["mixer,style=paintroller", "mixer(style=paintroller, orientation=vertical)"],
    ["mixer,style=paintroller,orientation=horizontal", "mixer(style=paintroller, orientation=horizontal)"],
    [raw`droste,base_module=mixer\,style\=dissolve`, "droste(base_module=mixer(style=dissolve, stability=stable))"],
    ["mixer", "mixer"],
    ["pan", "pan"],
    ["pan,x=.1,y=0", "pan(x=-0.1851852, y=0)"],
    ["pan,x=0,y=0", "pan(x=0, y=0)"],
    ["checkers,dynamics=random", "checkers(dynamics=random, dynamics_rate=1000)"],
    ["checkers,dynamics=alternating,dynamics_rate=.0007", "checkers(dynamics=alternating, dynamics_rate=0.7)"],
    ["checkers,dynamics_rate=saw", "checkers(dynamics_rate=mult(1000, saw(hz=1)))"],
    ["sparkler,show_bsp_leafs=on", "sparkler(show_bsp_leafs=on, show_bsp_leafs_min_depth=8)"],
  ])("gives %s its meaning there", expectReading);

  it("leaves the call form its own meaning", () => {
    expect(resolve("mixer(style=dissolve)").settings).toMatchObject({ stability: "unstable" });
    expect(resolve("checkers(dynamics=random)").settings).toMatchObject({ dynamics_rate: 1 });
  });
});

describe("a demo file as people type it", () => {
  it("takes curly quotes and Windows paths", () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, "sync"));
    const source = `title: “First”\nbase: sync\\demo\nmusic: sync\\a.ogg\n${scene("‘moire(rings=3)’")}`;
    const { file, settings, scenes } = load(source, join(folder, "demo.yaml"));
    expect([file?.title, settings.base, settings.music?.path, scenes.get(0)?.settings.rings]).toEqual([
      "First",
      join(folder, "sync", "demo"),
      join(folder, "sync", "a.ogg"),
      3,
    ]);
  });

  it.each([
    [scene('text(string="Party #1")'), '" #" starts a comment'],
    [scene("blank(color = #ff8800)"), '" #" starts a comment'],
    [scene("blank,color= #ff8800"), '" #" starts a comment'],
    [scene("plasma(sped=1) # (slow"), 'unknown setting "sped"'],
    [scene('‘text(string="a: b")’'), "curly quotes"],
    [raw`music: "art\song.ogg"`, "a backslash in double quotes"],
  ])("names the cause in %s", (source, message) => {
    expect(() => load(source)).toThrow(message);
  });

  it.each([
    ["title: Party #1", '"#1" is left out'],
    [scene("asc,string=Party #1"), '"#1" is left out'],
    [scene("blank(color=[255, 127.5, 0])"), "far brighter than white"],
    [scene("compose(layers=[plasma(label=cafe\u0301)])"), "accent as a separate character"],
    [scene("ref(scene=cafe\u0301)"), "accent as a separate character"],
    ["title: Ïðèâåò", "code page"],
  ])("doubts %s", (source, message) => {
    expect(doubtsOf(load(source))).toEqual([{ line: expect.any(Number), message: expect.stringContaining(message) }]);
  });

  it("has no doubts about comments and bright colours", () => {
    const source = "title: Été # one\nbpm: 99 #fast\nscenes:\n  - plasma #old\n  - post(tint=[2, 1, 1]) #hot";
    expect(doubtsOf(load(source))).toEqual([]);
  });

  it("keeps UTF-8 around a stray byte, and Windows-1252 that looks like it by chance", () => {
    for (const text of ["café", "Привет", "Łódź", "日本", "😀"]) {
      expect(decodeText(Buffer.concat([Buffer.from(text), Buffer.from(" # \xa9", "latin1")]))).toBe(`${text} # ©`);
    }
    expect(decodeText(Buffer.from("\x84Gru\xdf\x93", "latin1"))).toBe("„Gruß“");
  });

  it("names the file that differs only in letter case", () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "Logo.PNG"), "");
    expect(lookalikeHint(join(folder, "logo.png"))).toContain("Logo.PNG differs from it in letter case");
    expect(lookalikeHint(join(folder, "other.png"))).toBe("");
  });
});
