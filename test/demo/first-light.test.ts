import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { builtinModules } from "../../modules/index.gen.ts";
import { moduleReference } from "../../scripts/docs/module-reference-text.ts";
import { createCatalog } from "../../src/settings/catalog.ts";
import { packagePath } from "../../src/support/package-path.ts";
import { tapline } from "../support/tapline.ts";

const demo = packagePath("demos", "first-light");

describe("the bundled demo", () => {
  it("has exported tracks that equal its document", async () => {
    const dump = async (source: string) => JSON.parse((await tapline(["tracks", "dump", source, "--json"])).stdout);
    const keyed = (tracks: Record<string, unknown[]>) =>
      Object.fromEntries(Object.entries(tracks).filter(([, keys]) => keys.length));
    const exported = keyed(await dump(packagePath("tracks", "firstlight")));
    expect(exported).toEqual(keyed(await dump(packagePath("demos", "first-light", "first-light.rocket"))));
    expect(exported).toHaveProperty(["/scene"]);
  });

  it("passes check", async () => {
    const { status, stdout } = await tapline(["check", demo]);
    expect(stdout).toMatch(/1:16\.800 +99999[\s\S]*No problems/);
    expect(status).toBe(0);
  });
});

it("has a module reference that matches the declarations; `npm run docs` writes it", () => {
  expect(readFileSync(packagePath("docs", "modules.md"), "utf8")).toBe(moduleReference(createCatalog(builtinModules)));
});
