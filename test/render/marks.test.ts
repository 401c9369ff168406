import { describe, expect, it, onTestFinished } from "vitest";
import type { Picture } from "../../src/render/picture.ts";
import { digest, Rig } from "../support/rig.ts";

const PAGES =
  "book(rate=2, pages=[plato, spokes, plasma, stars, strobe, spiro(rounds=3), compose(layers=[plato, pixbounce])])";

describe("clearing only what the last frame drew", () => {
  it.each([
    [1, 400, 225],
    [2, 336, 190],
    [1, 16, 9],
  ])("gives the frames of a fresh picture, on %d threads at %dx%d", async (threads, width, height) => {
    const [rig, fresh] = [await Rig.of(PAGES, { threads }), await Rig.of(PAGES, { threads: 3 - threads })];
    const { renderer } = rig.stage;
    const [picture, other] = [renderer.createPicture({ width, height }), renderer.createPicture({ width, height })];
    onTestFinished(() => {
      for (const one of [picture, other]) renderer.releasePicture(one);
      for (const one of [rig, fresh]) one.close();
    });
    const draw = (target: Picture, time: number) => rig.stage.draw(target, time, (frame) => frame.draw(rig.root));
    for (let frame = 0; frame < 32; frame++) {
      if (frame % 7 === 3) draw(other, 0.7);
      draw(picture, frame / 8);
      expect(digest(picture.pixels), `frame ${frame}`).toBe(digest(await fresh.draw(frame / 8, width, height)));
    }
  });

  it("leaves unmarked cells alone", async () => {
    const rig = await Rig.of("plato(spread=0)");
    const picture = rig.stage.renderer.createPicture({ width: 320, height: 180 });
    for (const time of [0, 1]) {
      picture.pixels[0] = 77;
      rig.stage.draw(picture, time, (frame) => frame.draw(rig.root));
      expect(picture.pixels[0]).toBe(time === 0 ? 0 : 77);
    }
    rig.stage.renderer.releasePicture(picture);
    rig.close();
  });
});
