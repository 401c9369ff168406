import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readTracks } from "../../rocket/read-tracks.ts";
import type { KeyType } from "../../rocket/track.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { FakeEditor, tableOf } from "../support/fake-editor.ts";
import { describeWith, program } from "../support/requirements.ts";
import { TaplineProcess, tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const page = readFileSync(packagePath("docs", "tutorial.md"), "utf8");
const HEADLESS = ["--video=mem,size=64x36,fps=30", "--audio=mem"];

/** The words of each command in a numbered step, without the `tapline`. */
function commandsOf(step: number): string[][] {
  const [, block] = /```sh\n([^`]*)```/.exec(page.split(/^## /m)[step]!)!;
  const lines = block!.trim().split("\n");
  return lines.map((line) => [...line.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word).slice(1));
}

describeWith([program("ffmpeg"), program("ffprobe")], "the tutorial", () => {
  it("leads from init to a video", async () => {
    const cwd = temporaryFolder();
    const run = async (words: string[], ...more: string[]) => {
      const { status, stdout, stderr } = await tapline([...words, ...more], { cwd });
      expect(status, stderr).toBe(0);
      return stdout;
    };
    const [init, play] = commandsOf(1);
    await run(init!);
    await run(play!, ...HEADLESS, "--set=bpm=4000");

    const document = await readTracks(join(cwd, "my-demo", "demo.rocket"));
    const editor = await FakeEditor.start({ keys: tableOf(document!.tracks) });
    const ports = [`--set=port=${editor.port}`, "--set=web_port=0", "--set=listen_port=0"];
    const editing = new TaplineProcess([...commandsOf(2)[0]!, ...HEADLESS, ...ports], { cwd });
    const [, webPort] = await editing.waitFor(/scenes at http:\S+:(\d+)/);
    await editor.waitForRequests("/scenes/sunrise/horizon:rise");
    for (const [, ...rest] of commandsOf(3)) await run(["scenes", `--port=${webPort}`, ...rest]);

    const keys = [...page.matchAll(/^\| `(\/\S+)` \| (\d+) \| (\S+) \| (\w+) \|$/gm)];
    await editor.waitForRequests(...keys.map(([, name]) => name!));
    for (const [, name, row, value, type] of keys) {
      editor.setKey(name!, Number(row), Number(value), ["step", "linear", "smooth", "ramp"].indexOf(type!) as KeyType);
    }
    editor.export();
    await editing.waitFor(/Exported/);
    await editing.stop();

    const [prune, check, render] = commandsOf(5);
    await run(prune!);
    expect(await run(check!)).toMatch(/288-320 .* 5 mixer "melt"\n.* 4 julia "fractal"\n[\s\S]*No problems/);
    await run(render!, "--size=64x36", "--fps=2");
    const probe = ["-v", "error", "-show_entries", "stream=nb_frames", "-of", "csv=p=0", join(cwd, "my-demo.mp4")];
    expect(execFileSync("ffprobe", probe, { encoding: "utf8" }).trim()).toBe("56");
  });
});
