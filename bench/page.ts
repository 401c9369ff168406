// The bundled demo as a page in Chromium: its frame rate against Node's, its sync with the music, and its memory.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import type { Browser, Page } from "playwright-core";
import { packagePath } from "../src/support/package-path.ts";
import { launchBrowser } from "../test/support/launch-browser.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { header, median, row } from "./support/statistics.ts";

const FPS = 60;
const DEMO = packagePath("demos", "first-light");
const [parts] = new Command().argument("[part...]", "what to measure", ["rate", "plays"]).parse().processedArgs;
const tapline = (...args: string[]): string =>
  execFileSync(process.execPath, [packagePath("dist", "tapline.js"), ...args], { encoding: "utf8" });

/** At each animation frame, notes how far the picture on the canvas, new or old, is from the sample now being heard. */
const WATCH_SYNC = `{
  const { start } = AudioBufferSourceNode.prototype;
  let sound;
  AudioBufferSourceNode.prototype.start = function (when, offset) {
    sound = { context: this.context, origin: when - offset, from: offset };
    start.call(this, when, offset);
  };
  const request = requestAnimationFrame;
  window.notes = [];
  let last;
  window.requestAnimationFrame = (callback) => request((time) => {
    const [now, before] = [performance.now(), tapline.shown];
    const { contextTime, performanceTime } = sound?.context.getOutputTimestamp() ?? {};
    const heard = contextTime + (now - performanceTime) / 1000 - sound?.origin;
    callback(time);
    // Until the first sample has come out, the picture waits for it.
    if (document.body.dataset.state !== "playing" || !(heard >= sound.from)) return;
    const gap = last?.sound === sound ? now - last.now : 0;
    const { width } = document.querySelector("canvas");
    notes.push({ error: Math.abs(1000 * (tapline.shown - heard)), isNew: tapline.shown !== before, gap, width });
    last = { sound, now };
  });
}`;

/** Every frame of the demo at 1080p, in order, on all cores. Neither side shows them, and both reuse their memory. */
async function compareRates(page: Page): Promise<void> {
  const node: number = JSON.parse(tapline("render", DEMO, "--out", "null", "--json")).fps;
  const chromium = await page.evaluate<number>(`(async () => {
    const [count, start] = [Math.round(tapline.duration * ${FPS}), performance.now()];
    let next = 0;
    const draw = async () => {
      for (let spare; next < count; ) spare = await tapline.frameAt(next++ / ${FPS}, 1920, 1080, spare);
    };
    await Promise.all(Array.from({ length: 2 * navigator.hardwareConcurrency }, draw));
    return (1000 * count) / (performance.now() - start);
  })()`);
  console.log(header("Node fps", "Chromium fps", "Ratio"));
  console.log(row(node.toFixed(1), chromium.toFixed(1), (chromium / node).toFixed(2)));
}

async function residentMiB(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const renderers = processInfo.filter(({ type }) => type === "renderer");
  const kib = renderers.map(({ id }) => Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]));
  return Math.max(...kib) / 1024;
}

interface Note {
  readonly error: number;
  readonly isNew: boolean;
  /** Milliseconds since the browser's last animation frame. */
  readonly gap: number;
  readonly width: number;
}

async function watchPlays(browser: Browser, page: Page): Promise<void> {
  const errors = ["Off the music, ms: median", "99%", "worst"];
  console.log(
    `\n${header("Play", "Frames shown", "Median width", ...errors, "Longest wait for the browser, ms", "MiB")}`,
  );
  const report = async (name: string): Promise<void> => {
    const notes = await page.evaluate<Note[]>("notes.splice(0)");
    const sizes = notes.map(({ error }) => error).sort((a, b) => a - b);
    const figures = [0.5, 0.99, 1].map((share) => sizes[Math.floor(share * (sizes.length - 1))]?.toFixed(1) ?? "");
    const counts = [notes.filter(({ isNew }) => isNew).length, median(notes.map(({ width }) => width))].map(String);
    const costs = [Math.max(...notes.map(({ gap }) => gap)), await residentMiB(browser)];
    console.log(row(name, ...counts, ...figures, ...costs.map((cost) => cost.toFixed(0))));
  };
  for (const play of ["First", "Second", "Third"]) {
    await page.evaluate("tapline.play()");
    await page.waitForSelector("[data-state=ended]", { state: "attached", timeout: 0 });
    await report(play);
  }
  await page.evaluate("tapline.play()");
  for (let seek = 1; seek <= 20; seek++) {
    await page.evaluate(`tapline.seek(${(seek * 31.7) % 75})`);
    await page.waitForTimeout(700);
  }
  await report("After 20 seeks");
}

const file = join(scratchFolder(), "demo.html");
console.log(tapline("pack", DEMO, "--out", file));
const browser = await launchBrowser(["--autoplay-policy=no-user-gesture-required"]);
const screen = { width: 1920, height: 1080 };
const page = await browser.newPage({ viewport: screen, screen });
await page.addInitScript(WATCH_SYNC);
await page.goto(pathToFileURL(file).href);
await page.evaluate("tapline.ready");
if (parts.includes("rate")) await compareRates(page);
if (parts.includes("plays")) await watchPlays(browser, page);
await browser.close();
