import { atan2, type Color, clamp, cos, cosTurns, type Frame, hypot, sin, sinTurns, type ValuesOf } from "tapline";
import { Scene } from "./kernel.gen.ts";
import type { params } from "./params.ts";

export type Values = ValuesOf<typeof params>;

/** Beyond this, a float is too coarse to trace with. */
export const FARTHEST = 1000;

/** Fills three fields of the Scene that follow each other, from the one at `at`. */
function put(scene: Float32Array, at: number, x: number, y: number, z: number): void {
  scene.fill(x, at, at + 4);
  scene.fill(y, at + 4, at + 8);
  scene.fill(z, at + 8, at + 12);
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
  put(scene, Scene.eyeX, targetX - reach * east, eyeY, clamp(target[2], -FARTHEST, FARTHEST) - reach * north);
  const pitch = atan2(target[1] - eyeY, reach);
  const rise = sin(pitch);
  const run = cos(pitch);
  const sine = sinTurns(roll);
  const cosine = cosTurns(roll);
  put(scene, Scene.forwardX, run * east, rise, run * north);
  put(scene, Scene.rightX, cosine * north + sine * rise * east, -sine * run, sine * rise * north - cosine * east);
  put(scene, Scene.downX, cosine * rise * east - sine * north, -cosine * run, cosine * rise * north + sine * east);
}

/** The camera, light, sky and floor, as the kernel reads them. */
export function describeScene(frame: Frame, values: Values): Float32Array {
  const scene = frame.floats(Scene.WORDS);
  putCamera(scene, values);
  const { light } = values;
  const up = Math.max(light[1], 1e-3);
  const length = hypot(light[0], up, light[2]);
  put(scene, Scene.lightX, light[0] / length, up / length, light[2] / length);
  putColor(scene, Scene.sunRed, values.light_color);
  putColor(scene, Scene.skyRed, values.sky);
  putColor(scene, Scene.horizonRed, values.horizon);
  putColor(scene, Scene.tileRed, values.tile);
  putColor(scene, Scene.darkRed, values.dark_tile);
  put(scene, Scene.ambientRed, ambient(values, 0), ambient(values, 1), ambient(values, 2));
  put(scene, Scene.fog, clamp(values.fog, 0, 100), clamp(values.polish, 0, 1), clamp(values.clouds, 0, 1));
  return scene;
}
