import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { wavOf } from "../../src/audio/wav-of.ts";
import { flat } from "../authors/samples.ts";
import { HOSTILE } from "../scenes/running-demo.ts";
import { canvasColor, chromium, openPage } from "../support/browser.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith } from "../support/requirements.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";

const [RED, BLUE] = [
  [255, 0, 0],
  [0, 0, 255],
];
const samples = Int16Array.from(
  { length: 8000 * 20 },
  (_, at) => 9000 * Math.sin(at / 3) * Math.exp(-(at % 4000) / 500),
);

/** Scene 0 for five minutes, then blue for five, at one row a second. */
function demo(first = "blank(color=#ff0000)", more = "", files = {}) {
  return folderWith({
    "demo.yaml": `bpm: 60\nrpb: 1\nbase: keys.rocket\n${more}\nscenes:\n  0: ${first}\n  1: blank(color=#0000ff)\n`,
    "keys.rocket": rocketDocument({
      "/scene": [
        [0, 0],
        [300, 1],
        [600, 99999],
      ],
    }),
    "music.wav": wavOf({ samples, channels: 1, sampleRate: 8000, duration: 20 }),
    ...files,
  });
}

const withModule = (body: string, head = "", more = "") =>
  demo("mine", `modules: [fx]\n${more}`, { "fx/mine.ts": flat("mine", 255, body, head) });

test.each([
  ['it imports "node:fs"', 'existsSync(".");', 'import { existsSync } from "node:fs";'],
  ["it uses process", "process.cwd();", ""],
  ["it uses Buffer", "", "Buffer.alloc(1);"],
])("a module is refused by name where %s, and the older page stays", async (sign, body, head) => {
  const folder = withModule(body, head);
  const out = join(folder, "keys.html");
  writeFileSync(out, "older");
  const { status, stderr } = await tapline(["pack", folder, "--out", out]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`the module "mine" needs Node (${sign})`)]);
  expect(readFileSync(out, "utf8")).toBe("older");
});

describeWith([chromium], "the player in a page", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open(folder: string, before = "") {
    const out = join(folder, "demo.html");
    expect((await tapline(["pack", folder, "--out", out])).status).toBe(0);
    const watched = await openPage(browser, { width: 320, height: 240 });
    await watched.page.addInitScript(before);
    await watched.page.goto(pathToFileURL(out).href);
    return watched;
  }
  const timeOf = (page: Page) => page.evaluate<number>("tapline.time");
  const reaches = (page: Page, state: string) =>
    page.waitForSelector(`body[data-state=${state}]`, { state: "attached" });
  const movesOn = async (page: Page) => {
    const before = await timeOf(page);
    await eventually(async () => expect(await page.evaluate("tapline.shown")).toBeGreaterThan(before + 0.3));
  };
  const SPY_ON_SOUND = `{
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when, offset) {
      window.sound = { context: this.context, origin: when - offset };
      start.call(this, when, offset);
    };
  }`;

  test("starts with one click, follows the music, the keys and the tab, and ends by itself", async () => {
    const title = HOSTILE.replace(/[^ -~]/g, "");
    const folder = demo(undefined, `title: ${JSON.stringify(title)}\nmusic: music.wav\nmusic_offset: 1`);
    const { page, errors } = await open(folder, SPY_ON_SOUND);
    expect([await page.title(), await page.textContent("h1")]).toEqual([title, title]);
    expect(await page.evaluate("[tapline.duration, tapline.time, window.hacked]")).toEqual([600, 0, undefined]);
    await page.click("#start");
    await movesOn(page);
    expect(await canvasColor(page)).toEqual(RED);
    expect(
      await page.evaluate("(({ width, height }) => width / height)(document.querySelector('canvas'))"),
    ).toBeCloseTo(16 / 9, 1);
    const ahead =
      "(({ contextTime, performanceTime }) => contextTime + (performance.now() - performanceTime) / 1000)(sound.context.getOutputTimestamp()) - sound.origin - tapline.time";
    await eventually(async () => expect(await page.evaluate(ahead)).toBeCloseTo(1, 2));

    await page.evaluate("sound.context.close()");
    await movesOn(page);

    await page.keyboard.press("Space");
    await reaches(page, "paused");
    const paused = await timeOf(page);
    await page.keyboard.press("ArrowRight");
    await eventually(async () => expect(await page.evaluate("tapline.shown")).toBeCloseTo(paused + 5));
    await page.evaluate("tapline.seek(400)");
    expect(await canvasColor(page)).toEqual(BLUE);
    await page.click("footer .play");
    await movesOn(page);

    const hide = (hidden: boolean) =>
      page.evaluate(`Object.defineProperty(document, "hidden", { value: ${hidden}, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"))`);
    await hide(true);
    await reaches(page, "paused");
    await hide(false);
    await movesOn(page);

    await page.keyboard.press("Escape");
    await reaches(page, "stopped");
    await page.evaluate("tapline.seek(599.8).then(tapline.play)");
    await reaches(page, "ended");
    expect([await timeOf(page), errors]).toEqual([600, []]);
    const reused = `tapline.frameAt(1, 16, 9).then(async (first) => {
      const expected = first.join();
      const other = await tapline.frameAt(2, 16, 9, first);
      return [first.length, (await tapline.frameAt(1, 16, 9, other)).join() === expected];
    })`;
    expect(await page.evaluate(reused)).toEqual([0, true]);
    await expect(page.evaluate("tapline.frameAt(1, 0, 9)")).rejects.toThrow(/0x9 is not a size/);
  });

  test("draws smaller on a slow machine unless told not to, and follows a resize", async () => {
    const slow = "for (const end = Date.now() + frame.width / 4; Date.now() < end; );";
    const widthOf = (page: Page) => page.evaluate<number>("document.querySelector('canvas').width");
    // Enough cores would hold the frame rate.
    const twoCores = "Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 })";
    const adaptive = (await open(withModule(slow), twoCores)).page;
    await adaptive.evaluate("tapline.play()");
    await eventually(async () => expect(await widthOf(adaptive)).toBeLessThan(200));
    await adaptive.close();
    const { page } = await open(withModule(slow, "", "adaptive: off"));
    await page.evaluate("tapline.play()");
    await eventually(async () => expect(await page.evaluate("tapline.shown")).toBeGreaterThan(2));
    expect(await widthOf(page)).toBe(320);
    await page.evaluate("tapline.pause()");
    await page.setViewportSize({ width: 400, height: 90 });
    await eventually(async () => expect(await widthOf(page)).toBe(160));
  });

  test("names what a browser lacks", async () => {
    const { page } = await open(demo(), "delete window.DecompressionStream; WebAssembly.validate = () => false;");
    await reaches(page, "failed");
    expect(await page.textContent("#problem")).toMatch(/lacks WebAssembly SIMD, DecompressionStream/);
  });

  async function serve(folder: string) {
    const process = new TaplineProcess(["play", folder, "--video=web", "--threads=1"]);
    const [, url] = await process.waitFor(/Watch at (\S+)/);
    return { process, url: url!, ...(await openPage(browser, { width: 320, height: 180 })) };
  }

  test("is what play serves, which ends with it", async () => {
    const { process, url, page, errors } = await serve(demo(undefined, "music: music.wav"));
    await page.goto(url);
    await page.click("#start");
    await movesOn(page);
    await page.evaluate("tapline.seek(599.9)");
    expect([(await process.ended).status, errors]).toEqual([0, []]);
  });

  test("gives way to JPEG frames for a demo that needs Node, which wait for a viewer", async () => {
    const { process, url, page } = await serve(
      withModule("if (process.pid && frame.time > 0) console.error(`at`, frame.time);"),
    );
    await new Promise((resolve) => setTimeout(resolve, 500));
    expect(process.output).toMatch(/"mine" needs Node.*\nThe browser gets the frames as JPEG/);
    expect(process.output).not.toMatch(/^at /m);
    expect(await (await fetch(`${url}stream`)).text()).toBe(await (await fetch(url)).text());
    await page.goto(url);
    await eventually(async () => expect((await canvasColor(page))[0]).toBeGreaterThan(240));
    expect((await process.stop()).status).toBe(0);
  });
});
