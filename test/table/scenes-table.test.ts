import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { defineModule, param } from "../../src/index.ts";
import { readDemoFile } from "../../src/rkt/demo/demo-file.ts";
import { type DemoProduction, loadDemo, loadModule, produceDemo } from "../../src/session/production.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { InputError } from "../../src/support/errors.ts";
import { save as saveTracks } from "../rocket/helpers.ts";
import { folderWith } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import type { KeyTable } from "../support/fake-editor.ts";
import { sharedRenderer } from "../support/rig.ts";
import { listed, openTable } from "./open-table.ts";

vi.mock("node:fs", async (original) => {
  const real = await original<typeof fs>();
  return { ...real, fsyncSync: vi.fn(real.fsyncSync) };
});

const SOURCE = "# mine\nbpm: 100\nscenes:\n  0: plasma(label=intro) # first\n  # the rings\n  1: moire\n  2: blank\n";
const photo = defineModule({ name: "photo", description: "", params: { file: param.file("") }, draw() {} });

async function open(source = SOURCE, keys: KeyTable = {}, set?: string[]) {
  const folder = join(folderWith({ "demo/demo.yaml": source, "secret.png": "" }), "demo");
  const path = join(folder, "demo.yaml");
  const production = produceDemo(readDemoFile(path), createCatalog([...builtinModules, photo]), { set }, []);
  await saveTracks(join(folder, "rkt"), keys);
  const opened = await openTable(production, await sharedRenderer());
  onTestFinished(() => opened.table.close());
  const read = () => fs.readFileSync(path, "utf8");
  return { ...opened, folder, path, read, save: (text: string) => fs.writeFileSync(path, text) };
}

test("an edit is in the file and on the stage when it returns, and leaves other scenes running", async () => {
  const { table, sequencer, read } = await open();
  const intro = sequencer.scenes.get(0);
  const heard = vi.fn(() => read());
  table.changed.subscribe(heard);
  expect(table.add("mixer(a_module=ref(scene=intro), b_module=ref(scene=1))").slot).toBe(3);
  expect(heard).toHaveReturnedWith(`${SOURCE}  3: mixer(a_module=ref(scene=intro), b_module=ref(scene=1))\n`);
  table.replace(1, "moire,rings=7");
  table.remove(2);
  expect(Object.keys(listed(table))).toEqual(["0", "1", "3"]);
  expect(sequencer.findScene("1")?.setup.settings.rings).toBe(7);
  expect(sequencer.scenes.get(0)).toBe(intro);
  expect(heard).toHaveBeenCalledTimes(3);
});

test("a bad edit changes nothing", async () => {
  const { table, read } = await open();
  const before = table.scenes;
  expect(() => table.add("moire(rngs=3)")).toThrow(/Did you mean "rings"/);
  for (const edit of [
    () => table.add(""),
    () => table.replace(1, "moire(label=intro)"),
    () => table.replace(99999, "moire"),
    () => table.replace(0.5, "moire"),
    () => table.remove(7),
    () => table.duplicate(7),
    () => table.randomize(0, -1),
    () => table.pin(7),
    () => table.undo(),
    () => table.saveAs("other.yaml"),
  ]) {
    expect(edit).toThrow(InputError);
  }
  vi.mocked(fs.fsyncSync).mockImplementationOnce(() => {
    throw new Error("ENOSPC: no space left on device");
  });
  expect(() => table.remove(0)).toThrow(/cannot write .*ENOSPC/);
  expect([read(), table.can("undo"), listed(table)]).toEqual([SOURCE, false, listed({ scenes: before })]);
});

test("undo brings the file back byte for byte, and redo repeats", async () => {
  const { table, read } = await open();
  table.remove(0);
  table.randomize(1, 5);
  table.duplicate(1);
  const edited = read();
  while (table.can("undo")) table.undo();
  expect(read()).toBe(SOURCE);
  while (table.can("redo")) table.redo();
  expect(read()).toBe(edited);
  table.undo();
  table.add("blank");
  expect(table.can("redo")).toBe(false);
});

test("an outside edit that nothing has seen yet survives edits and undo", async () => {
  const { table, read, save } = await open();
  table.replace(2, "plasma");
  save(read().replace("1: moire", "1: moire(rings=3)").replace("bpm: 100", "bpm: 140 # theirs"));
  expect(() => table.replace(1, "blank")).toThrow(/scene 1 was changed/);
  expect(listed(table)[1]).toBe("moire(rings=3)");
  table.undo();
  expect(read()).toBe(SOURCE.replace("1: moire", "1: moire(rings=3)").replace("bpm: 100", "bpm: 140 # theirs"));
  table.redo();
  save(`${read().replace("2: plasma", "2: moire")}  3: blank\n`);
  const theirs = read();
  expect(() => table.undo()).toThrow(/scene 2 was changed/);
  expect([read(), table.can("undo")]).toEqual([theirs, false]);
  expect(table.add("plasma").slot).toBe(4);
});

test.each(["scenes:\n  0: [", "scenes:\n  0: plsma\n", "bpm: fast\n", ""])(
  "the broken file %j is left alone",
  async (text) => {
    const { table, read, save } = await open();
    table.add("blank");
    save(text);
    expect(() => table.add("moire")).toThrow(/demo.yaml:\d/);
    expect(() => table.undo()).toThrow(InputError);
    expect([read(), table.scenes.size]).toEqual([text, 4]);
  },
);

test("an edit names the keyed tracks that it orphans", async () => {
  const keys: KeyTable = { "/scenes/[1]/moire:n_rings": [[0, 5]], "/scenes/intro/plasma:scale": [[0, 2]] };
  const { table } = await open(SOURCE, keys);
  expect(table.replace(1, "moire(centers=3)").orphanedTracks).toEqual([]);
  expect(table.replace(0, "blinds(label=start)").orphanedTracks).toEqual(["/scenes/intro/plasma:scale"]);
  expect(table.remove(1).orphanedTracks).toEqual(["/scenes/[1]/moire:n_rings"]);
});

test("add fills a slot keyed ahead, but not one whose scene was removed or whose tracks have keys", async () => {
  const { table } = await open(SOURCE, { "/scene": [[0, 3]], "/scenes/[4]/moire:n_rings": [[0, 5]] });
  expect(table.add("blank").slot).toBe(3);
  table.remove(3);
  expect(table.add("blank").slot).toBe(5);
  table.remove(5);
  expect(table.add("blank").slot).toBe(5);
  expect(table.replace(3, "moire").slot).toBe(3);
});

test("copies get new labels, and removing the pinned scene unpins it", async () => {
  const { table, sequencer } = await open();
  table.duplicate(0);
  table.duplicate(3);
  expect([3, 4].map((slot) => table.scenes.get(slot)?.label)).toEqual(["intro-2", "intro-3"]);
  table.pin(4);
  expect(sequencer.slotAt(0)).toBe(4);
  table.remove(4);
  expect(sequencer.pinned).toBeUndefined();
});

test("randomize follows its seed, rolls again each time, and keeps labels and refs", async () => {
  const { table } = await open(`${SOURCE}  3: mixer(label=cut, a_module=ref(scene=0), b_module=ref(scene=1))\n`);
  const roll = (seed: number) => table.randomize(3, seed) && listed(table)[3]!;
  const rolls = [1, 2, 3, 4, 5, 1].map(roll);
  expect(new Set(rolls).size).toBeGreaterThan(2);
  expect(rolls[5]).toBe(rolls[0]);
  for (const text of rolls)
    expect(text).toMatch(/^mixer\(label=cut, .*a_module=ref\(scene=0\), b_module=ref\(scene=1\)/);
  const { seed } = table.randomize(undefined);
  table.randomize(undefined, seed);
  expect(listed(table)[5]).toBe(listed(table)[4]);
});

test("a client names only files within the demo's folder, or those that the author has named", async () => {
  const { table, folder } = await open("scenes:\n  0: photo(file=../own.png)\n");
  fs.symlinkSync(join(folder, ".."), join(folder, "up"));
  fs.symlinkSync(join(folder, "../secret.png"), join(folder, "link.png"));
  fs.symlinkSync(join(folder, "../later.png"), join(folder, "dangling.png"));
  for (const file of [
    "../secret.png",
    join(folder, "../secret.png"),
    "up/secret.png",
    "up/new/x.png",
    "link.png",
    "dangling.png",
  ]) {
    expect(() => table.add(`compose(layers=[photo(file=${JSON.stringify(file)})])`)).toThrow(
      /outside the demo's folder/,
    );
  }
  table.add("photo(file=art/..new.png)");
  table.replace(0, "photo(label=x, file=../own.png)");
  expect(table.scenes.size).toBe(2);
});

test("the command line keeps slots and paths", async () => {
  const { table, folder } = await open();
  table.remove(1);
  const { demo } = (await loadModule(table.moduleSettings, {})) as DemoProduction;
  expect(listed(demo)).toEqual({ 0: "plasma(label=intro)", 1: "none", 2: "blank" });
  expect(demo.settings).toMatchObject({ base: join(folder, "rkt"), tempo: { bpm: 100 } });
});

test("scenes from the command line stay out of any file until they are saved as a new one", async () => {
  const { table, folder, read } = await open(SOURCE, {}, ["scenes=[moire]"]);
  table.add("blank");
  expect([table.file, read()]).toEqual([undefined, SOURCE]);
  fs.symlinkSync(join(folder, "../target.yaml"), join(folder, "link.yaml"));
  for (const name of ["demo.yaml", "link.yaml", "../x.yaml", "sub/x.yaml", "x.ts", ".yaml", join(folder, "x.yaml")]) {
    expect(() => table.saveAs(name)).toThrow(InputError);
  }
  table.saveAs("new.yaml");
  table.add("plasma");
  expect(table.file).toBe(relative("", join(folder, "new.yaml")));
  const { demo } = await loadDemo(table.file!, {});
  expect([listed(demo), demo.settings.tempo.bpm]).toEqual([{ 0: "moire", 1: "blank", 2: "plasma" }, 100]);
  table.undo();
  table.undo();
  expect(listed((await loadDemo(table.file!, {})).demo)).toEqual({ 0: "moire" });
  expect(fs.readdirSync(join(folder, "..")).sort()).toEqual(["demo", "secret.png"]);
});

test("kill -9 in a stream of edits loses none that returned", async () => {
  const folder = folderWith({ "demo.yaml": SOURCE });
  const script = fileURLToPath(new URL("edit-for-ever.ts", import.meta.url));
  const child = spawn(process.execPath, ["--import", "tsx", script, folder], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await eventually(() => expect(output).toContain("\n20\n"));
  child.kill("SIGKILL");
  await once(child, "close");
  const last = Number(output.trim().split("\n").at(-1));
  const allowed = [last, last + 1].map((edit) => SOURCE.replace("plasma(label=intro)", `moire(rings=${edit})`));
  expect(allowed).toContain(fs.readFileSync(join(folder, "demo.yaml"), "utf8"));
});
