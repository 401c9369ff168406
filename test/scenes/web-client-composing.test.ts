import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { wavOf } from "../../src/audio/wav-of.ts";
import { startGesture } from "../../src/scenes/page/placing/gestures.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { chromium } from "../support/browser.ts";
import { folderWith } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith } from "../support/requirements.ts";
import { startDemo } from "./running-demo.ts";
import { openTimeline, type Place, savedKeys } from "./timeline-page.ts";

const SHADER = "void mainImage(out vec4 color, vec2 at) { color = vec4(1.0); }";
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20" fill="red"/></svg>';
/** A 1x1 GIF. */
const GIF = Buffer.from("R0lGODlhAQABAIAAAP8AAAAAACwAAAAAAQABAAACAkQBADs=", "base64");

test("a drag is measured in the module's own frame, under a transform that turns and doubles it", () => {
  const placed = {
    anchor: [1, 0],
    axes: [
      [0, 2],
      [-2, 0],
    ],
  } as never;
  expect(startGesture(placed, "move", [1, 0], [5, 5])([1, 1], false)).toEqual([5.5, 5]);
  expect(startGesture(placed, "scale", [2, 0], [10])([4, 0], false)).toEqual([30]);
  const turn = startGesture(placed, "turn", [2, 0], [0]);
  const path = [
    [1, 1],
    [0, 0],
    [1, -1],
    [2, 0],
    [1.02, 1],
  ] as const;
  expect(path.map((point) => turn(point, true)[0])).toEqual([0.25, 0.5, 0.75, 1, 1.25]);
});

test("an upload stays in the demo's folder, replaces nothing, and is only of a known kind", async () => {
  const { url, file } = await startDemo();
  const upload = async (name: string, body: string) => {
    return (await fetch(`${url}upload?name=${encodeURIComponent(name)}`, { method: "POST", body })).json();
  };
  const large = SVG + " ".repeat(3 * 2 ** 20);
  expect((await upload("../../a%d.svg", large)).received.file).toBe("assets/a-d.svg");
  expect((await upload("a-d.svg", large)).received.file).toBe("assets/a-d.svg");
  expect((await upload("a-d.svg", SVG)).received.settings).toBe("image(file=assets/a-d-2.svg)");
  expect((await upload("module.ts", SHADER)).error).toMatch(/not a picture, clip, font, song, shader or text/);
  expect((await upload("package.json", "{}")).error).toMatch(/not a shader/);
  expect(readFileSync(join(dirname(file), "assets", "a-d.svg"), "utf8")).toBe(large);
  expect(readdirSync(join(dirname(file), "assets"))).toHaveLength(2);
  expect(readdirSync(dirname(file)).filter((name) => /partial|shaders/.test(name))).toEqual([]);
  expect((await upload("pasted.txt", SHADER)).received.settings).toBe("shader(file=shaders/pasted.txt)");
  expect((await upload("common.glsl", "float one;")).received).toEqual({ kind: "shader", file: "shaders/common.glsl" });
  expect((await upload("common.glsl", "float two;")).error).toMatch(/^The demo has another "common.glsl"/);
});

describeWith([chromium], "composing in the web client", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  /** The place on the screen of a point in view units. */
  const onPreview = (page: Page, x: number, y: number) =>
    page.locator(".handles").evaluate(
      (svg: SVGSVGElement, [x, y]): Place => {
        const point = new DOMPoint(x, y).matrixTransform(svg.getScreenCTM()!);
        return [point.x, point.y];
      },
      [x, y],
    );
  const numbersIn = (text: string, key: string) =>
    JSON.parse(new RegExp(`${key}=(\\[.*?\\]|[-\\d.]+)`).exec(text)![1]!);

  test("wraps a scene and adds a layer, keeping its keys, and drags what it has placed", async () => {
    const keys = {
      "/scene": [
        [0, 0],
        [64, 99999],
      ],
      "/scenes/first/plasma:scale": [[0, 2]],
    };
    const { page, ui, saved, holds, errors } = await openTimeline(browser, ["plasma(label=first)"], keys);
    const says = async (pattern: RegExp) => {
      await eventually(() => expect(saved().replace(/\s+/g, " ")).toMatch(pattern));
      await ui.settled();
    };
    await ui.named("Wrap the scene").first().click();
    await page.keyboard.type("scales and");
    expect(await page.locator(".module-list b").allTextContents()).toEqual(["transform"]);
    expect((await page.request.get(new URL("/module-picture?name=transform", page.url()).href)).ok()).toBe(true);
    await ui.press("Enter");
    await says(/transform\( ?label=first, module=plasma/);
    await ui.hasLanes("scale");
    expect(await page.textContent(".lane-name > .quiet")).toBe("plasma");

    await ui.drag(onPreview(page, 0, 0), onPreview(page, 0.5, 0.25));
    await says(/position=/);
    expect(numbersIn(saved(), "position")).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.25, 1)]);
    await eventually(async () => expect(await page.getAttribute(".stalk", "d")).toMatch(/^M0\.[45]/));
    await ui.drag(onPreview(page, 0.5, -0.89), onPreview(page, 1.5, 0.25));
    await says(/rotation=/);
    expect(numbersIn(saved(), "rotation")).toBeCloseTo(0.25, 1);

    await ui.named("Add a layer").first().click();
    await page.keyboard.type("image(position=[-1, 0], scale=0.3)\n");
    await says(/compose\( ?label=first, layers=\[ ?transform.*image\(/);
    await eventually(async () => expect(await page.locator(".handles polygon").count()).toBe(2));
    await page.getByRole("button", { name: "Auto-key" }).click();
    await ui.drag(onPreview(page, -1, 0), onPreview(page, -1, 0.5));
    await holds("/scenes/first/compose:layers/[1]/image/position.y", /^0:0\.(5|49)/);
    await eventually(async () => expect(await page.locator(".chip.hot").count()).toBe(0));
    const [x, y] = (await page.getAttribute("polygon[data-selected=true]", "points"))!.split(/[ ,]/).map(Number);
    await ui.drag(onPreview(page, x!, y!), onPreview(page, 2 * x! + 1, 2 * y! - 0.5));
    await holds("/scenes/first/compose:layers/[1]/image/scale", /^0:0\.(6|59)/);
    expect(errors).toEqual([]);
  });

  test("only holds a signal however often it is dragged, and records nothing of a drag that Esc takes back", async () => {
    const { page, ui, saved, source } = await openTimeline(browser, ["transform(position=[sin(max=0, min=0), 0])"], {});
    const before = saved();
    for (const x of [0.2, 0.4]) {
      await ui.drag(onPreview(page, x, 0), onPreview(page, x + 0.2, 0));
      await ui.settled();
    }
    expect.soft(saved()).toBe(before);
    await ui.press("a", "Space");
    await ui.settled();
    await ui.drag(onPreview(page, 0.5, 0), onPreview(page, 0.5, 0.5), () => ui.press("Escape"));
    await ui.press("Space");
    await ui.settled();
    expect(await savedKeys(source, "/scenes/[0]/transform:position.y")).toBe("");
  });

  test("turns a text by putting it in a transform", async () => {
    const scene = "compose(layers=[plasma, text(label=words, string=Hi, position=[0.5, 0], blend=add)])";
    const { page, ui, saved } = await openTimeline(browser, [scene], {
      "/scene": [
        [0, 0],
        [64, 99999],
      ],
    });
    await page.click(".handles polygon");
    const [x, y] = (await page.getAttribute("[data-grip=turn] .rim", "d"))!.slice(1, -2).split(",").map(Number);
    await ui.drag(onPreview(page, x!, y!), onPreview(page, 1, -0.5), async () => {
      await eventually(async () => expect(await page.locator(".handles polygon").count()).toBe(2));
      await page.mouse.move(...(await onPreview(page, 1.5, 0)));
    });
    await eventually(() => expect(numbersIn(saved(), "rotation")).toBeCloseTo(0.25, 1));
    expect(saved().replace(/\s+/g, " ")).toMatch(
      /transform\( ?label=words, module=text\(.*pivot=\[0.5, 0\], blend=add/,
    );
  });

  test("deletes the keys of a removed scene when asked, as a step of its own", async () => {
    const track = "/scenes/[1]/plasma:scale";
    const { page, ui, holds } = await openTimeline(browser, ["moire", "plasma"], { [track]: [[8, 2]] });
    await page.click('.scene[data-slot="1"]');
    await ui.press("Delete");
    await page.getByRole("button", { name: "Delete their keys" }).click();
    await holds(track, "");
    await ui.press("Control+z");
    await holds(track, "8:2");
  });

  test("offers the demo's transition shaders at a cut", async () => {
    const files = {
      "white.glsl": SHADER,
      "isf.fs": `/*{"INPUTS": [{"NAME": "endImage", "TYPE": "image"}, {"NAME": "progress", "TYPE": "float"}]}*/`,
      "fade.glsl": "vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress); }",
    };
    const cuts = [0, 1, 99999].map((slot, index) => [64 * index, slot]);
    const { page, ui, holds } = await openTimeline(browser, ["plasma", "moire"], { "/scene": cuts }, { files });
    await ui.click(ui.band("clips", 64), { clickCount: 2 });
    await page.getByRole("radio", { name: "fade.glsl" }).check();
    expect(await page.getByRole("radio", { name: "white.glsl" }).count()).toBe(0);
    expect(await page.getByRole("radio", { name: "isf.fs" }).count()).toBe(1);
    await page.getByRole("button", { name: "Add transition" }).click();
    await holds("/scene", "0:0 64:2 96:1 128:99999");
    await holds("/scenes/[2]/shader:progress", "64:0/ 96:1");
  });

  test("uses the files that are dropped on it", async () => {
    const { page, ui, saved, errors } = await openTimeline(browser, ["plasma"], {
      "/scene": [
        [0, 0],
        [64, 99999],
      ],
    });
    const folder = folderWith({
      "logo one.svg": SVG,
      "dot.gif": GIF,
      "face.woff2": readFileSync(packagePath("node_modules/@fontsource/inter/files/inter-latin-900-normal.woff2")),
      "song.wav": wavOf({ samples: new Int16Array(8000), channels: 1, sampleRate: 8000, duration: 1 }),
      "white.glsl": `#include "common.glsl"\n${SHADER}`,
      "common.glsl": "float one;",
      "greetings.txt": "hello",
      "one.exe": "",
      "two.exe": "",
    });
    const devtools = await page.context().newCDPSession(page);
    const drop = async (names: string | string[], expected: RegExp) => {
      const data = { items: [], files: [names].flat().map((name) => join(folder, name)), dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"] as const) {
        await devtools.send("Input.dispatchDragEvent", { type, x: 560, y: 200, data });
      }
      await eventually(() => expect(saved().replace(/\s+/g, " ")).toMatch(expected));
      await ui.settled();
    };
    await drop("logo one.svg", /layers=\[ ?plasma.*image\(file="assets\/logo one.svg"\)/);
    await drop("dot.gif", /video\(file=assets\/dot.gif\)/);
    await drop("face.woff2", /text\(font_file=assets\/face.woff2\)/);
    await drop("song.wav", /music: assets\/song.wav/);
    await drop(
      ["one.exe", "two.exe", "white.glsl", "common.glsl", "greetings.txt"],
      /scroller\(file=assets\/greetings.txt\).* 1: "?shader\(file=shaders\/white.glsl\)/,
    );
    await eventually(async () => expect(await page.textContent(".notices")).toMatch(/"one.exe" is not.*"two.exe"/s));
    expect(await page.textContent('.scene[data-slot="1"] .name')).toBe("white.glsl");
    expect(errors).toEqual([]);
  });
});
