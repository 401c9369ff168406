import { join } from "node:path";
import type { Browser, Locator, Page } from "playwright-core";
import { expect } from "vitest";
import { readTracks } from "../../rocket/read-tracks.ts";
import { openPage } from "../support/browser.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { startDemo } from "./running-demo.ts";

export type Place = readonly [x: number, y: number];

/** At 120 bpm and 8 rows a beat. */
const ROWS_A_SECOND = 16;
/** The middle of each band of the arrangement. */
const BANDS = { ruler: 10, marks: 26, clips: 47, handles: 69, music: 84 };

/** Runs in the page. It counts the requests that have no reply yet, and keeps them back while there is a `delayed` list. */
function watchRequests(): void {
  const requests = { unanswered: 0, delayed: undefined as (() => void)[] | undefined };
  Object.assign(window, { requests });
  window.WebSocket = class extends WebSocket {
    constructor(url: string) {
      super(url);
      this.addEventListener("message", ({ data }) => {
        if (typeof data === "string" && data.startsWith('{"type":"reply"')) requests.unanswered--;
      });
      this.addEventListener("close", () => {
        if (url.endsWith("/socket")) requests.unanswered = 0;
      });
    }

    override send(data: string): void {
      if (typeof data === "string") requests.unanswered++;
      if (requests.delayed) requests.delayed.push(() => super.send(data));
      else super.send(data);
    }
  };
}

/** The web client as an author handles it: by the places of rows on the screen. The view must fit the whole demo. */
export class TimelinePage {
  constructor(readonly page: Page) {}

  named(name: string, within: Page | Locator = this.page): Locator {
    return within.getByLabel(name, { exact: true });
  }

  /** A control in the list of taps. The form and the lanes have key buttons of the same names. */
  tap(name: string): Locator {
    return this.named(name, this.page.locator(".taps"));
  }

  /** Waits until the page shows the effect of all that it has asked, so that the next step does not race with that. */
  async settled(): Promise<void> {
    const isSettled = "!window.requests?.unanswered || !!window.requests.delayed";
    await eventually(async () => expect(await this.page.evaluate(isSettled)).toBe(true));
  }

  /** Does something faster than tapline can answer. */
  async beforeAnyAnswer(work: () => Promise<unknown>): Promise<void> {
    await this.settled();
    await this.page.evaluate("requests.delayed = []");
    await work();
    await this.page.evaluate(
      "{ const sends = requests.delayed; requests.delayed = undefined; sends.forEach((it) => it()); }",
    );
  }

  private async at(canvas: string, row: number, y: (height: number) => number): Promise<Place> {
    await this.settled();
    const { x, y: top, width, height } = (await this.page.locator(canvas).boundingBox())!;
    const seconds = 1.08 * Number(await this.named("Playhead").getAttribute("aria-valuemax"));
    return [x + 10 + (row / ROWS_A_SECOND / seconds) * (width - 10), top + y(height)];
  }

  band(name: keyof typeof BANDS, row: number): Promise<Place> {
    return this.at("#clips", row, () => BANDS[name]);
  }

  lane(index: number, row: number): Promise<Place> {
    return this.at("#keys", row, () => 24 * index + 12);
  }

  /** In the curve editor. `share` goes from 0 at the bottom of the slider's range to 1 at its top. */
  curve(row: number, share: number): Promise<Place> {
    return this.at("#keys", row, (height) => height - 16 - share * (height - 32));
  }

  /** A place on a slider, from 0 to 1. */
  async along(slider: Locator, share: number): Promise<Place> {
    await slider.scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await slider.boundingBox())!;
    return [x + 5 + share * (width - 10), y + height / 2];
  }

  async click(place: Promise<Place>, options?: Parameters<Page["mouse"]["click"]>[2]): Promise<void> {
    await this.page.mouse.click(...(await place), options);
  }

  /** `meanwhile` runs before the button is let go. */
  async drag(from: Promise<Place>, to: Promise<Place>, meanwhile?: () => Promise<unknown>): Promise<void> {
    const [start, end] = [await from, await to];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 3 });
    await meanwhile?.();
    await this.page.mouse.up();
  }

  async holding(key: string, work: () => Promise<void>): Promise<void> {
    await this.page.keyboard.down(key);
    await work();
    await this.page.keyboard.up(key);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.settled();
      await this.page.keyboard.press(key);
    }
  }

  async dragScene(slot: number, row: number): Promise<void> {
    const card = this.page.locator(`.scene[data-slot="${slot}"]`);
    await card.scrollIntoViewIfNeeded();
    const { x, y } = (await card.boundingBox())!;
    await this.drag(Promise.resolve([x + 20, y + 20]), this.band("clips", row));
  }

  async isAtRow(row: number): Promise<void> {
    await eventually(async () => expect(await this.page.textContent("#row")).toBe(String(row)));
  }

  async hasLanes(...names: string[]): Promise<void> {
    const shown = this.page.locator(".lane-name > :last-child");
    await eventually(async () => expect(await shown.allTextContents()).toEqual(names));
  }
}

/** A track's keys on the disk, as `row:value` with `/` for linear, `~` for smooth and `^` for a ramp. */
export async function savedKeys(source: string, track: string): Promise<string> {
  const keys = (await readTracks(source))?.tracks.find(track)?.keys() ?? [];
  return keys.map(({ row, value, type }) => `${row}:${Number(value.toFixed(3))}${["", "/", "~", "^"][type]}`).join(" ");
}

interface TimelineOptions {
  readonly header?: string;
  readonly files?: Record<string, string | Uint8Array>;
  readonly settings?: Record<string, unknown>;
  /** Runs in the page before its own script. */
  readonly before?: () => void;
}

/** A running demo with these scenes and keys, and a page on it that is paused at row 0. */
export async function openTimeline(
  browser: Browser,
  scenes: string[],
  keys: Record<string, number[][]>,
  { header = "", files, settings, before }: TimelineOptions = {},
) {
  const slots = scenes.map((scene, slot) => `  ${slot}: ${JSON.stringify(scene)}\n`).join("");
  const yaml = `format: 1\nbpm: 120\nrpb: 8\nbase: keys.rocket\n${header}\nscenes:\n${slots}`;
  const folder = folderWith({ "demo.yaml": yaml, "keys.rocket": rocketDocument(keys), ...files });
  const demo = await startDemo(join(folder, "demo.yaml"), settings);
  const { page, errors } = await openPage(browser, { width: 1280, height: 720 });
  await page.addInitScript(watchRequests);
  if (before) await page.addInitScript(before);
  await restAtStart(demo.url);
  await page.goto(demo.url);
  await page.locator(".tap").first().waitFor();
  const source = join(folder, "keys.rocket");
  const ui = new TimelinePage(page);
  const holds = async (track: string, expected: string | RegExp) => {
    await eventually(async () => {
      const saved = expect(await savedKeys(source, track));
      return typeof expected === "string" ? saved.toBe(expected) : saved.toMatch(expected);
    }, 30);
    await ui.settled();
  };
  await ui.settled();
  return { ...demo, page, errors, source, holds, ui };
}

export async function restAtStart(url: string): Promise<void> {
  for (const request of [{ type: "pause" }, { type: "seek", seconds: 0 }]) {
    await fetch(`${url}api`, { method: "POST", body: JSON.stringify(request) });
  }
}
