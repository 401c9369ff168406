import type { Browser } from "playwright-core";
import { findProgram } from "./find-program.ts";

export const executablePath =
  process.env.TAPLINE_CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(findProgram).find(Boolean);

/** Headless Chromium that makes no requests of its own. */
export async function launchBrowser(extraArgs: string[] = []): Promise<Browser> {
  const playwright = await import("playwright-core");
  const quiet = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
  return playwright.chromium.launch({ executablePath, args: [...quiet, "--no-first-run", ...extraArgs] });
}
