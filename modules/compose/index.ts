import { defineModule, liftLayer, param } from "tapline";
import kernel from "./kernel.gen.ts";

const WHITE = [1, 1, 1] as const;

export default defineModule({
  name: "compose",
  description: "Layers drawn in order; overlays draw with the texture",
  seedless: true,
  unlisted: true,
  scalable: true,
  params: {
    layers: param.modules("Layers, the lowest first", {
      default: "[drizzle, stars, spiro, plato]",
      each: {
        opacity: param.float("How much of the layer shows", { default: 1, range: [0, 1] }),
        blend: param.choice("How the layer meets those below", [
          "normal",
          "add",
          "multiply",
          "screen",
          "overlay",
          "difference",
          "lighten",
          "darken",
          "subtract",
        ]),
      },
      stacked: true,
    }),
    texture: param.module("What overlays draw with, in place of their colour", {
      default: "none",
      presets: ["none", "plasma", "moire", "roto", "swab"],
    }),
  },
  draw(frame, { layers, texture }) {
    const ink = texture ? frame.render(texture) : frame.texture;
    for (const layer of layers) {
      const { opacity, blend } = frame.read(layer);
      if (opacity <= 0) continue;
      if (blend === "normal" && opacity >= 1) {
        frame.draw(layer, ink);
        continue;
      }
      if (blend !== "normal" && blend !== "add" && blend !== "multiply" && blend !== "screen") {
        const empty = frame.offscreen();
        empty.texture = ink;
        const { picture, through } = liftLayer(frame, layer, empty);
        frame.run(kernel[blend], picture, through ?? frame.offscreen().snapshot(), opacity);
        continue;
      }
      // Each of these blends starts its layer on the picture that changes nothing, so an overlay leaves the rest alone.
      const canvas = blend === "normal" ? frame.fork() : frame.offscreen();
      if (blend === "multiply") canvas.clear(WHITE);
      canvas.draw(layer, ink);
      frame.run(kernel[blend], frame.snapshot(), canvas.snapshot(), opacity);
    }
  },
});
