import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { openOfflineShow } from "../../src/cli/offline-show.ts";
import type { Sequencer } from "../../src/rkt/sequencer.ts";
import { loadDemo, OFFLINE } from "../../src/session/production.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { chromium } from "../support/browser.ts";
import { rocketDocument } from "../support/demo-folder.ts";
import { firefoxPath, launchFirefox } from "../support/firefox.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith, program } from "../support/requirements.ts";
import { digest } from "../support/rig.ts";
import { TAPLINE } from "../support/tapline.ts";
import { writeFiles } from "../support/write-files.ts";

const SIZE = { width: 161, height: 90 };
/** A shader's bytes depend on the graphics driver. */
const modules = builtinModules.filter(({ name }) => name !== "shader");

const run = (...args: string[]) => promisify(execFile)(process.execPath, [TAPLINE, ...args]);

interface Packed {
  readonly file: string;
  /** Times in a scrambled order, each with what it shows and the digest of `render`'s frame. */
  readonly frames: readonly (readonly [seconds: number, scene: string, digest: string])[];
}

describeWith(
  [chromium, { name: "firefox-esr", met: firefoxPath !== undefined }, program("ffmpeg")],
  "a packed page",
  () => {
    const folder = mkdtempSync(join(tmpdir(), "tapline-pages-"));
    const pages: Record<string, Packed> = {};

    /** `share` is how far into each span of the scene track its frame lies. */
    async function packed(name: string, demo: string, share: number): Promise<void> {
      const file = join(folder, `${name}.html`);
      await run("pack", demo, "--out", file);
      const { show, draw } = await openOfflineShow(await loadDemo(demo, {}, OFFLINE), SIZE, 1);
      const sequencer = show as Sequencer;
      const { spans, scenes } = sequencer;
      const frames: Packed["frames"][number][] = [];
      for (const { slot, from, to } of spans.slice(0, -1)) {
        const seconds = sequencer.secondsAt(from + (to - from) * share);
        frames.push([seconds, scenes.get(slot)!.path, digest((await draw(seconds)).pixels)]);
      }
      pages[name] = { file, frames: frames.sort((a, b) => a[2].localeCompare(b[2])) };
    }

    beforeAll(async () => {
      const scenes = modules.map(({ name, example }, slot) => {
        return `  ${slot}: ${JSON.stringify(name === "ref" ? "ref(scene=0)" : (example ?? name))}\n`;
      });
      const keys = [...modules.map((_, slot) => [slot * 8, slot]), [modules.length * 8, 99999]];
      writeFiles(folder, {
        "every/demo.yaml": `base: keys.rocket\nscenes:\n${scenes.join("")}`,
        "every/keys.rocket": rocketDocument({ "/scene": keys }),
      });
      await packed("every module", join(folder, "every"), 0.7);
      await run("init", join(folder, "starter"));
      await packed("starter", join(folder, "starter"), 0.5);
      await packed("bundled", packagePath("demos", "first-light"), 0.2);
    }, 600_000);
    afterAll(() => rmSync(folder, { recursive: true }));

    const drawAll = ({ frames }: Packed) => `Promise.all(${JSON.stringify(frames)}.map(async ([seconds, scene]) => {
    const hash = await crypto.subtle.digest("SHA-1", await tapline.frameAt(seconds, ${SIZE.width}, ${SIZE.height}));
    return [seconds, scene, [...new Uint8Array(hash)].map((byte) => byte.toString(16).padStart(2, "0")).join("")];
  }))`;

    test("is small, since it holds only what its demo uses", () => {
      expect(statSync(pages.starter!.file).size).toBeLessThan(600 * 1024);
      const [, music] = /id="music">([^<]*)/.exec(readFileSync(pages.bundled!.file, "latin1"))!;
      expect(statSync(pages.bundled!.file).size - music!.length).toBeLessThan(2 ** 20);
      expect(music!.length).toBeLessThan(statSync(packagePath("demos", "first-light", "first-light.wav")).size / 4);
    });

    test("gives render's bytes in Chromium, in any order, and requests nothing", { timeout: 600_000 }, async () => {
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage({ offline: true, screen: SIZE, viewport: SIZE });
      const requests: string[] = [];
      page.on("request", (request) => requests.push(request.url()));
      for (const packed of Object.values(pages)) {
        await page.goto(pathToFileURL(packed.file).href);
        expect(await page.evaluate(drawAll(packed))).toEqual(packed.frames);
      }
      expect(await page.evaluate("typeof SharedArrayBuffer")).toBe("undefined");
      expect(requests.filter((url) => !url.startsWith("blob:"))).toHaveLength(3);
    });

    test("gives render's bytes in Firefox, in any order", { timeout: 600_000 }, async () => {
      const firefox = await launchFirefox();
      onTestFinished(() => firefox.close());
      for (const packed of Object.values(pages)) {
        await firefox.open(pathToFileURL(packed.file).href);
        expect(await firefox.evaluate(drawAll(packed))).toEqual(packed.frames);
      }
    });
  },
);
