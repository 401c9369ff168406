import { clamp, defineModule, param } from "tapline";

/** A day, in seconds. */
const FARTHEST = 86_400;
/** Every common frame rate divides it. */
const TICKS_A_SECOND = 1200;

/** A sum that is meant to fall on a frame may be a hair off. This makes it the very time of that frame. */
function onFrame(seconds: number): number {
  const nearest = Math.round(seconds * TICKS_A_SECOND) / TICKS_A_SECOND + 0;
  return Math.abs(nearest - seconds) < 1e-9 ? nearest : seconds;
}

export default defineModule({
  name: "ref",
  description: "Draws another scene or context at offset + speed × time, and follows it when it is replaced",
  seedless: true,
  flag: "builtin",
  scalable: true,
  example: "compose(layers=[plasma, ref(path=/module/compose/layers/[0]/plasma, offset=3, blend=multiply)])",
  params: {
    path: param.text("A context's path, such as /module/rkt/scenes/[0]/compose"),
    scene: param.text("A scene's number or label, in place of a path"),
    offset: param.float("Seconds added to the time; step keys make it jump and stutter", {
      default: 0,
      min: -FARTHEST,
      max: FARTHEST,
      range: [-30, 30],
    }),
    speed: param.rate("Seconds of the target for each second; keys change the pace without a jump", {
      default: 1,
      range: [-2, 2],
    }),
  },
  check({ settings }) {
    if (settings.path !== "" && settings.scene !== "") return "ref takes a path or a scene. Remove one.";
    return undefined;
  },
  follows: ({ path, scene }) => (scene === "" ? { path } : { scene }),
  followsAt: ({ offset, speed }) => onFrame(clamp(offset + speed.phase, -FARTHEST, FARTHEST)),
  draw(frame) {
    frame.follow();
  },
});
