import { join } from "node:path";
import { Command } from "commander";
import { describe, expect, it } from "vitest";
import { readTracks } from "../../rocket/index.ts";
import { pruneTracks } from "../../src/cli/tracks/prune-tracks.ts";
import { registerTracks } from "../../src/cli/tracks.ts";
import { InputError } from "../../src/support/errors.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { filesIn, fixture, keysIn, printed, save, snapshotsIn, tracks } from "./helpers.ts";

const KEYS = {
  "/scene": [
    [0, 0, 0],
    [10, 1, 0],
    [12, 2, 0],
    [30, 3, 0],
  ],
  "/scenes/[1]/a:x": [
    [0, 0.5, 1],
    [20, Infinity, 0],
  ],
  "/scenes/[10]/a:x": [[5, 1, 0]],
} as const;

async function sample(name: string) {
  const folder = temporaryFolder();
  await save(join(folder, name), KEYS);
  return { folder, source: join(folder, name) };
}

describe("tapline tracks", () => {
  it("dumps a base by its name, its own folder or the folder around it", async () => {
    const { folder, source } = await sample("my-demo");
    const expected = {
      ...KEYS,
      "/scenes/[1]/a:x": [
        [0, 0.5, 1],
        [20, "inf", 0],
      ],
    };
    for (const path of [source, folder, join(folder, "my-2Ddemo_")])
      expect(JSON.parse(await tracks("dump", path, "--json"))).toEqual(expected);
    expect(await tracks("dump", join(folder, "my-2Ddemo_", "scene.track"))).toMatch(
      /^\/scene \(4 keys\)\n +0 +0 +step\n/,
    );
    await save(join(folder, "other"), KEYS);
    await expect(tracks("dump", folder)).rejects.toThrow(/several bases.*my-demo.*other/);
  });

  it("evaluates fractional and negative rows", async () => {
    expect(await tracks("eval", fixture("odd", "same-plain.rocket"), "cam:x", "-1", "-0.5", "0.5", "99")).toBe(
      "1.5\n1.5\n1.3828125\n-2.25\n",
    );
  });

  it("converts a document to a base and back", async () => {
    const { folder, source } = await sample("a.rocket");
    await tracks("convert", source, join(folder, "base"));
    await tracks("convert", join(folder, "base"), join(folder, "b.rocket"));
    expect(filesIn(folder)["b.rocket"]).toBe(filesIn(folder)["a.rocket"]);
    await tracks("convert", fixture("odd", "same-plain.rocket"), source, "--bpm", "137.5");
    expect((await readTracks(source))?.bpm).toBe(137.5);
    expect(await Promise.all(snapshotsIn(folder, "backup").map(keysIn))).toEqual([KEYS]);
  });

  describe.each(["demo", "demo.rocket"])("on %s", (name) => {
    const { "/scenes/[1]/a:x": moved, ...others } = KEYS;
    const run =
      (...words: string[]) =>
      (source: string, dryRun: boolean) =>
        tracks(words[0]!, source, ...words.slice(1), ...(dryRun ? ["--dry-run"] : []));
    const prune = (source: string, dryRun: boolean) =>
      printed(() => pruneTracks(source, new Set(Object.keys(others)), { dryRun }));

    it.each([
      ["renames", run("rename", "/scenes/[1]", "/scenes/[2]"), { ...others, "/scenes/[2]/a:x": moved }],
      [
        "inserts rows",
        run("shift", "12", "4"),
        {
          ...KEYS,
          "/scene": [
            [0, 0, 0],
            [10, 1, 0],
            [16, 2, 0],
            [34, 3, 0],
          ],
          "/scenes/[1]/a:x": [
            [0, 0.5, 1],
            [24, Infinity, 0],
          ],
        },
      ],
      [
        "removes rows",
        run("shift", "8", "-8"),
        {
          ...KEYS,
          "/scene": [
            [0, 0, 0],
            [8, 2, 0],
            [22, 3, 0],
          ],
          "/scenes/[1]/a:x": [
            [0, 0.5, 1],
            [12, Infinity, 0],
          ],
        },
      ],
      ["prunes", prune, others],
    ])("%s with a backup, unless it is a dry run", async (_, change, expected) => {
      const { folder, source } = await sample(name);
      const before = filesIn(folder);
      expect(await change(source, true)).toMatch(/Dry run/);
      expect(filesIn(folder)).toEqual(before);
      const output = await change(source, false);
      const [backup] = snapshotsIn(folder, "backup");
      expect(output).toContain(backup);
      expect([await keysIn(source), await keysIn(backup!)]).toEqual([expected, KEYS]);
    });
  });

  it.each([
    [["rename", "/scenes/[1]/", "/scenes/[10]/"], /already has keys/],
    [["rename", "/scnes", "/x"], /no track starts with "\/scnes"/],
    [["eval", "/sceen", "0"], /Did you mean "\/scene"/],
    [["eval", "/scene", "x"], /ROW is "x"/],
    [["shift", "0", "1.5"], /COUNT is "1.5"/],
    [["shift", "0", "2147483647"], /would pass the last row/],
  ])("refuses %j and changes nothing", async ([command, ...words], message) => {
    const { folder, source } = await sample("demo.rocket");
    const before = filesIn(folder);
    const error = await tracks(command!, source, ...words).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(filesIn(folder)).toEqual(before);
  });

  it.each(["dump", "eval", "convert", "rename", "shift"])("gives an example in the help of %s", async (command) => {
    const help = await printed(async () => {
      const parent = registerTracks(new Command());
      parent.commands.find((child) => child.name() === command)!.outputHelp();
    });
    expect(help).toContain(`  tapline tracks ${command} `);
  });
});
