import { defineModule } from "tapline";

export default defineModule({
  name: "noop",
  description: "Draws nothing, leaving the picture below",
  flag: "builtin",
  overlay: true,
  params: {},
  draw() {},
});
