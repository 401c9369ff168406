import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { trackOf } from "../../src/rkt/track-name.ts";
import { loadDemo } from "../../src/session/production.ts";
import { printSetup } from "../../src/settings/print.ts";
import { openText, startDemo } from "../scenes/running-demo.ts";
import { editDemo, listenToReports, storedIn } from "../session/keyed-demo.ts";
import { folderWith, rocketDocument } from "../support/demo-folder.ts";
import { eventually } from "../support/eventually.ts";
import { show } from "./helpers.ts";
import { Author, anyEdit, LEAVES, pathsOf, printModel } from "./scene-model.ts";

const SPEED = "/scenes/a/stars:speed";
const LAYER = (index: number) => `/module/rkt/scenes/[0]/compose/layers/[${index}]/stars`;
const SECOND = "/scenes/[0]/compose:layers/[1]/stars/speed";

function fileOf(scenes: string[]): string {
  return `base: keys.rocket\nscenes:\n${scenes.map((text, slot) => `  ${slot}: ${text}\n`).join("")}`;
}

function folderOf(scenes: string[], track: string): string {
  return folderWith({ "demo.yaml": fileOf(scenes), "keys.rocket": rocketDocument({ [track]: [[0, 2]] }) });
}

async function open(folder: string) {
  const demo = await editDemo(folder);
  const { session } = demo;
  return {
    ...demo,
    folder,
    frame: async (slot = 0) => (await show(session.scenes, session.sequencer.tracks)).frameOf(slot),
    /** Saves the demo file as a text editor would, and waits until it is read. */
    save: async (scenes: string[]) => {
      writeFileSync(join(folder, "demo.yaml"), fileOf(scenes));
      await eventually(() =>
        expect(session.demo.file!.scenes.get(0)!.text + session.demo.file!.scenes.size).toBe(
          scenes[0]! + scenes.length,
        ),
      );
    },
    hasNote: () => existsSync(join(folder, "demo.yaml.unrecorded")),
  };
}

describe("an edit from a client", () => {
  it("is recorded with the refs that it moves, as one step, and changes no frame", async () => {
    const { ask, text, frame } = await open(folderOf(["stars(label=a)", "ref(scene=a)"], SPEED));
    const [before, picture] = [text(), await frame(1)];
    const reply = await ask({ type: "set", slot: 0, settings: "compose(label=b, layers=[stars])" });
    expect(reply).toMatchObject({ ok: true, orphanedTracks: [] });
    expect(text()).toBe(fileOf(["compose(label=b, layers=[stars(keys_from=/scenes/a)])", "ref(scene=b)"]));
    expect(await frame(1)).toBe(picture);
    await ask({ type: "undo" });
    expect(text()).toBe(before);
  });

  it("gives a new scene under an old label tracks of its own", async () => {
    const { ask, session } = await open(folderOf(["stars(label=b, keys_from=/scenes/a)"], SPEED));
    await ask({ type: "add", settings: "stars(label=a)" });
    expect(session.sequencer.trackNames().filter((name) => name.endsWith(":speed"))).toEqual([
      SPEED,
      "/scenes/a-2/stars:speed",
    ]);
  });

  it("copies a scene with its keys", async () => {
    const { ask, folder, text } = await open(folderOf(["compose(layers=[stars(keys_from=/scenes/a)])"], SPEED));
    await ask({ type: "duplicate", slot: 0 });
    expect(text()).toContain("1: compose(layers=[stars])");
    const keys = [[0, 2, 0]];
    expect(await storedIn(folder, "keys.rocket")).toEqual({
      [SPEED]: keys,
      "/scenes/[1]/compose:layers/[0]/stars/speed": keys,
    });
    await ask({ type: "undo" });
    expect(await storedIn(folder, "keys.rocket")).toEqual({ [SPEED]: keys });
  });

  it("keeps a copy clear of the keys that a removed scene left under a label", async () => {
    const { ask, session } = await open(folderOf(['stars(label="a/b")'], "/scenes/a%2Fb-2/stars:speed"));
    await ask({ type: "duplicate", slot: 0 });
    expect(session.scenes.get(1)?.label).toBe("a/b-3");
  });

  it("follows and copies the keys that the same batch has made", async () => {
    listenToReports();
    const { ask, playing } = await open(folderOf(["blank"], "/scene"));
    const edits = [
      { type: "key", track: "/scenes/[0]/blank:color.r", row: 0, value: 1 },
      { type: "set", slot: 0, settings: "blank(label=a)" },
      { type: "add", settings: "stars" },
      { type: "key", track: "/scenes/[1]/stars:speed", row: 0, value: 1 },
      { type: "duplicate", slot: 1 },
    ];
    expect(await ask({ type: "batch", edits })).toMatchObject({ ok: true, orphanedTracks: [] });
    expect(playing()).toHaveProperty(["/scenes/[2]/stars:speed"]);
  });

  it("follows a layer from one scene to another", async () => {
    const { ask, text } = await open(folderOf(["compose(layers=[plasma, stars(count=9)])", "moire"], SECOND));
    await ask({ type: "set", slot: 0, settings: "compose(layers=[plasma])" });
    await ask({ type: "set", slot: 1, settings: "compose(layers=[moire, stars(count=9)])" });
    expect(text()).toContain("stars(count=9, keys_from=/scenes/[0]/compose/layers/[1])");
  });

  it("asks a socket, a script and the text client what is unclear", async () => {
    const file = join(folderOf(["compose(layers=[stars, stars])"], SECOND), "demo.yaml");
    const { url, scenes, textPort, saved } = await startDemo(file);
    const [before, settings] = [saved(), "compose(layers=[stars])"];
    const reply = await fetch(`${url}api`, {
      method: "POST",
      body: JSON.stringify({ type: "set", slot: 0, settings }),
    });
    expect(await reply.json()).toMatchObject({
      kind: "question",
      questions: [{ from: LAYER(1), choices: [{ to: LAYER(0) }] }],
    });
    expect(saved()).toBe(before);
    expect(await scenes("set", "0", settings, "--answer", `${LAYER(1)}=${LAYER(0)}`)).toMatchObject({ status: 0 });
    const answered = saved();
    expect(answered).toContain("[stars(keys_from=/scenes/[0]/compose/layers/[1])]");
    const { type } = await openText(textPort);
    await type("undo");
    expect(await type(`edit 0 ${settings}`)).toMatch(/Which module.*0 {2}none of them.*\[0\]: $/s);
    expect(await type("1")).toContain("Replaced scene 0.");
    expect(saved()).toBe(answered);
  });
});

describe("an edit on disk", () => {
  it("is followed at once and by the next run, and written only when asked", async () => {
    const said = listenToReports();
    const first = await open(folderOf(["stars(label=a)", "ref(scene=a)"], SPEED));
    const picture = await first.frame(1);
    for (const label of ["b", "c"]) await first.save([`stars(label=${label})`, "ref(scene=a)"]);
    expect([await first.frame(1), first.text()]).toEqual([picture, fileOf(["stars(label=c)", "ref(scene=a)"])]);
    expect(said.join()).toMatch(/Keys follow 2 moves .*a -> c/);
    await first.stop();
    const { frame, ask, text, session, hasNote } = await open(first.folder);
    expect([await frame(1), session.unrecorded?.moves.length]).toEqual([picture, 2]);
    await ask({ type: "follow" });
    expect(text()).toBe(fileOf(["stars(label=c, keys_from=/scenes/a)", "ref(scene=c)"]));
    expect([await frame(1), session.unrecorded, hasNote()]).toEqual([picture, undefined, false]);
  });

  it("needs no record once it is taken back, or discarded", async () => {
    listenToReports();
    const { save, ask, session, hasNote } = await open(folderOf(["stars(label=a)"], SPEED));
    await save(["stars"]);
    await save(["stars(label=a)"]);
    expect([session.unrecorded, hasNote()]).toEqual([undefined, false]);
    await save(["stars"]);
    expect(await ask({ type: "follow", discard: true })).toMatchObject({ orphanedTracks: [SPEED] });
    expect([session.unrecorded, hasNote()]).toEqual([undefined, false]);
  });

  it("takes a tidied demo as it is, but not a stale copy from before a record", async () => {
    listenToReports();
    const { save, session } = await open(folderOf(["stars(keys_from=/scenes/a)"], SPEED));
    await save(["stars"]);
    expect(session.unrecorded?.moves).toHaveLength(1);
    await save(["stars(keys_from=/scenes/a)"]);
    await save(["stars(seed_from=/scenes/a)"]);
    expect(session.unrecorded).toBeUndefined();
  });

  it("keeps a question open through later saves, and follows a cut and paste", async () => {
    listenToReports();
    const { save, ask, text, session } = await open(folderOf(["compose(layers=[stars, stars])"], SECOND));
    await save(["compose(layers=[stars])"]);
    await save(["compose(layers=[stars])", "moire"]);
    expect(await ask({ type: "follow" })).toMatchObject({ kind: "question", questions: [{ from: LAYER(1) }] });
    await ask({ type: "follow", answers: { [LAYER(1)]: LAYER(0) } });
    expect(text()).toContain("[stars(keys_from=/scenes/[0]/compose/layers/[1])]");
    await save(["plasma"]);
    await save(["plasma", "stars"]);
    expect(session.sequencer.trackNames()).toContain(SECOND);
  });
});

describe("edits from a client and the disk, with undos, records and restarts", () => {
  it("leave each module its keys and its seed, in the running demo and in a render", async () => {
    listenToReports();
    const step = fc.tuple(
      anyEdit,
      fc.constantFrom("client", "disk"),
      fc.constantFrom("", "", "undo", "record", "restart"),
    );
    const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 8 }), async (steps) => {
      const author = new Author(false);
      const typed = () => [...author.demo.values()].map(printModel);
      const folder = folderOf(typed(), "/scene");
      let demo = await open(folder);
      const known = new Map<number, string>();
      const check = async () => {
        const { contexts, pipes } = demo.session.sequencer.stream;
        for (const [id, path] of pathsOf(author.demo)) {
          const { module, seed } = contexts.get(path)!;
          const pipe = pipes.get(`${path}/${LEAVES[module.name as keyof typeof LEAVES]}`);
          if (!pipe) continue;
          const identity = `${trackOf(pipe)} ${seed}`;
          if (!known.has(id)) await demo.key(trackOf(pipe), 0, id);
          known.set(id, known.get(id) ?? identity);
          expect([identity, pipe.track?.valueAt(0)]).toEqual([known.get(id), id]);
        }
        const rendered = await show((await loadDemo(folder, {})).demo.scenes);
        expect(rendered.sequencer.trackNames().sort()).toEqual(demo.session.sequencer.trackNames().sort());
        rendered.close();
      };
      await check();
      for (const [edit, from, then] of steps) {
        const before = typed();
        author.edit(edit);
        const changed = [...typed().entries()].filter(([slot, text]) => text !== before[slot]);
        if (changed.length === 0) continue;
        if (from === "disk") {
          const lines = demo.text().split("\n");
          for (const [slot, text] of changed) lines[slot + 2] = `  ${slot}: ${text}`;
          writeFileSync(join(folder, "demo.yaml"), lines.join("\n"));
          demo.session.reloadText(demo.session.sequencer.stage.catalog);
          expect(demo.text()).toBe(lines.join("\n"));
        } else {
          // A layer leaves one scene before it joins another.
          changed.sort(
            ([a, first], [b, second]) => first.length - before[a]!.length - second.length + before[b]!.length,
          );
          const running = () => [...demo.session.scenes.values()].map((setup) => printSetup(setup));
          const was = running();
          const edits = changed.map(([slot, settings]) => ({ type: "set", slot, settings }));
          expect(await demo.ask({ type: "batch", edits })).toMatchObject({ ok: true });
          if (then === "undo") {
            await demo.ask({ type: "undo" });
            expect(running()).toEqual(was);
            await demo.ask({ type: "redo" });
          }
        }
        if (then === "record") expect(await demo.ask({ type: "follow" })).toMatchObject({ ok: true });
        if (then === "restart") demo = await demo.stop().then(() => open(folder));
        await check();
      }
      await demo.stop();
    });
    await fc.assert(property, { seed: 14, numRuns: 6, endOnFailure: true });
  }, 120_000);
});
