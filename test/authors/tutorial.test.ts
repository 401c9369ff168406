import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AuthorModules } from "../../src/authors/author-modules.ts";
import * as api from "../../src/index.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { digest, pixelAt, Rig } from "../support/rig.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { writeFiles } from "../support/write-files.ts";

const page = readFileSync(packagePath("docs", "writing-modules.md"), "utf8");

test("each step of the tutorial draws what it says", async () => {
  const folder = temporaryFolder();
  const rigs: Rig[] = [];
  for (const step of page.split(/^## \d/m).slice(1)) {
    for (const [, code, name] of step.matchAll(/```ts\n(\/\/ (\S+)\n[^`]*)```/g))
      writeFiles(folder, { [name!]: code! });
    const { modules } = await AuthorModules.of([join(folder, "modules")]);
    rigs.push(await Rig.of("orb", { modules: modules.map(({ module }) => module) }));
  }
  const [colour, pixels, kernel, simulation] = rigs as [Rig, Rig, Rig, Rig];
  expect(rigs).toHaveLength(4);
  expect(pixelAt(await colour.draw(0), 64, 1, 1)).toEqual([255, 128, 48]);
  const [painted, computed] = [await pixels.draw(1), await kernel.draw(1)];
  expect(pixelAt(painted, 64, 50, 18)).toEqual([255, 255, 255]);
  expect(pixelAt(painted, 64, 0, 0)[0]).toBeLessThan(10);
  expect(Math.max(...painted.map((level, index) => Math.abs(level - computed[index]!)))).toBeLessThanOrEqual(1);
  const early = digest(await simulation.draw(0.3));
  expect(digest(await simulation.draw(3))).not.toBe(early);
  expect(digest(await simulation.draw(0.3))).toBe(early);
});

test("the reference lists only names that exist", () => {
  const namesAfter = (heading: string) => {
    const table = page
      .split(heading)[1]!
      .split("\n\n")[1]!
      .replace(/ \(.*?\)/g, "");
    return [...table.matchAll(/`(\w+)/g)].map(([, name]) => name!);
  };
  expect(Object.keys(api)).toEqual(expect.arrayContaining(namesAfter("`tapline` also exports:")));
  const folder = packagePath("src", "render", "kernel");
  const library = readdirSync(folder).map((file) => readFileSync(join(folder, file), "utf8"));
  const exported = [...library.join().matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
  expect(namesAfter("`tapline/kernel` exports:")).toContain("splat");
  expect(exported).toEqual(expect.arrayContaining(namesAfter("`tapline/kernel` exports:")));
});
