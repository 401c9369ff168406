import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { readTracks } from "../../rocket/read-tracks.ts";
import type { KeyType } from "../../rocket/track.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { attach } from "../scenes/running-demo.ts";
import { restAtStart, savedKeys, TimelinePage } from "../scenes/timeline-page.ts";
import { chromium, openPage } from "../support/browser.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor, tableOf } from "../support/fake-editor.ts";
import { launchBrowser } from "../support/launch-browser.ts";
import { describeWith, program } from "../support/requirements.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const page = readFileSync(packagePath("docs", "tutorial.md"), "utf8");
const HEADLESS = ["--video=mem,size=64x36,fps=30", "--audio=mem"];
const PORTS = ["--set=listen=on", "--set=web_port=0", "--set=listen_port=0"];
const ZOOM = "/scenes/fractal/julia:zoom";

/** The words of each command in a numbered step, without the `tapline`. */
function commandsOf(step: number): string[][] {
  const [, block] = /```sh\n([^`]*)```/.exec(page.split(/^## /m)[step]!)!;
  const lines = block!.trim().split("\n");
  return lines.map((line) => [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word).slice(1));
}

/** Steps 2 to 4. */
async function followInThePage(browser: Browser, url: string, base: string): Promise<void> {
  const ui = new TimelinePage((await openPage(browser, { width: 1280, height: 720 })).page);
  const holds = (track: string, keys: RegExp) =>
    eventually(async () => expect(await savedKeys(base, track)).toMatch(keys));
  await restAtStart(url);
  await ui.page.goto(url);
  await ui.hasLanes("speed", "rise");
  await ui.click(ui.band("ruler", 64));
  await ui.drag(ui.along(ui.tap("Override rise"), 0.5), ui.along(ui.tap("Override rise"), 1));
  await ui.tap("Key rise").click();
  await holds("/scenes/sunrise/horizon:rise", / 64:1~ /);

  await ui.press("n");
  await ui.page.keyboard.type(`${/Press N, type `(.*?)`/.exec(page)![1]}\n`);
  const added = ui.page.locator(".scene", { hasText: "fractal" }).filter({ hasText: "Pinned" });
  await ui.dragScene(Number(await added.getAttribute("data-slot")), 336);
  await ui.page.getByText("is pinned").waitFor({ state: "detached" });
  await ui.click(ui.band("clips", 304));
  await ui.press("Delete");
  await ui.click(ui.band("clips", 320), { clickCount: 2 });
  await ui.page.getByRole("radio", { name: "dissolve" }).click();
  await ui.page.getByRole("button", { name: "Add transition" }).click();
  await ui.page.locator("dialog").waitFor({ state: "hidden" });

  await ui.click(ui.band("clips", 400));
  await ui.named("Auto-key").click();
  for (const [row, zoom] of [
    [320, "1"],
    [448, "6"],
  ] as const) {
    await ui.click(ui.band("ruler", row));
    await ui.tap("Value of zoom").click();
    await ui.page.keyboard.type(`${zoom}\n`);
  }
  await holds(ZOOM, /^320:1\/ 448:6\/$/);
}

describeWith([chromium, program("ffmpeg"), program("ffprobe")], "the tutorial", () => {
  it("leads from init to a video in the page, and on to a Rocket editor", { timeout: 300_000 }, async () => {
    const cwd = temporaryFolder();
    const run = async (words: string[], ...more: string[]) => {
      const { status, stdout, stderr } = await tapline([...words, ...more], { cwd });
      expect(status, stderr).toBe(0);
      return stdout;
    };
    const edit = (words: string[], ...more: string[]) =>
      attach(new TaplineProcess([...words, ...HEADLESS, ...PORTS, ...more], { cwd }));
    await run(commandsOf(1)[0]!);
    await run(["play", "my-demo"], ...HEADLESS, "--set=bpm=4000");

    const editing = await edit(commandsOf(1)[1]!, "--set=connect=off");
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    await followInThePage(browser, editing.url, join(cwd, "my-demo", "tracks", "demo"));
    await editing.process.stop();

    const [check, render] = commandsOf(5);
    expect(await run(check!)).toMatch(
      /320-352 .* mixer\n.* julia "fractal"\n[\s\S]*scene 3 is never shown[\s\S]*0 errors/,
    );
    await run(render!, "--size=64x36", "--fps=2");
    const probe = ["-v", "error", "-show_entries", "stream=nb_frames", "-of", "csv=p=0", join(cwd, "my-demo.mp4")];
    expect(execFileSync("ffprobe", probe, { encoding: "utf8" }).trim()).toBe("56");

    const document = await readTracks(join(cwd, "my-demo", "demo.rocket"));
    const editor = await FakeEditor.start({ keys: tableOf(document!.tracks) });
    const { process } = await edit(commandsOf(6)[0]!, `--set=port=${editor.port}`);
    const keys = [...page.matchAll(/^\| `(\/\S+)` \| (\d+) \| (\S+) \| (\w+) \|$/gm)];
    await editor.waitForRequests(...keys.map(([, name]) => name!));
    for (const [, name, row, value, type] of keys) {
      editor.setKey(name!, Number(row), Number(value), ["step", "linear", "smooth", "ramp"].indexOf(type!) as KeyType);
    }
    editor.export();
    await process.waitFor(/Exported/);
    await process.stop();
    expect(await savedKeys(join(cwd, "my-demo", "tracks", "demo"), ZOOM)).toBe("320:1/ 400:2^ 448:6/");
  });
});
