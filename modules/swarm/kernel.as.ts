import {
  blend,
  Color,
  Floats,
  min4,
  nearness,
  placeStrokes,
  projectX,
  projectY,
  Slice,
  saturate,
  splat,
  splatInt,
  styleStrokes,
  weights,
} from "tapline/kernel";
import { FOUR_BOIDS } from "./boids.as";

export function project(
  slice: Slice,
  records: Floats,
  boids: Floats,
  camera: Floats,
  trail: f32,
  width: f32,
  brightness: f32,
  level: Color,
  climbing: Color,
  diving: Color,
): void {
  for (let group = slice.from; group < slice.to; group++) {
    const four = boids.from(group * FOUR_BOIDS);
    const x = four.get4(0);
    const y = four.get4(4);
    const z = four.get4(8);
    const near = nearness(camera, x, y, z);
    const tailX = x - four.get4(12) * splat(trail);
    const tailY = y - four.get4(16) * splat(trail);
    const tailZ = z - four.get4(20) * splat(trail);
    // A boid is too short for perspective to differ along it.
    placeStrokes(
      records,
      group << 2,
      projectX(camera, tailX, tailY, tailZ, near),
      projectY(camera, tailX, tailY, tailZ, near),
      projectX(camera, x, y, z, near),
      projectY(camera, x, y, z, near),
    );
    const climb = four.get4(16) * splat(2.4);
    const color = blend(blend(splatInt(level), splatInt(climbing), weights(climb)), splatInt(diving), weights(-climb));
    const light = min4(near, splat(1.4)) * saturate(splat(5) - near) * splat(brightness);
    styleStrokes(records, group << 2, min4(near, splat(3)) * splat(width), color, light, light);
  }
}
