import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { decodeTrackFile, formatDocument, parseDocument, readTracks, type TrackSet } from "../../rocket/index.ts";
import { tableOf } from "../support/fake-editor.ts";
import { describeWith, sharedFolder, sharedPath } from "../support/requirements.ts";
import { fixture, SAME } from "./helpers.ts";

async function readOdd(name: string) {
  const bytes = readFileSync(fixture("odd", name));
  if (name.endsWith(".rocket")) return tableOf((await parseDocument(bytes, name)).tracks);
  return { "cam:x": decodeTrackFile(bytes, name).map((key) => [key.row, key.value, key.type]) };
}

describe("odd files", () => {
  it.each(readdirSync(fixture("odd")).filter((name) => name.startsWith("same-")))("reads %s", async (name) => {
    expect(await readOdd(name)).toEqual({ "cam:x": SAME });
  });

  it.each([
    ["bad-count.track", /^bad-count.track: byte 22: .*count of 2147483632 keys/],
    ["bad-truncated.track", /^bad-truncated.track: byte 17: .*needs 22 bytes/],
    ["bad-truncated.rocket", /^bad-truncated.rocket:4: .*cut short/],
    ["bad-type.rocket", /^bad-type.rocket:4: .*"cam:x".*interpolation "7"/],
    ["bad-value.rocket", /^bad-value.rocket:4: .*"cam:x".*value "fast"/],
  ])("refuses %s with its name, the place and the cause", async (name, message) => {
    await expect(readOdd(name)).rejects.toThrow(message);
  });

  it("warns of a duplicate row", async () => {
    const warnings: string[] = [];
    await readTracks(fixture("odd", "same-unsorted-duplicate.rocket"), (warning) => warnings.push(warning));
    expect(warnings).toEqual([expect.stringMatching(/rocket:4: duplicate row 16/)]);
  });
});

describeWith([sharedFolder], "published productions", () => {
  const real = (path: string) => sharedPath("rocket", "files", path);
  const read = async (path: string) => (await readTracks(real(path)))!.tracks;
  const keysOf = (tracks: TrackSet) => [...tracks].reduce((sum, track) => sum + track.size, 0);
  const cookie = "visualizersdotnl+cookiedough";

  it.each([
    [`${cookie}/rocket-tracks/directors-cut.rocket`, 1201, 140],
    [`${cookie}/rocket-tracks/latest-170-bpm.rocket`, 660, 91],
    [`${cookie}/rocket-tracks/retired/latest-170-final-6.rocket`, 1192, 140],
    ["vurpo+we-are-outdated/tracks.rocket", 485, undefined],
    ["Dartcode+pbrocket/example/stars.rocket", 100, 4],
    ["sndels+skunkwork/sync/sync.rocket", 11, 3],
    ["vsariola+dipping-deep-dub-drop/data/syncs.rocket", 69, 21],
    ["vsariola+fluxerator/data/syncs.rocket", 162, 21],
    ["jdiemke+aisa/src/assets/sound/demo.rocket", 565, 5],
    ["rocket+rocket/examples/example_bass.rocket", 22, undefined],
    ["rocket+rocket/js/example/cube.rocket", 111, undefined],
    ["emoon+rocket/test.rocket", 10, undefined],
  ])("reads %s, and writes it back with nothing lost", async (path, keys, count) => {
    const document = (await readTracks(real(path)))!;
    expect(keysOf(document.tracks)).toBe(keys);
    if (count) expect(document.tracks.size).toBe(count);
    const again = await parseDocument(formatDocument(document));
    expect([tableOf(again.tracks), again.looks, again.loopmarks]).toEqual([
      tableOf(document.tracks),
      document.looks,
      document.loopmarks,
    ]);
    expect(formatDocument(again)).toBe(formatDocument(document));
  });

  it.each([
    [`${cookie}/target/sync/`, `${cookie}/rocket-tracks/directors-cut.rocket`, 128],
    ["vurpo+we-are-outdated/sync_tracks/", "vurpo+we-are-outdated/tracks.rocket", 18],
    ["Dartcode+pbrocket/example/demo", "Dartcode+pbrocket/example/stars.rocket", 4],
    ["sndels+skunkwork/sync/sync", "sndels+skunkwork/sync/sync.rocket", 3],
  ])("reads the base %s as its document", async (base, document, count) => {
    const tracks = await read(base);
    expect(tracks.size).toBe(count);
    expect(tableOf(await read(document))).toMatchObject(tableOf(tracks));
  });

  it("refuses a merge conflict, and every file of a foreign layout", async () => {
    await expect(read("vsvala+graffathon19/syncdata.rocket")).rejects.toThrow(
      /syncdata.rocket:\d+: Git conflict markers/,
    );
    const folder = real("kieranhj+proto-arc/data/rocket");
    for (const name of readdirSync(folder)) {
      expect(() => decodeTrackFile(readFileSync(join(folder, name)), name)).toThrow(/not a Rocket track/);
    }
  });
});
