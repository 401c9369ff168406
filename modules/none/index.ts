import { defineModule } from "tapline";

export default defineModule({
  name: "none",
  description: "No module: turns off a setting that takes one",
  seedless: true,
  flag: "builtin",
  overlay: true,
  params: {},
  draw() {},
});
