import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTracks } from "../../rocket/read-tracks.ts";
import { readDemoFile } from "../../src/rkt/demo/demo-file.ts";
import { folderWith } from "../support/demo-folder.ts";
import { tapline } from "../support/tapline.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

test("a new demo passes check and draws to its end", async () => {
  const name = "it's $& #1";
  const folder = join(temporaryFolder(), name);
  expect(await tapline(["init", folder])).toMatchObject({ status: 0, stdout: expect.stringContaining("tapline edit") });
  expect(readDemoFile(folder).title).toBe(name);
  expect(readFileSync(join(folder, ".gitignore"), "utf8")).toContain("*.gen.ts");
  const [document, exported] = await Promise.all(
    ["demo.rocket", "tracks/demo"].map((path) => readTracks(join(folder, path))),
  );
  expect(exported!.tracks.equals(document!.tracks)).toBe(true);
  expect(await tapline(["check", folder])).toMatchObject({ status: 0, stdout: expect.stringContaining("No problems") });
  const { status, stderr, bytes } = await tapline(["render", folder, "--fps", "1", "--size", "32x18", "--out", "-"]);
  const size = 32 * 18 * 4;
  const frames = Array.from({ length: bytes.length / size }, (_, at) =>
    bytes.toString("hex", at * size, (at + 1) * size),
  );
  expect([status, stderr, frames.length, new Set(frames).size]).toEqual([0, "", 20, 20]);
});

test("it overwrites nothing", async () => {
  const taken = folderWith({ "demo.rocket": "mine" });
  expect(await tapline(["init", taken])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("demo.rocket exists"),
  });
  expect(readdirSync(taken)).toEqual(["demo.rocket"]);
  expect((await tapline(["init", join(taken, "demo.rocket")])).status).toBe(2);
  const repository = folderWith({ ".gitignore": "mine" });
  expect(await tapline(["init", repository])).toMatchObject({ status: 0, stdout: expect.stringContaining("*.gen.ts") });
  expect(readFileSync(join(repository, ".gitignore"), "utf8")).toBe("mine");
});
