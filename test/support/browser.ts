import type { Browser, Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { executablePath } from "./launch-browser.ts";
import type { Requirement } from "./requirements.ts";

export const chromium: Requirement = { name: "chromium", met: executablePath !== undefined };

export interface WatchedPage {
  page: Page;
  /** Uncaught exceptions. */
  errors: string[];
  /** The address of every request. */
  requests: string[];
}

/** A blank page that is closed when the running test ends. */
export async function openPage(browser: Browser, viewport = { width: 640, height: 360 }): Promise<WatchedPage> {
  const page = await browser.newPage({ viewport });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  const watched: WatchedPage = { page, errors: [], requests: [] };
  page.on("pageerror", (error) => watched.errors.push(error.message));
  page.on("request", (request) => watched.requests.push(request.url()));
  return watched;
}

/** The colour of a canvas at a point given as shares of its width and height. */
export function canvasColor(page: Page, x = 0.5, y = 0.5, selector = "canvas"): Promise<number[]> {
  return page.locator(selector).evaluate(
    (canvas: HTMLCanvasElement, [x, y]) => {
      const { data } = canvas.getContext("2d")!.getImageData(x! * canvas.width, y! * canvas.height, 1, 1);
      return [...data.subarray(0, 3)];
    },
    [x, y],
  );
}
