// Pictures the web client. Build first, then: node scripts/run.mjs scripts/screenshot-client.ts DEMO_FOLDER OUT.png [options]
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import type { Page } from "playwright-core";
import { readDemoFile } from "../src/rkt/demo/demo-file.ts";
import { sendCommand } from "../src/scenes/send-command.ts";
import { packagePath } from "../src/support/package-path.ts";
import { launchBrowser } from "../test/support/launch-browser.ts";

interface Options {
  readonly size: string;
  readonly scale: string;
  readonly at: string;
  readonly scene?: string;
  readonly tap?: string;
  readonly frame?: boolean;
  readonly curves?: boolean;
  readonly editorPort?: string;
  readonly measure?: boolean;
}

const TAPLINE = packagePath("dist", "tapline.js");

/** Edits a copy, with copies of its tracks, so that the demo stays as it is. */
function editCopy(demo: string, temporary: string, editorPort: string | undefined): ChildProcess {
  const { folder, path, settings } = readDemoFile(demo);
  const copy = join(temporary, basename(folder));
  const base = join(temporary, "tracks");
  const music = settings.get("music")?.text;
  cpSync(folder, copy, { recursive: true });
  execFileSync(process.execPath, [
    TAPLINE,
    "tracks",
    "convert",
    resolve(folder, settings.get("base")?.text ?? "rkt"),
    base,
  ]);
  const overrides = [
    ...[`base=${base}`, "listen=on", "listen_address=127.0.0.1", "listen_port=0", "web_port=0"],
    ...(editorPort ? [`port=${editorPort}`] : ["connect=off"]),
    ...(music ? [`music=${resolve(folder, music)}`] : []),
  ];
  const flags = ["--video=mem,size=1920x1080,fps=60", "--audio=mem", ...overrides.map((entry) => `--set=${entry}`)];
  return spawn(process.execPath, [TAPLINE, "edit", join(copy, basename(path)), ...flags]);
}

function addressOf(demo: ChildProcess): Promise<URL> {
  return new Promise((found, fail) => {
    let output = "";
    demo.stderr?.on("data", (chunk) => {
      output += chunk;
      const address = /Edit the scenes at (\S+)\s/.exec(output)?.[1];
      if (address) found(new URL(address));
    });
    demo.on("close", () => fail(new Error(output)));
  });
}

async function pose(page: Page, url: URL, { at, scene, tap, frame, curves, measure }: Options): Promise<void> {
  const demo = { host: url.hostname, port: Number(url.port) };
  await sendCommand(demo, { type: "pause" });
  await sendCommand(demo, { type: "seek", seconds: Number(at) });
  await page.goto(url.href);
  await page.waitForFunction(() => document.querySelector(".scene") && !document.querySelector(".thumbnail:empty"));
  if (scene) await page.click(`.scene[data-slot="${scene}"]`);
  if (tap) await page.locator(".taps").getByRole("group", { name: tap }).first().locator(".tap-name").first().click();
  if (frame) await page.keyboard.press("f");
  if (curves) await page.keyboard.press("c");
  if (measure) await page.keyboard.press("m");
  await page.mouse.move(0, 0);
  // For the pictures and the curve to arrive, and a simulation to catch up.
  await page.waitForTimeout(3000);
}

const program = new Command("screenshot-client")
  .argument("<demo>", "a demo file, or a folder with a demo.yaml")
  .argument("<out>", "the PNG to write")
  .option("--size <WxH>", "the window", "1440x900")
  .option("--scale <n>", "pixels to a CSS pixel", "2")
  .option("--at <seconds>", "where to pause", "0")
  .option("--scene <n>", "the scene to select (default: the one on show)")
  .option("--tap <text>", "select the first tap whose track name holds this (default: the first keyed one)")
  .option("--frame", "zoom the timeline to the scene")
  .option("--curves", "show the curve editor")
  .option("--editor-port <port>", "connect to a Rocket editor on this port")
  .option("--measure", "show the time of each layer")
  .parse();
const [demo = "", out = ""] = program.args;
const options = program.opts<Options>();
const [width = 1440, height = 900] = options.size.split("x").map(Number);
const temporary = mkdtempSync(join(tmpdir(), "tapline-"));
const browser = await launchBrowser();
let running: ChildProcess | undefined;
try {
  running = editCopy(demo, temporary, options.editorPort);
  const url = await addressOf(running);
  const page = await browser.newPage({ viewport: { width, height }, deviceScaleFactor: Number(options.scale) });
  page.setDefaultTimeout(300_000);
  await pose(page, url, options);
  await page.screenshot({ path: out });
} finally {
  await browser.close();
  if (running?.kill()) await once(running, "close");
  rmSync(temporary, { recursive: true, force: true });
}
