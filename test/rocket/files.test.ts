import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  decodeText,
  decodeTrackFile,
  documentOf,
  encodeTrackFile,
  formatDocument,
  parseDocument,
  RocketFileError,
  readTracks,
  TrackSet,
  writeTracks,
} from "../../rocket/index.ts";
import { trackPath } from "../../rocket/locate-base.ts";
import { nameFault, unescapeName } from "../../rocket/track-name.ts";
import { belongsToBase, loadTracks } from "../../src/rkt/tracks/load-tracks.ts";
import { tableOf, tracksOf } from "../support/fake-editor.ts";
import { describeWith, sharedFolder, sharedPath } from "../support/requirements.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { anyKey, filesIn, fixture, keysIn, SEEDED, save } from "./helpers.ts";

const SAME = [
  [0, 1.5, 1],
  [16, -2.25, 0],
] as const;
const anyName = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom("/", "..", ".", ":", "\\", "-3A", "_", "#", "&", '"', "<", " ", ".track"),
      fc.string({ unit: "binary", maxLength: 1 }),
    ),
    maxLength: 8,
  })
  .filter((name) => nameFault(name) === undefined);
const anyTracks = fc.array(fc.tuple(anyName, fc.array(anyKey)), { maxLength: 5 }).map((entries) => {
  const tracks = new TrackSet();
  for (const [name, keys] of entries) tracks.get(name).replace(keys);
  return tracks;
});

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

describe("documents", () => {
  const plain = readFileSync(fixture("odd", "same-plain.rocket"), "utf8");

  it("writes the shortest values, with no exponent and at most 18 digits", () => {
    const values = [1.49012e-8, 1e6, 0.1, -0, 1e-30, -1e30];
    const text = formatDocument(documentOf(tracksOf({ x: values.map((value, row) => [row, value]) })));
    expect([...text.matchAll(/value="(.*?)"/g)].map((match) => match[1])).toEqual([
      "0.0000000149012",
      "1000000",
      "0.1",
      "-0",
      "0",
      "-999999999999999999",
    ]);
  });

  it("round-trips any tracks exactly", async () => {
    const property = fc.asyncProperty(anyTracks, async (tracks) => {
      const text = formatDocument(documentOf(tracks));
      for (const [, value] of text.matchAll(/ value="(.*?)"/g)) expect(value).toMatch(/^-?(inf|nan|(\d\.?){1,18})$/);
      expect(tableOf((await parseDocument(Buffer.from(text))).tracks)).toEqual(tableOf(tracks));
    });
    await fc.assert(property, SEEDED);
  });

  it("refuses a document cut short anywhere", async () => {
    for (let end = 0; end < plain.lastIndexOf("</sync>") + 6; end++) {
      await expect(parseDocument(plain.slice(0, end))).rejects.toThrow(RocketFileError);
    }
  });

  it.each([
    ['<key row="16"', 'key row="16"'],
    ['"1"/><key', '"1"<key'],
    ['"1"/><key', '"1"><key'],
    ["</track>", ""],
    ['<track name="cam:x">', ""],
    ['row="16"', 'row="1,000"'],
    [' value="1.5"', ""],
  ])("refuses %s typed as %s rather than lose a key", async (right, wrong) => {
    await expect(parseDocument(plain.replace(right, wrong), "a.rocket")).rejects.toThrow(/^a.rocket:\d: /);
  });

  it("gives keys or a clean error for damaged and arbitrary bytes", async () => {
    const property = fc.asyncProperty(fc.uint8Array(), fc.nat(plain.length), fc.nat(200), async (noise, at, cut) => {
      const bytes = Buffer.concat([Buffer.from(plain.slice(0, at)), noise, Buffer.from(plain.slice(at + cut))]);
      for (const input of [bytes, noise]) {
        const outcome = await parseDocument(input).then(
          ({ tracks }) => tracks,
          (error) => error,
        );
        expect(outcome instanceof TrackSet || outcome instanceof RocketFileError).toBe(true);
      }
    });
    await fc.assert(property, SEEDED);
  });

  it("neither expands entities nor reads files for them", async () => {
    const secret = join(temporaryFolder(), "secret");
    writeFileSync(secret, "42");
    for (const entities of [`<!ENTITY b SYSTEM "file://${secret}">`, '<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">']) {
      await expect(parseDocument(`<!DOCTYPE sync [${entities}]>${plain.replace("cam:x", "&b;")}`)).rejects.toThrow(
        /entities/,
      );
    }
  });

  it("refuses input past the limits, naming them", async () => {
    const folder = temporaryFolder();
    for (const name of ["big.rocket", "big_x.track"]) {
      writeFileSync(join(folder, name), "");
      truncateSync(join(folder, name), 64 * 2 ** 20 + 1);
    }
    await expect(readTracks(join(folder, "big.rocket"))).rejects.toThrow(/64 MiB/);
    await expect(readTracks(join(folder, "big"))).rejects.toThrow(/64 MiB/);
    await expect(parseDocument(plain.replace("cam:x", "é".repeat(2048)))).rejects.toThrow(/4095 bytes/);
    await expect(parseDocument("<sync>".repeat(100_000))).rejects.toThrow(/32 levels/);
  });

  it("decodes text however it was saved", () => {
    const text = "a: é€\r\n";
    const wide = (prefix: string) => Buffer.from(prefix + text, "utf16le");
    const legacy = Buffer.from("a: \xe9\x80\r\n", "latin1");
    for (const bytes of [
      Buffer.from(`\ufeff${text}`),
      wide(""),
      wide("\ufeff"),
      wide("").swap16(),
      wide("\ufeff").swap16(),
      legacy,
    ]) {
      expect(decodeText(bytes)).toBe(text);
    }
    expect(decodeText(Buffer.from('<?xml version="1.0" encoding="windows-1251"?>\xe6', "latin1"))).toMatch(/ж$/);
  });
});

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
