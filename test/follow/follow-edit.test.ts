import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TrackSet } from "../../rocket/index.ts";
import { resolveScene } from "../../src/rkt/demo/demo.ts";
import { followEdit } from "../../src/rkt/follow/follow-edit.ts";
import type { Scenes } from "../../src/rkt/follow/module-tree.ts";
import type { Answers } from "../../src/rkt/follow/questions.ts";
import { writeRecords } from "../../src/rkt/follow/write-records.ts";
import { trackOf } from "../../src/rkt/track-name.ts";
import { printSetup } from "../../src/settings/print.ts";
import { tracksOf } from "../support/fake-editor.ts";
import { catalog, scenesOf, show } from "./helpers.ts";
import { Author, anyEdit, LEAVES, pathsOf, printModel } from "./scene-model.ts";

type Texts = Record<number, string>;

/** Gives some slots new texts, and the texts of all slots once the edit is followed. */
function follow(texts: Texts, changes: Texts, tracks = new TrackSet(), answers?: Answers) {
  const before = scenesOf(texts);
  const after = new Map([...before, ...scenesOf(changes)]);
  const { scenes, questions } = followEdit({ before, after, tracks, answers });
  const written = { ...texts, ...changes };
  for (const [slot, setup] of scenes) {
    written[slot] = writeRecords(written[slot]!, after.get(slot)!, setup);
    expect(printSetup(resolveScene(written[slot], slot, catalog))).toBe(printSetup(setup));
  }
  return { texts: written, questions };
}

const LAYERS = "/scenes/[0]/compose/layers";

describe("following an edit", () => {
  it.each([
    ["a change of settings", "plasma(scale=2)", "plasma(scale=3)", "plasma(scale=3)"],
    ["nothing for a module with no keys and no seed", "blank", "blank(label=a)", "blank(label=a)"],
    ["another module", "plasma", "julia", "julia"],
    ["a label", "plasma", "plasma(label=a)", "plasma(label=a, keys_from=/scenes/[0])"],
    ["a label taken off again", "plasma(label=a, keys_from=/scenes/[0])", "plasma( keys_from=/scenes/[0] )", "plasma"],
    [
      "a text that drops the record",
      "plasma(keys_from=/scenes/a)",
      "plasma(scale=2)",
      "plasma(scale=2, keys_from=/scenes/a)",
    ],
    ["a record of the author's own", "plasma", "plasma(keys_from=/scenes/a)", "plasma(keys_from=/scenes/a)"],
    [
      "a wrapper, in the author's layout",
      "plasma",
      "compose(layers = [\n  plasma ,\n  post(bloom=.50)])",
      "compose(layers = [\n  plasma(keys_from=/scenes/[0]) ,\n  post(bloom=.50)])",
    ],
    ["an unwrapping", "compose(layers=[stars, plasma])", "plasma", `plasma(keys_from=${LAYERS}/[1])`],
    [
      "labelled layers in another order",
      "compose(layers=[stars(label=a), stars(label=b)])",
      ...Array(2).fill("compose(layers=[stars(label=b), stars(label=a)])"),
    ],
    [
      "a new layer in an old one's place",
      "compose(layers=[stars(speed=1)])",
      "compose(layers=[stars, stars(speed=1)])",
      `compose(layers=[stars(keys_from=${LAYERS}/[0]-2), stars(speed=1, keys_from=${LAYERS}/[0])])`,
    ],
    [
      "a copy of a moved layer",
      "compose(layers=[stars(keys_from=/scenes/a)])",
      "compose(layers=[stars(keys_from=/scenes/a), stars(keys_from=/scenes/a, speed=2)])",
      "compose(layers=[stars(keys_from=/scenes/a), stars(speed=2)])",
    ],
    ["rototiller's form", "plasma", "compose,layers=plasma", "compose(layers=[plasma(keys_from=/scenes/[0])])"],
  ])("records %s", (_, before, after, expected) => {
    expect(follow({ 0: before }, { 0: after })).toEqual({ texts: { 0: expected }, questions: [] });
  });

  it("leads refs after a relabelled scene and a moved layer", () => {
    const refs = (scene: string, layer: string) =>
      `mixer(a_module=ref(scene=${scene}), b_module=rtv(channels=[ref(path=/module/rkt/scenes/${layer}/stars)]))`;
    const before = {
      0: "compose(label=a, layers=[stars, moire])",
      1: refs("a", "a/compose/layers/[0]"),
      2: "ref(scene=0)",
    };
    const { texts } = follow(before, { 0: "compose(label=b, layers=[moire, stars])" });
    expect([texts[1], texts[2]]).toEqual([refs("b", "b/compose/layers/[1]"), "ref(scene=0)"]);
    expect(follow(texts, { 0: "plasma" }).texts[1]).toContain("ref(scene=0)");
  });

  it("asks which twin is left only if one has keys, and takes the answer", () => {
    const [before, after] = [{ 0: "compose(layers=[stars, stars])" }, { 0: "compose(layers=[stars])" }];
    const [first, second] = [0, 1].map((index) => `/module/rkt${LAYERS}/[${index}]/stars`) as [string, string];
    const tracks = tracksOf({ "/scenes/[0]/compose:layers/[1]/stars/speed": [[0, 1]] });
    expect(follow(before, after).questions).toEqual([]);
    expect(follow(before, after, tracks).questions).toEqual([
      { from: second, settings: "stars", keys: 1, choices: [{ to: first, settings: "stars" }], guess: null },
    ]);
    expect(follow(before, after, tracks, { [second]: null })).toEqual({ texts: after, questions: [] });
    expect(follow(before, after, tracks, { [second]: first }).texts[0]).toContain(`keys_from=${LAYERS}/[1]`);
    expect(() => follow(before, after, tracks, { [second]: second })).toThrow(/there is no stars at/);
    expect(() => follow(before, after, tracks, { [first]: first, [second]: first })).toThrow(/cannot both/);
  });

  it("refuses a record that is not a place", () => {
    expect(() => scenesOf({ 0: "plasma(keys_from=intro)" })).toThrow(/keys_from: "intro" is not a place/);
  });
});

describe("any series of edits", () => {
  /** Each leaf's track and seed. Those that have no keys yet get some. */
  async function identities(author: Author, scenes: Scenes, tracks: TrackSet) {
    const { sequencer, close } = await show(scenes, tracks);
    const names = sequencer.trackNames();
    expect(new Set(names).size).toBe(names.length);
    const found = new Map<number, string>();
    for (const [id, path] of pathsOf(author.demo)) {
      const { module, seed } = sequencer.stream.contexts.get(path)!;
      const pipe = sequencer.stream.pipes.get(`${path}/${LEAVES[module.name as keyof typeof LEAVES]}`);
      if (!pipe) continue;
      tracks.get(trackOf(pipe)).set({ row: 0, value: 1 + id / 10, type: 0 });
      found.set(id, `${trackOf(pipe)} ${seed}`);
    }
    close();
    return found;
  }

  async function framesOf(texts: Texts, tracks: TrackSet) {
    const { frameOf, close } = await show(scenesOf(texts), tracks);
    const frames = [await frameOf(0), await frameOf(1), await frameOf(2), await frameOf(3)];
    close();
    return frames;
  }

  it.each([
    ["unasked, where settings tell modules apart", false],
    ["as the form says, where modules are alike", true],
  ])("keeps each module's track and seed %s", async (_, twins) => {
    const property = fc.asyncProperty(fc.array(anyEdit, { minLength: 4, maxLength: 10 }), async (edits) => {
      const author = new Author(twins);
      const typed = () => Object.fromEntries([...author.demo].map(([slot, root]) => [slot, printModel(root)]));
      const tracks = new TrackSet();
      let texts: Texts = { ...typed(), 3: "ref(scene=intro)" };
      let known = await identities(author, scenesOf(texts), tracks);
      for (const edit of edits) {
        const [oldTexts, oldPaths] = [typed(), pathsOf(author.demo)];
        const frames = edit.kind === "relabel" ? await framesOf(texts, tracks) : undefined;
        author.edit(edit);
        const paths = pathsOf(author.demo);
        const changes = twins
          ? typed()
          : Object.fromEntries(Object.entries(typed()).filter(([at, text]) => text !== oldTexts[at]));
        const answers = Object.fromEntries(
          [...oldPaths].flatMap(([id, path]) => (paths.has(id) ? [[path, paths.get(id)!]] : [])),
        );
        const followed = follow(texts, changes, tracks, twins ? answers : undefined);
        expect(followed.questions).toEqual([]);
        texts = followed.texts;
        if (frames) expect(await framesOf(texts, tracks)).toEqual(frames);
        const now = await identities(author, scenesOf(texts), tracks);
        for (const [id, identity] of now) expect(identity, `module ${id}`).toBe(known.get(id) ?? identity);
        known = now;
      }
    });
    await fc.assert(property, { seed: 14, numRuns: 30 });
  });
});
