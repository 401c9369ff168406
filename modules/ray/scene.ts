import { type Color, clamp, cosTurns, type Frame, sinTurns, type ValuesOf } from "tapline";
import type { params } from "./params.ts";

export type Values = ValuesOf<typeof params>;

/** Beyond this, a float is too coarse to trace with. */
export const FARTHEST = 1000;
/** Where each part starts, in the order of `Scene` in layout.as.ts. */
const [EYE, RIGHT, DOWN, FORWARD, LIGHT, SUN, SKY, HORIZON, TILE, DARK_TILE, AMBIENT, FINISH] = [
  0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33,
];

function put(scene: Float32Array, at: number, x: number, y: number, z: number): void {
  scene.fill(x, 4 * at, 4 * at + 4);
  scene.fill(y, 4 * at + 4, 4 * at + 8);
  scene.fill(z, 4 * at + 8, 4 * at + 12);
}

/** Light adds up in proportion to the square of a colour's level. */
export function linear(level: number): number {
  return clamp(level, 0, 4) ** 2;
}

function putColor(scene: Float32Array, at: number, color: Color): void {
  put(scene, at, linear(color[0]), linear(color[1]), linear(color[2]));
}

/** One channel of the sky's light on a matt surface. */
function ambient({ sky, horizon }: Values, channel: 0 | 1 | 2): number {
  return 0.75 * linear(sky[channel]) + 0.12 * linear(horizon[channel]) + 0.04;
}

function putCamera(scene: Float32Array, { orbit, angle, height, distance, target, roll }: Values): void {
  const east = sinTurns(orbit.phase + angle);
  const north = cosTurns(orbit.phase + angle);
  const reach = clamp(distance, 0.01, FARTHEST);
  const eyeY = clamp(height, 0.02, FARTHEST);
  const targetX = clamp(target[0], -FARTHEST, FARTHEST);
  put(scene, EYE, targetX - reach * east, eyeY, clamp(target[2], -FARTHEST, FARTHEST) - reach * north);
  const pitch = Math.atan2(target[1] - eyeY, reach);
  const rise = Math.sin(pitch);
  const run = Math.cos(pitch);
  const sine = sinTurns(roll);
  const cosine = cosTurns(roll);
  put(scene, FORWARD, run * east, rise, run * north);
  put(scene, RIGHT, cosine * north + sine * rise * east, -sine * run, sine * rise * north - cosine * east);
  put(scene, DOWN, cosine * rise * east - sine * north, -cosine * run, cosine * rise * north + sine * east);
}

/** The camera, light, sky and floor, as the kernel reads them. The eye's position is at 0, 4 and 8. */
export function describeScene(frame: Frame, values: Values): Float32Array {
  const scene = frame.floats(4 * (FINISH + 3));
  putCamera(scene, values);
  const { light } = values;
  const up = Math.max(light[1], 1e-3);
  const length = Math.hypot(light[0], up, light[2]);
  put(scene, LIGHT, light[0] / length, up / length, light[2] / length);
  putColor(scene, SUN, values.light_color);
  putColor(scene, SKY, values.sky);
  putColor(scene, HORIZON, values.horizon);
  putColor(scene, TILE, values.tile);
  putColor(scene, DARK_TILE, values.dark_tile);
  put(scene, AMBIENT, ambient(values, 0), ambient(values, 1), ambient(values, 2));
  put(scene, FINISH, clamp(values.fog, 0, 100), clamp(values.polish, 0, 1), clamp(values.clouds, 0, 1));
  return scene;
}
