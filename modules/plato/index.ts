import { Camera, clamp, cosTurns, defineModule, mixColors, param, random, Strokes, sinTurns, TAU } from "tapline";
import { SOLIDS } from "./solids.ts";

const STROKES = SOLIDS.reduce((sum, { vertices, edges }) => sum + vertices.length + edges.length, 0);
/** For each vertex of a solid: view x and y, nearness and brightness. */
const corners = new Float64Array(4 * Math.max(...SOLIDS.map(({ vertices }) => vertices.length)));
const strokes = new Strokes();
const camera = new Camera();
/** At a distance and zoom of 1, the matrix of a camera is a plain rotation. */
const rotation = new Camera();
const tint: [number, number, number] = [0, 0, 0];

export default defineModule({
  name: "plato",
  description: "The five Platonic solids in glowing wireframe, orbiting",
  overlay: true,
  params: {
    orbit_rate: param.rate("Radians of orbit a second", {
      default: 0.25,
      range: [-2, 2],
      presets: [-0.5, 0.25, 0.5, 1],
    }),
    spin_rate: param.rate("Radians of spin a second", {
      default: 0.75,
      range: [-3, 3],
      presets: [-0.75, 0.5, 0.75, 1],
    }),
    size: param.float("Radius of each solid", { default: 0.42, range: [0, 1], presets: [0.3, 0.42, 0.5] }),
    spread: param.float("Radius of the orbit; at 0 the solids share a centre", { default: 1.05, range: [0, 2] }),
    nesting: param.float("How much smaller each solid is than the last", { default: 0, range: [0, 0.5] }),
    thickness: param.float("Width of the edges in pixels", { default: 2.4, range: [0, 8] }),
    brightness: param.float("Light of the edges", { default: 1, range: [0, 2] }),
    color: param.color("Colour of the first solid", { default: "#20b4ff", presets: ["#20b4ff", "#30ffb0", "#ffc040"] }),
    color2: param.color("Colour of the last solid", { default: "#ff3c96", presets: ["#ff3c96", "#ff7030", "#a060ff"] }),
    zoom: param.float("Magnification", { default: 1, range: [0.2, 3] }),
    distance: param.float("Of the camera: nearer gives more perspective", { default: 4, range: [1.5, 10] }),
    tilt: param.float("Turns by which the camera looks down on the orbit", {
      default: 0.08,
      range: [-0.25, 0.25],
      auto: ({ time }) => 0.075 + 0.015 * sinTurns(time / 19),
    }),
    roll: param.float("Turns of the camera about its axis", {
      range: [-0.5, 0.5],
      auto: ({ time }) => 0.02 * sinTurns(time / 27 - 0.15),
    }),
  },
  draw(frame, values) {
    const { spread, thickness, brightness } = values;
    camera.aim(0, values.tilt, values.roll, values.distance, values.zoom);
    strokes.begin(frame, STROKES);
    let size = values.size;
    let index = 0;
    for (const { vertices, edges } of SOLIDS) {
      const place = values.orbit_rate.phase / TAU + index / SOLIDS.length;
      const centerX = spread * cosTurns(place);
      const centerZ = spread * sinTurns(place);
      // Perspective enlarges the near side of the orbit, which would put it low in the frame.
      const lift = 0.45 * spread * sinTurns(values.tilt);
      const centerNearness = camera.project(centerX, lift, centerZ).nearness;
      const spin = (values.spin_rate.phase / TAU) * (index % 2 === 0 ? 1 : -1) + random(frame.seed, index);
      const facing = rotation.aim(spin, 0.618 * spin, 0.1 * index, 1, 1).matrix;
      const color = mixColors(tint, values.color, values.color2, index / (SOLIDS.length - 1));
      let at = 0;
      for (const vertex of vertices) {
        const { x, y, nearness } = camera.project(
          centerX + size * dot(facing, 0, vertex),
          lift + size * dot(facing, 4, vertex),
          centerZ + size * dot(facing, 8, vertex),
        );
        // From −1 at the back of the solid to 1 at its front.
        const front = ((1 / centerNearness - 1 / nearness) * values.distance) / size;
        const light = brightness * (1 + 0.75 * front) * clamp(nearness, 0, 1.15) * clamp(3 - nearness / 4, 0, 1);
        strokes.point(x, y, clamp(2.4 * thickness * nearness, 0, 80), color, 1.2 * light);
        corners[at++] = x;
        corners[at++] = y;
        corners[at++] = nearness;
        corners[at++] = light;
      }
      for (const edge of edges) {
        const from = 4 * edge[0];
        const to = 4 * edge[1];
        const width = clamp((thickness * (corner(from + 2) + corner(to + 2))) / 2, 0, 40);
        strokes.line(
          corner(from),
          corner(from + 1),
          corner(to),
          corner(to + 1),
          width,
          color,
          corner(from + 3),
          corner(to + 3),
        );
      }
      size *= 1 - clamp(values.nesting, -1, 1);
      index++;
    }
    strokes.draw(frame, "glow", 0.85);
  },
});

function corner(index: number): number {
  return corners[index] ?? 0;
}

function dot(matrix: readonly number[], row: number, point: readonly [number, number, number]): number {
  return (matrix[row] ?? 0) * point[0] + (matrix[row + 1] ?? 0) * point[1] + (matrix[row + 2] ?? 0) * point[2];
}
