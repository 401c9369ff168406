import { defineModule, mixSeed, param } from "tapline";
import kernel from "./kernel.gen.ts";

export default defineModule({
  name: "snow",
  description: "Television static: grey noise, new for each pixel and frame",
  solo: true,
  params: {
    color: param.color("Colour of the brightest grains", { default: "#ffffff", presets: ["#ffffff", "#cfe4ff"] }),
  },
  draw(frame, { color }) {
    frame.run(kernel.snow, mixSeed(frame.seed, Math.round(frame.time * 1000)), color);
  },
});
