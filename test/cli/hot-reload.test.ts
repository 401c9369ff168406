import { existsSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { openForEditing } from "../../src/cli/edit.ts";
import { fillKernel, flat, KERNEL_MODULE } from "../authors/samples.ts";
import { save as saveTracks } from "../rocket/helpers.ts";
import { folderWith } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { FakeEditor, type KeyTable, tableOf, tracksOf } from "../support/fake-editor.ts";
import { pixelAt } from "../support/rig.ts";
import { TaplineProcess } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { writeFiles } from "../support/write-files.ts";

const DEMO = "modules: [fx]\nscenes:\n  0: mine\n  1: plasma\n";
const GREEN = "/scenes/[0]/mine:green";

/** An editing session in this process, paused at 2 s, so that every new frame is a reload's doing. */
async function edit(files: Record<string, string | Buffer> = {}, set = ["connect=off"], folder = temporaryFolder()) {
  writeFiles(folder, { "demo.yaml": DEMO, "fx/mine.ts": flat("mine", 10), ...files });
  const said: string[] = [];
  const spy = vi.spyOn(console, "error").mockImplementation((message) => said.push(message));
  const options = { video: "mem,size=320x180,fps=100", audio: "mem", threads: 1, set: ["listen=off", ...set] };
  const live = await openForEditing(folder, options);
  const session = live.session!;
  const seen = { top: [] as number[], bottom: [] as number[] };
  session.player.drawn.subscribe(({ picture: { pixels } }) => {
    seen.top = pixelAt(pixels, 320, 160, 20);
    seen.bottom = pixelAt(pixels, 320, 12, 168);
  });
  const running = live.run();
  onTestFinished(async () => {
    session.player.stop();
    await running;
    spy.mockRestore();
  });
  await eventually(() => expect(seen.top).toHaveLength(3));
  session.player.clock.setPaused(true);
  session.player.seek(2);
  return {
    ...{ folder, session, seen, table: session, sequencer: session.sequencer },
    save: (changed: Record<string, string | Buffer>) => writeFiles(folder, changed),
    shows: (...color: number[]) => eventually(() => expect(seen.top).toEqual(color)),
    says: (pattern: RegExp) => eventually(() => expect(said.join("\n")).toMatch(pattern)),
  };
}

test("a saved module redraws the paused frame, and a broken one leaves the last good version", async () => {
  const { folder, session, sequencer, table, seen, save, shows, says } = await edit();
  const untouched = sequencer.scenes.get(1);
  for (const red of [20, 30, 40]) {
    writeFileSync(join(folder, "fx", "saving"), flat("mine", red));
    renameSync(join(folder, "fx", "saving"), join(folder, "fx", "mine.ts"));
    await shows(red, 0, 0);
  }
  save({ "fx/mine.ts": flat("mine", 50, "let = ;") });
  await says(/mine\.ts:4: /);
  expect(table.problem).toMatch(/mine\.ts:4: /);
  await eventually(() => expect(seen.bottom).not.toEqual([40, 0, 0]));
  save({ "demo.yaml": DEMO.replace("0: mine", "0: mine(green=1)") });
  await shows(40, 255, 0);
  save({ "fx/mine.ts": flat("mine", 60) });
  await eventually(() => expect([table.problem, seen.bottom]).toEqual([undefined, [60, 255, 0]]));
  expect(sequencer.scenes.get(1)).toBe(untouched);
  expect(session.player.clock.now()).toBe(2);
});

test("new and deleted modules, new folders, helpers outside them and kernels are followed", async () => {
  const { folder, table, save, shows } = await edit({ "lib/level.ts": "export const level = 5;" });
  save({ "demo.yaml": "modules: [fx, more]\nscenes: other\n" });
  await eventually(() => expect(table.problem).toMatch(/more: there is no such folder/));
  save({ "more/other.ts": flat("other", "level", "", 'import { level } from "../lib/level.ts";') });
  await shows(5, 0, 0);
  save({ "lib/level.ts": "export const level = 6;" });
  await shows(6, 0, 0);
  rmSync(join(folder, "more", "other.ts"));
  await eventually(() => expect(table.problem).toMatch(/demo.yaml:2: .*unknown module "other"/));
  save({
    "demo.yaml": "modules: [fx]\nscenes: simd\n",
    "fx/simd/index.ts": KERNEL_MODULE,
    "fx/simd/kernel.as.ts": fillKernel("RED", "import { RED } from './red.as';"),
    "fx/simd/red.as.ts": "export const RED = 70;",
  });
  await shows(70, 0, 0);
  await eventually(() => expect(existsSync(join(folder, "fx", "simd", "kernel.gen.ts"))).toBe(true));
  save({ "fx/simd/red.as.ts": "export const RED = 80;" });
  await shows(80, 0, 0);
});

test("the demo file's settings apply, also through a link, and a client's edit is not undone by its echo", async () => {
  const folder = folderWith({ "elsewhere/real.yaml": "" });
  symlinkSync(join(folder, "elsewhere", "real.yaml"), join(folder, "demo.yaml"));
  const { sequencer, table, save, shows, says } = await edit({}, undefined, folder);
  table.edit([{ type: "set", slot: 0, settings: "mine(green=1)" }]);
  const edited = sequencer.scenes.get(0);
  save({ "demo.yaml": `bpm: 90\nweb_port: 1\n${readFileSync(join(folder, "demo.yaml"))}` });
  await says(/Restart tapline for the new web_port/);
  expect([sequencer.tempo.bpm, table.can("undo")]).toEqual([90, true]);
  expect(sequencer.scenes.get(0)).toBe(edited);
  save({ "demo.yaml": `${DEMO}  2: [`, "fx/mine.ts": flat("mine", 20) });
  await shows(20, 255, 0);
  await eventually(() => expect(table.problem).toMatch(/demo.yaml:5: /));
  const seed = sequencer.scenes.get(1)?.seed;
  save({ "demo.yaml": `seed: 0x2\n${DEMO}` });
  await shows(20, 0, 0);
  expect(sequencer.scenes.get(1)?.seed).not.toBe(seed);
});

test("an image is reloaded, unless it is broken", async () => {
  const svg = (fill: string) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8" fill="${fill}"/></svg>`;
  const { table, seen, save, shows } = await edit({
    "demo.yaml": "scenes: image(file=art/a.svg, fit=cover)",
    "art/a.svg": svg("red"),
  });
  await shows(255, 0, 0);
  save({ "art/a.svg": "half a file" });
  await eventually(() => expect(table.problem).toMatch(/a\.svg/));
  await eventually(() => expect(seen.bottom).not.toEqual([255, 0, 0]));
  await shows(255, 0, 0);
  save({ "art/a.svg": svg("blue") });
  await shows(0, 0, 255);
});

test("the music is added and replaced, and the playhead stays", async () => {
  const wav = (seconds: number) => {
    const header = Buffer.from(
      "524946460000000057415645666d74201000000001000100401f0000803e0000020010006461746100000000",
      "hex",
    );
    header.writeUInt32LE(36 + 16_000 * seconds, 4);
    header.writeUInt32LE(16_000 * seconds, 40);
    return Buffer.concat([header, Buffer.alloc(16_000 * seconds)]);
  };
  const { session, table, save } = await edit({ "song.wav": wav(3) });
  save({ "demo.yaml": `music: song.wav\n${DEMO}` });
  await eventually(() => expect(session.player.music.playing).toBeDefined());
  const first = session.player.music.playing;
  save({ "song.wav": "not music" });
  await eventually(() => expect(table.problem).toMatch(/song\.wav/));
  expect(session.player.music.playing).toBe(first);
  save({ "song.wav": wav(4) });
  await eventually(() => expect([session.player.music.playing === first, table.problem]).toEqual([false, undefined]));
  expect([session.player.clock.now(), session.player.clock.paused]).toEqual([2, true]);
});

test("track files are followed from their first appearance, and so is a new base", async () => {
  const { folder, table, save, shows } = await edit({ "demo.yaml": `base: sync/a\n${DEMO}`, "sync/keep": "" });
  await saveTracks(join(folder, "sync", "a"), { [GREEN]: [[0, 1]] });
  await shows(10, 255, 0);
  await saveTracks(join(folder, "b.rocket"), { [GREEN]: [[0, 0.2]] });
  save({ "demo.yaml": `base: b.rocket\n${DEMO}` });
  await shows(10, 51, 0);
  save({ "b.rocket": "not a document" });
  await eventually(() => expect(table.problem).toMatch(/b\.rocket/));
  await shows(10, 51, 0);
  await saveTracks(join(folder, "b.rocket"), { [GREEN]: [[0, 0.4]] });
  await shows(10, 102, 0);
});

test("track files wait while an editor is connected, and never replace its unexported keys", async () => {
  const SCALE = "/scenes/[1]/plasma:scale";
  const keys: KeyTable = { [GREEN]: [[0, 0]], [SCALE]: [[0, 1]] };
  const folder = temporaryFolder();
  await saveTracks(join(folder, "rkt"), keys);
  const editor = await FakeEditor.start({ keys });
  const { sequencer, save, shows, says } = await edit({}, [`port=${editor.port}`], folder);
  await editor.waitForRequests(GREEN, SCALE);
  editor.setKey(GREEN, 0, 1);
  await shows(10, 255, 0);
  await saveTracks(join(folder, "rkt"), { [GREEN]: [[0, 0.5]], [SCALE]: [[0, 3]] });
  save({ "fx/mine.ts": flat("mine", 20) });
  await shows(20, 255, 0);
  expect(sequencer.tracks.get(SCALE).valueAt(0)).toBe(1);
  await editor.close();
  await says(/Not reloading \S+green: the editor left keys/);
  expect(tableOf(sequencer.tracks)).toMatchObject(tableOf(tracksOf({ [GREEN]: [[0, 1]], [SCALE]: [[0, 3]] })));
});

test("tapline edit connects whatever the file says, asks for new taps, follows a new port and ends cleanly", async () => {
  const [first, second] = [await FakeEditor.start(), await FakeEditor.start()];
  const demo = (port: number) => `connect: off\nlisten: off\nport: ${port}\n${DEMO}`;
  const folder = folderWith({ "demo.yaml": demo(first.port), "fx/mine.ts": flat("mine", 1) });
  const process = new TaplineProcess(["edit", folder, "--video=mem,size=32x18,fps=30", "--audio=mem"]);
  await first.waitForRequests(GREEN);
  writeFiles(folder, { "fx/mine.ts": flat("mine", 1).replaceAll("green", "lime") });
  await first.waitForRequests("/scenes/[0]/mine:lime");
  writeFiles(folder, { "demo.yaml": demo(second.port) });
  await second.waitForRequests("/scenes/[0]/mine:lime");
  await eventually(() => expect(first.connected).toBe(false));
  expect((await process.stop()).status).toBe(0);
});
