import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openRig } from "../support/open-rig.ts";

const cases: { settings: string; pipes: string[] }[] = JSON.parse(
  readFileSync(new URL("../fixtures/rototiller-settings.json", import.meta.url), "utf8"),
);

describe("rototiller's settings", () => {
  it("are all here", () => {
    expect(cases).toHaveLength(119);
  });

  it.each(cases.map((item, index) => ({ ...item, index, name: item.settings.split(",")[0] })))(
    "string $index, of $name, draws and creates its pipes",
    async ({ settings, pipes }) => {
      const rig = await openRig(settings);
      await rig.draw(0.05);
      expect(pipes.filter((path) => !rig.stage.stream.pipes.has(path))).toEqual([]);
    },
  );
});
