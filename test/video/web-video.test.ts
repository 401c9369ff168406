import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { WallClock } from "../../src/rkt/clock.ts";
import { synthesize } from "../audio/synthesize.ts";
import { canvasColor, chromium, openPage } from "../support/browser.ts";
import { eventually } from "../support/eventually.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith } from "../support/requirements.ts";
import { openStillPlayer } from "./still-player.ts";

const WEB = { kind: "web", port: 0 } as const;
const ORANGE = [250, 120, 10];
const shows = (page: Page, rgb: number[]) =>
  eventually(async () => expect(await canvasColor(page)).toEqual(rgb.map((value) => expect.closeTo(value, -1))));

/** Runs in the page: taps whatever goes to the speakers, and gives the latest sample as `window.heard()`. */
function tapSpeakers() {
  let analyser: AnalyserNode | undefined;
  const { connect } = AudioNode.prototype as { connect(target: AudioNode): AudioNode };
  Object.assign(AudioBufferSourceNode.prototype, {
    connect(this: AudioNode, target: AudioNode) {
      analyser ??= new AnalyserNode(this.context, { fftSize: 32 });
      connect.call(this, analyser);
      return connect.call(this, target);
    },
  });
  const heard = () => {
    const samples = new Float32Array(32);
    analyser?.getFloatTimeDomainData(samples);
    return samples[31];
  };
  Object.assign(window, { heard });
}

describeWith([chromium], "the web page", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser(["--autoplay-policy=document-user-activation-required"]);
  });
  afterAll(() => browser.close());

  it("shows a late viewer the paused frame at its own size, with the title as text and no outside request", async () => {
    const title = `<script>alert("x")</script> & 'é'`;
    const { video, url } = await openStillPlayer({ ...WEB, ratio: 1 }, ORANGE, { title });
    const { page, errors, requests } = await openPage(browser);
    await page.goto(url);
    await shows(page, ORANGE);
    expect([await page.title(), await page.textContent("h1")]).toEqual([title, title]);
    await page.setViewportSize({ width: 300, height: 500 });
    await eventually(async () => expect(await page.getAttribute("canvas", "width")).toBe("300"));
    expect(video.size).toEqual({ width: 300, height: 300 });
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
    expect(errors).toEqual([]);
  });

  it("sends keys and buttons, and comes back when tapline does", async () => {
    const first = await openStillPlayer(WEB, ORANGE);
    const { page } = await openPage(browser);
    await page.goto(first.url);
    await shows(page, ORANGE);
    await page.getByText("Forward").click();
    for (const key of ["Space", "ArrowLeft", "x", "Escape"]) await page.keyboard.press(key);
    await eventually(() => expect(first.commands).toEqual(["seek-forward", "toggle-pause", "seek-back", "quit"]));
    await page.keyboard.press("f");
    await page.waitForFunction(() => document.fullscreenElement !== null);

    await first.video.close();
    await page.getByText("tapline has stopped").waitFor();
    await openStillPlayer({ ...WEB, port: Number(new URL(first.url).port) }, [20, 60, 220]);
    await shows(page, [20, 60, 220]);
    expect(await page.getByText("tapline has stopped").isVisible()).toBe(false);
  });

  it("plays the music after a click, in step through seeks and pauses", async () => {
    // Each sample is its own time, in hundreds of seconds.
    const music = synthesize(100, (t) => t / 100, 8000);
    const clock = new WallClock();
    const { url } = await openStillPlayer(WEB, ORANGE, { music: { music, offset: 5, clock } });
    const { page, errors } = await openPage(browser);
    await page.addInitScript(tapSpeakers);
    // Playwright's queries count as a gesture, so none may run before the page has met the block.
    const fetched = page.waitForResponse("**/music");
    await page.goto(url);
    await fetched;
    clock.setPaused(false);
    await page.getByText("Click for sound").click();
    const heard = async () => 100 * (await page.evaluate<number>("heard()"));
    const inStep = () => eventually(async () => expect(Math.abs((await heard()) - 5 - clock.now())).toBeLessThan(0.15));
    const silent = () => eventually(async () => expect(await heard()).toBe(0));
    await inStep();
    clock.seek(40);
    await inStep();
    clock.setPaused(true);
    await silent();
    clock.seek(10);
    clock.setPaused(false);
    await inStep();
    await page.keyboard.press("m");
    await silent();
    expect(errors).toEqual([]);
  });
});
