import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeTrackFile, documentOf, encodeTrackFile, RocketFileError, writeTracks } from "../../rocket/index.ts";
import { trackPath } from "../../rocket/locate-base.ts";
import { unescapeName } from "../../rocket/track-name.ts";
import { belongsToBase, loadTracks } from "../../src/rkt/tracks/load-tracks.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { anyName, anyTracks, filesIn, fixture, keysIn, SAME, SEEDED, save } from "./helpers.ts";

describe(".track files and bases", () => {
  it("round-trips any keys", () => {
    const property = fc.property(anyTracks, (tracks) => {
      for (const track of tracks) expect(decodeTrackFile(encodeTrackFile(track.keys()))).toEqual(track.keys());
    });
    fc.assert(property, SEEDED);
  });

  it("gives keys or a clean error for arbitrary bytes", () => {
    const property = fc.property(
      fc.oneof(fc.uint8Array(), fc.uint8Array({ max: 2, maxLength: 40, size: "max" })),
      (bytes) => {
        try {
          expect(decodeTrackFile(bytes).length * 9).toBeLessThan(bytes.length);
        } catch (error) {
          expect(error).toBeInstanceOf(RocketFileError);
        }
      },
    );
    fc.assert(property, SEEDED);
  });

  it("gives every name a path inside the base that reads back as the name", () => {
    const start = join(sep, "demo", "base_");
    const property = fc.property(anyName, (name) => {
      const path = trackPath({ folder: dirname(start), prefix: "base_" }, name);
      expect(path.startsWith(start)).toBe(true);
      expect(unescapeName(path.slice(start.length, -".track".length).replaceAll(sep, "/"))).toBe(name);
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });

  it("writes awkward names inside the base, and reads them back", async () => {
    const folder = temporaryFolder();
    const names = [
      "/../../out",
      "../../out",
      "..\\..\\out",
      "/a//b/./c",
      "/",
      "a",
      "a.track/b",
      "x_/y",
      "__/y",
      "/é:-3A",
    ];
    const table = Object.fromEntries(names.map((name, row) => [name, [[row, 1, 0]] as const]));
    await save(join(folder, "deep", "my-demo"), table);
    expect(Object.keys(filesIn(folder)).filter((file) => !file.startsWith("deep/my-2Ddemo_"))).toEqual([]);
    expect(await keysIn(join(folder, "deep", "my-demo"))).toEqual(table);
  });

  it.each([
    ["my-demo", "my-2Ddemo_cam-3Ax.track", "cam:x"],
    ["my-demo", "my-demo_cam-3Ax.track", "cam:x"],
    ["my dir/demo", "my-20dir/demo_cam-3Ax.track", "cam:x"],
    ["demo", "demo_fade-in [1].track", "fade-in [1]"],
    ["demo", "demo_fade-10.track", "fade-10"],
    ["demo", "demo_-2Fscenes-2Fx.track", "/scenes/x"],
    ["data", "data/cam#x.track", "cam:x"],
    ["sync", "sync/_cam-3Ax.track", "cam:x"],
  ])("finds the base %s in %s, and updates it in place", async (stem, file, name) => {
    const folder = temporaryFolder();
    const base = join(folder, stem);
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), readFileSync(fixture("odd", "same-big-endian.track")));
    expect(await keysIn(base)).toEqual({ [name]: SAME });
    expect(belongsToBase(base, join(folder, file))).toBe(true);
    const next = { [name]: [[1, 2, 3]], "/new:_x": [[4, 5, 0]] } as const;
    await save(base, next);
    expect(await keysIn(base)).toEqual(next);
    expect(Object.keys(filesIn(folder))).toEqual(expect.arrayContaining([file]));
  });

  it("leaves a neighbouring base alone", async () => {
    const folder = temporaryFolder();
    await save(join(folder, "demo_old"), { "/scene": SAME });
    await writeTracks(join(folder, "demo"), documentOf());
    expect(await keysIn(join(folder, "demo_old"))).toEqual({ "/scene": SAME });
  });

  it("says where it looked when there is nothing, and writes nothing", async () => {
    const folder = temporaryFolder();
    const base = join(folder, "none", "demo");
    expect(await loadTracks(base, () => {})).toMatchObject({ found: false, lookedAt: `${base}_*.track` });
    expect(readdirSync(folder)).toEqual([]);
    expect(belongsToBase(base, `${base}.backup-0001-00000000.rocket`)).toBe(false);
  });
});
