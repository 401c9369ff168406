import {
  Camera,
  clamp,
  cosTurns,
  defineModule,
  mixColors,
  param,
  pow,
  random,
  Strokes,
  sinTurns,
  TAU,
  type ValuesOf,
} from "tapline";
import { type Point, SOLIDS, type Solid } from "./solids.ts";

const STROKES = SOLIDS.reduce((sum, { vertices, edges }) => sum + vertices.length + edges.length, 0);
/** A solid's vertices as the camera sees them. */
const corners = Array.from({ length: Math.max(...SOLIDS.map(({ vertices }) => vertices.length)) }, () => ({
  x: 0.5,
  y: 0.5,
  width: 0.5,
  light: 0.5,
}));
const strokes = new Strokes();
const camera = new Camera();
/** At a distance and zoom of 1, the matrix of a camera is a plain rotation. */
const rotation = new Camera();
const turned: [number, number, number] = [0, 0, 0];
const tint: [number, number, number] = [0, 0, 0];

const params = {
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
  size: param.float("Radius of each solid", { default: 0.39, range: [0, 1], presets: [0.3, 0.39, 0.5] }),
  spread: param.float("Radius of the orbit; at 0 the solids share a centre", { default: 1.05, range: [0, 2] }),
  nesting: param.float("How much smaller each solid is than the last", { default: 0, range: [0, 0.5] }),
  thickness: param.float("Width of the edges in pixels", { default: 2, range: [0, 8] }),
  brightness: param.float("Light of the edges", { default: 1, range: [0, 2] }),
  color: param.color("Colour of the first solid", { default: "#18d8ff", presets: ["#18d8ff", "#30ffb0", "#5070ff"] }),
  color2: param.color("Colour of the middle one", { default: "#d838ff", presets: ["#d838ff", "#ff3c80", "#4090ff"] }),
  color3: param.color("Colour of the last", { default: "#ffa818", presets: ["#ffa818", "#ff5030", "#ffffff"] }),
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
};

function dot(matrix: readonly number[], row: number, point: Point): number {
  return (matrix[row] ?? 0) * point[0] + (matrix[row + 1] ?? 0) * point[1] + (matrix[row + 2] ?? 0) * point[2];
}

function addSolid({ vertices, edges }: Solid, index: number, seed: number, values: ValuesOf<typeof params>): void {
  const { spread } = values;
  const size = values.size * pow(1 - clamp(values.nesting, -1, 1), index);
  const place = values.orbit_rate.phase / TAU + index / SOLIDS.length;
  const centerX = spread * cosTurns(place);
  // Perspective enlarges the near side of the orbit, which would put it low in the frame.
  const centerY = 0.42 * spread * sinTurns(values.tilt);
  const centerZ = spread * sinTurns(place);
  const spin = (values.spin_rate.phase / TAU) * (index % 2 === 0 ? 1 : -1) + random(seed, index);
  const { matrix } = rotation.aim(spin, 0.618 * spin, 0.1 * index, 1, 1);
  const hue = (2 * index) / (SOLIDS.length - 1);
  const color = mixColors(tint, values.color2, hue < 1 ? values.color : values.color3, Math.abs(hue - 1));

  for (let at = 0; at < vertices.length; at++) {
    const vertex = vertices[at];
    const corner = corners[at];
    if (!vertex || !corner) continue;
    for (let axis = 0; axis < 3; axis++) turned[axis] = dot(matrix, 4 * axis, vertex);
    camera.project(centerX + size * turned[0], centerY + size * turned[1], centerZ + size * turned[2]);
    const { nearness } = camera;
    // From −1 at the back of the solid to 1 at its front. What comes too near fades before it passes the lens.
    const front = -dot(camera.matrix, 8, turned) * Math.max(values.distance, 0);
    corner.light = values.brightness * (1.2 + 0.75 * front) * clamp(Math.min(nearness, 3 - nearness / 4), 0, 1.1);
    corner.x = camera.x;
    corner.y = camera.y;
    corner.width = clamp(values.thickness * nearness, 0, 40);
    strokes.point(corner.x, corner.y, 2.6 * corner.width, color, 1.1 * corner.light);
  }
  for (const edge of edges) {
    const a = corners[edge[0]];
    const b = corners[edge[1]];
    if (a && b) strokes.line(a.x, a.y, b.x, b.y, (a.width + b.width) / 2, color, a.light, b.light);
  }
}

export default defineModule({
  name: "plato",
  description: "The five Platonic solids in glowing wireframe, orbiting",
  overlay: true,
  example: "plato(thickness=6)",
  params,
  draw(frame, values) {
    camera.aim(0, values.tilt, values.roll, values.distance, values.zoom);
    strokes.begin(frame, STROKES);
    let index = 0;
    for (const solid of SOLIDS) addSolid(solid, index++, frame.seed, values);
    strokes.draw(frame, "glow", 0.85);
  },
});
