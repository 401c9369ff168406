import { defineModule, random } from "tapline";
import { describe, expect, it } from "vitest";
import { SOLIDS } from "../../modules/plato/solids.ts";
import { FLOATS_A_SPARK, X, Y, Z } from "../../modules/sparkler/sort.kernel.gen.ts";
import { SparkIndex } from "../../modules/sparkler/spark-index.ts";
import { Sparks } from "../../modules/sparkler/sparks.ts";
import type { ModuleContext } from "../../src/module/module-context.ts";
import { digest, drawOnce, Rig } from "../support/rig.ts";

function meanLevel(pixels: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < pixels.length; at += 4) sum += pixels[at]! + pixels[at + 1]! + pixels[at + 2]!;
  return sum / (0.75 * pixels.length);
}

describe("modules made of strokes", () => {
  it.each(["plato", "stars", "spiro", "spokes", "flow", "swarm", "sparkler(sky=#000000)"])(
    "%s shows from the first frame, about as brightly at any size",
    async (settings) => {
      const large = meanLevel(await drawOnce(settings, 0, 1280, 720));
      expect(large).toBeGreaterThan(0.3);
      expect(Math.abs(meanLevel(await drawOnce(settings, 0, 320, 180)) / large - 1)).toBeLessThan(0.3);
    },
  );

  it.each(["flow", "swarm", "sparkler"])("%s stands still at a speed of zero", async (name) => {
    const settings = `${name}(speed=0, orbit=0)`;
    expect(digest(await drawOnce(settings, 0.5, 160, 90))).toBe(digest(await drawOnce(settings, 0.1, 160, 90)));
  });

  it("sparkler keeps every spark of its largest bursts", async () => {
    const sparksAlive = async (settings: string) => {
      const rig = await Rig.of(settings);
      await rig.draw(0);
      const { sparks } = rig.root.state as { sparks: Sparks };
      const alive = Array.from({ length: sparks.count }, (_, nth) => sparks.isAlive(sparks.placeOf(nth)));
      rig.close();
      return alive.filter(Boolean).length;
    };
    expect(await sparksAlive("sparkler(sparks=8000)")).toBeGreaterThan(20 * (await sparksAlive("sparkler")));
  });

  it("plato has the five regular solids", () => {
    const counts = SOLIDS.map(({ vertices, edges }) => `${vertices.length}/${edges.length}`);
    expect(counts.sort()).toEqual(["12/30", "20/30", "4/6", "6/12", "8/12"]);
  });

  it("stars flies on smoothly as the distance passes a whole depth of the field", async () => {
    const at = (time: number) => drawOnce("stars(speed=1, size=8)", time, 320, 180);
    const [before, after] = [await at(0.99999), await at(1.00001)];
    const change = meanLevel(before.map((level, index) => Math.abs(level - after[index]!)));
    expect(change / meanLevel(before)).toBeLessThan(0.05);
  });

  it("swarm keeps three minutes of checkpoints within the default budget", async () => {
    const rig = await Rig.of("swarm");
    await rig.draw(0);
    const { boids } = rig.root.state as { boids: Float32Array };
    expect(180 * boids.byteLength).toBeLessThan(256 * 2 ** 20);
    rig.close();
  });

  it("sparkler's index finds every spark in a sphere, and few others, after the ring has wrapped", async () => {
    let context!: ModuleContext;
    const create = (given: ModuleContext) => {
      context = given;
    };
    const host = defineModule({ name: "host", description: "Lends its context", params: {}, create, draw() {} });
    const rig = await Rig.of("host", { modules: [host] });
    await rig.draw(0);
    const SPARKS = 16384;
    const sparks = new Sparks(context.floats(FLOATS_A_SPARK * SPARKS), context.ints(2));
    for (let spark = 0; spark < SPARKS + 1001; spark++) {
      sparks.add(4 * random(spark, 0) - 2, 4 * random(spark, 1) - 2, 4 * random(spark, 2) - 2, 1, 0);
    }
    const index = new SparkIndex(context, SPARKS);
    index.build(sparks);
    const found = new Set<number>();
    index.search(0.3, -0.5, 1, 0.6, (from, to) => {
      for (const place of index.order.subarray(from, to)) found.add(place);
    });
    const inside = Array.from({ length: sparks.count }, (_, nth) => sparks.placeOf(nth)).filter(
      (at) => Math.hypot(sparks.get(X, at) - 0.3, sparks.get(Y, at) + 0.5, sparks.get(Z, at) - 1) < 0.6,
    );
    expect(inside.length).toBeGreaterThan(100);
    expect(inside.filter((place) => !found.has(place))).toEqual([]);
    expect(found.size).toBeLessThan(SPARKS / 8);
    rig.close();
  });
});
