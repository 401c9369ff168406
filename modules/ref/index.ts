import { defineModule, param } from "tapline";

export default defineModule({
  name: "ref",
  description: "Draws another scene or context, and follows it when it is replaced",
  flag: "builtin",
  scalable: true,
  example: "compose(layers=[plasma, ref(path=/module/compose/layers/[0]/plasma, blend=multiply)])",
  params: {
    path: param.text("A context's path, such as /module/rkt/scenes/[0]/compose"),
    scene: param.text("A scene's number or label, in place of a path"),
  },
  check({ settings }) {
    if (settings.path !== "" && settings.scene !== "") return "ref takes a path or a scene. Remove one.";
    return undefined;
  },
  follows: ({ path, scene }) => (scene === "" ? { path } : { scene }),
  draw(frame) {
    frame.follow();
  },
});
