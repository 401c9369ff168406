import { defineModule, param } from "tapline";

export default defineModule({
  name: "blank",
  description: "Clears to black, or to a colour",
  flag: "builtin",
  scalable: true,
  example: "blank(color=#203060)",
  seedless: true,
  params: {
    force: param.bool("Clear even where nothing has been drawn yet, as a measure of speed", { default: false }),
    color: param.color("Colour to clear to", { default: "#000000" }),
  },
  draw(frame, { force, color }) {
    frame.clear(force || color[0] > 0 || color[1] > 0 || color[2] > 0 ? color : undefined);
  },
});
