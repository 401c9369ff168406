// How smoothly the web client drags keys with 5,000 of them in view, against the same drag with 50.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Page } from "playwright-core";
import { launchBrowser } from "../test/support/launch-browser.ts";
import { writeFiles } from "../test/support/write-files.ts";
import { TAPLINE } from "./support/frame-rate.ts";
import { scratchFolder } from "./support/scratch-folder.ts";
import { header, median, row } from "./support/statistics.ts";

const MOVES = Number(process.argv[2] ?? 180);
const LANES = 10;
const ROWS = 2000;

/** Ten layers, each with one keyed tap. Every curve is used, and the first key of each is at row 0. */
function demoWith(keys: number): string {
  const perLane = keys / LANES;
  const tracks = Array.from({ length: LANES }, (_, lane) => {
    const lines = Array.from({ length: perLane }, (_, index) => {
      const value = (1 + Math.sin(index / 3 + lane) / 2).toFixed(3);
      return `<key row="${(index * ROWS) / perLane}" value="${value}" interpolation="${index % 4}"/>`;
    });
    return `<track name="/scenes/[0]/compose:layers/[${lane}]/plasma/scale">${lines.join("")}</track>`;
  });
  const end = `<key row="0" value="0" interpolation="0"/><key row="${ROWS}" value="99999" interpolation="0"/>`;
  return writeFiles(scratchFolder(), {
    "demo.yaml": `base: keys.rocket\nscenes:\n  0: compose(layers=[${Array(LANES).fill("plasma").join(", ")}])\n`,
    "keys.rocket": `<sync><tracks><track name="/scene">${end}</track>${tracks.join("")}</tracks></sync>`,
  });
}

interface Drag {
  /** The milliseconds from each move of the mouse to the next. The browser takes one a frame at best. */
  readonly moves: readonly number[];
  /** The processor's milliseconds for a move, in the page's main thread. */
  readonly work: number;
}

async function drag(page: Page, [x, y]: readonly [number, number]): Promise<Drag> {
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable", { timeDomain: "threadTicks" });
  const worked = async (): Promise<number> =>
    1000 * ((await tools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ThreadTime")?.value ?? 0);
  await page.mouse.move(x, y);
  await page.mouse.down();
  const before = await worked();
  const moves: number[] = [];
  for (let move = 1; move <= MOVES; move++) {
    const start = performance.now();
    // Far enough for every move to reach another beat.
    await page.mouse.move(x + 8 * (1 + (move % 30)), y);
    moves.push(performance.now() - start);
  }
  const work = ((await worked()) - before) / MOVES;
  if ((await page.locator(".readout").count()) === 0) throw new Error("the mouse missed the key");
  await page.keyboard.press("Escape");
  await page.mouse.up();
  await tools.detach();
  return { moves, work };
}

async function measure(page: Page, keys: number): Promise<Map<string, Drag>> {
  const settings = ["connect=off", "listen=on", "listen_port=0", "web_port=0"].map((entry) => `--set=${entry}`);
  const words = ["edit", demoWith(keys), "--video=mem,size=160x90,fps=30", "--audio=mem", "--threads=1", ...settings];
  const demo = spawn(process.execPath, [TAPLINE, ...words], { stdio: ["ignore", "ignore", "pipe"] });
  try {
    for await (const line of createInterface({ input: demo.stderr })) {
      const address = /Edit the scenes at (\S+)/.exec(line)?.[1];
      if (!address) continue;
      await fetch(`${address}api`, { method: "POST", body: '{"type":"pause"}' });
      await page.goto(address);
      break;
    }
    await page
      .locator(".lane")
      .nth(LANES - 1)
      .waitFor();
    const { x = 0, y = 0, height = 0 } = (await page.locator("#keys").boundingBox()) ?? {};
    const results = new Map([["One key", await drag(page, [x + 10, y + 12])]]);
    await page.keyboard.press("Control+a");
    await page.getByText(`${keys} keys`).waitFor();
    results.set("All keys", await drag(page, [x + 10, y + 12]));
    await page.keyboard.press("c");
    // The curves' scale is not known here, so the first key is found by the pointer's shape.
    let top = y;
    for (; top < y + height; top += 5) {
      await page.mouse.move(x + 10, top);
      if ((await page.locator("#keys").evaluate((canvas) => canvas.style.cursor)) === "pointer") break;
    }
    return results.set("All keys, as curves", await drag(page, [x + 10, top]));
  } finally {
    if (demo.kill("SIGKILL")) await once(demo, "close");
  }
}

const browser = await launchBrowser();
try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  page.setDefaultTimeout(120_000);
  const [few, many] = [await measure(page, 50), await measure(page, 5000)];
  console.log(
    header("Dragged", "Keys in view", "ms a move: median", "95th percentile", "ms of work a move", "Against 50"),
  );
  for (const [name, base] of few) {
    for (const [keys, { moves, work } = base] of [
      [50, base],
      [5000, many.get(name)],
    ] as const) {
      const slow = moves.toSorted((a, b) => a - b)[Math.floor(moves.length * 0.95)] ?? 0;
      const figures = [median(moves), slow, work, median(moves) / median(base.moves)];
      console.log(row(name, keys, ...figures.map((figure) => figure.toFixed(1))));
    }
  }
} finally {
  await browser.close();
}
