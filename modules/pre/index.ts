import { defineModule, param } from "tapline";

export default defineModule({
  name: "pre",
  description: "Draws a module before every frame, under the scene that is shown",
  flag: "builtin",
  example: "pre(module=plasma)",
  params: {
    module: param.module("What to draw first", { default: "none" }),
  },
  backdrop: true,
  draw(frame, { module }) {
    frame.draw(module);
  },
});
