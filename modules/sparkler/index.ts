import {
  type Camera,
  type Color,
  cameraOf,
  cameraParams,
  clamp,
  defineModule,
  type Frame,
  param,
  STEPS_A_SECOND,
  Strokes,
  type ValuesOf,
} from "tapline";
import { CLIMB, Fireworks, ROCKETS, Rocket, USUAL_SPARKS } from "./fireworks.ts";
import kernel from "./kernel.gen.ts";
import { showIndex } from "./show-index.ts";
import { DEEPEST } from "./spark-index.ts";

/** How many segments a trail has at 1080 lines and above. */
const SEGMENTS = 4;
/** The width of a spark's head, in widths of its trail. */
const HEAD = 1.6;
/** Seconds that a burst's flash lasts. */
const FLASH = 0.6;
/** Steps before the first frame, which put the first bursts in the sky. */
const WARMUP = 200;
const FLAME: Color = [1, 0.62, 0.25];
const heads = new Strokes();
const trails = new Strokes();

const params = {
  rate: param.float("Rockets launched a second", { default: 4.5, range: [0, 20], presets: [3, 4.5, 7] }),
  speed: param.float("How fast time passes for the fireworks", { default: 1, range: [0, 3] }),
  sparks: param.int("Sparks in a burst, on average", {
    default: USUAL_SPARKS,
    min: 1,
    max: 8000,
    range: [50, 2000],
    tap: false,
  }),
  power: param.float("Size of the bursts", { default: 1, range: [0, 2], presets: [0.8, 1, 1.3] }),
  push: param.float("How hard a burst pushes the sparks around it", { default: 1, range: [0, 8] }),
  gravity: param.float("Pull on the sparks", { default: 1, range: [-2, 4] }),
  trail: param.float("Seconds of its path that a spark leaves glowing", { default: 0.75, range: [0, 1.5] }),
  size: param.float("Width of a trail in pixels", { default: 1.9, range: [0, 6] }),
  brightness: param.float("Light of the sparks", { default: 1, range: [0, 2] }),
  flash: param.float("Light that a burst throws on the sky", { default: 1, range: [0, 3] }),
  color: param.color("Colour of every fourth burst", { default: "#ff3868", presets: ["#ff3868", "#ff5820"] }),
  color2: param.color("Colour of the next", { default: "#ffb038", presets: ["#ffb038", "#ffe8c0"] }),
  color3: param.color("Colour of the third", { default: "#28b0ff", presets: ["#28b0ff", "#30f0a0"] }),
  color4: param.color("Colour of the fourth", { default: "#b058ff", presets: ["#b058ff", "#5070ff"] }),
  sky: param.color("Colour of the sky at the horizon", {
    default: "#141238",
    presets: ["#141238", "#061c30", "#000000"],
  }),
  ...cameraParams({ orbit: 0.006, tilt: -0.015, distance: 4.5 }),
  show_bsp_leafs: param.bool("Draw the leaves of the spatial index", { presets: ["off"] }),
  show_bsp_leafs_min_depth: param.int("Draw only leaves at least this deep", {
    default: 0,
    min: 0,
    range: [0, DEEPEST],
    tap: false,
    when: (settings) => settings.show_bsp_leafs === true,
  }),
  show_bsp_matches: param.bool("Draw lines from each burst to the sparks that the index finds", { presets: ["off"] }),
  show_bsp_matches_affected_only: param.bool("Draw only the lines to sparks that are pushed", {
    when: (settings) => settings.show_bsp_matches === true,
  }),
};
type Values = ValuesOf<typeof params>;

/** The speed at which a spark ends up falling. */
function sinkingOf({ gravity }: Values): number {
  return 0.13 * clamp(gravity, -20, 20);
}

function drawRockets(frame: Frame, camera: Camera, fireworks: Fireworks, values: Values): void {
  heads.begin(frame, ROCKETS);
  for (let rocket = 0; rocket < ROCKETS; rocket++) {
    const left = 1 - (fireworks.get(rocket, Rocket.age) - CLIMB) / FLASH;
    if (left <= 0) continue;
    camera.project(fireworks.get(rocket, Rocket.x), fireworks.get(rocket, Rocket.y), fireworks.get(rocket, Rocket.z));
    const { x, y } = camera;
    const scale = Math.min(camera.nearness, 2);
    if (left > 1) {
      heads.point(x, y, 4 * clamp(values.size, 0, 8) * scale, FLAME, 1.8 * values.brightness);
    } else {
      const tint = fireworks.tintOf(rocket);
      const color = tint === 0 ? values.color : tint === 1 ? values.color2 : tint === 2 ? values.color3 : values.color4;
      const width = 180 * scale * clamp(values.zoom, 0, 2);
      heads.point(x, y, width, color, 0.9 * left * left * values.flash * values.brightness);
    }
  }
  heads.draw(frame, "glow");
}

export default defineModule({
  name: "sparkler",
  description: "Fireworks in 3D, whose bursts push the sparks around them",
  example: "sparkler(size=4)",
  rototiller: { show_bsp_leafs_min_depth: { default: 8 } },
  params,
  create: (context, { sparks }) => new Fireworks(context, sparks),
  simulation: {
    inputs: ["rate", "speed", "power", "push", "gravity"],
    warmup: WARMUP,
    step(step, values, fireworks) {
      const { sparks } = fireworks;
      const warm = step.index >= WARMUP;
      const seconds = (warm ? clamp(values.speed, 0, 8) : 1) / STEPS_A_SECOND;
      if (seconds === 0) return;
      step.compute(
        kernel.fall,
        sparks.groups,
        sparks.fields,
        sparks.capacity,
        sparks.first,
        seconds,
        sinkingOf(values),
      );
      const launches = clamp(values.rate, 0, 100);
      const push = warm ? 0.5 * clamp(values.push, -50, 50) : 0;
      fireworks.step(step, seconds, launches, clamp(values.power, 0, 5), push);
    },
  },
  draw(frame, values, fireworks) {
    const { sparks } = fireworks;
    const camera = cameraOf(values);
    const { groups } = sparks;
    // A chord strays from its arc by the square of its length, so a smaller picture needs fewer.
    const segments = values.trail <= 0 ? 0 : Math.min(Math.ceil(SEGMENTS * Math.sqrt(frame.scale)), SEGMENTS);
    const size = clamp(values.size, 0, 8);
    // A halo under a pixel wide cannot be told from a spark that holds the same light, which is far cheaper.
    const haloed = size * HEAD * frame.scale > 0.6;
    frame.run(kernel.sky, values.sky);
    drawRockets(frame, camera, fireworks, values);
    frame.compute(
      kernel.project,
      groups,
      heads.reserve(frame, 4 * groups),
      trails.reserve(frame, 4 * groups * segments),
      sparks.fields,
      sparks.capacity,
      sparks.first,
      camera.matrix,
      sinkingOf(values),
      clamp(values.trail, 0, 3),
      segments,
      size,
      haloed ? HEAD : 1.36 * HEAD,
      values.brightness,
      values.color,
      values.color2,
      values.color3,
      values.color4,
    );
    trails.draw(frame, "curve");
    heads.draw(frame, haloed ? "glow" : "spark");
    if (values.show_bsp_leafs || values.show_bsp_matches) showIndex(frame, camera, fireworks, values);
  },
});
