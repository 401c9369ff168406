import { splat, sqrt4 } from "tapline/kernel";
import { Packet, Scene } from "./layout.as";

/** One component of the direction through a place in the view. */
function through(right: v128, down: v128, forward: v128, viewX: v128, viewY: f32, zoom: f32): v128 {
  return right * viewX + (down * splat(viewY) + forward * splat(zoom));
}

/** Gives a packet the directions and the spread of the rays from the eye through four places in the view. */
export function aim(ray: Packet, scene: Scene, viewX: v128, viewY: f32, zoom: f32, pixel: f32): void {
  const inverse = splat(1) / sqrt4(viewX * viewX + splat(viewY * viewY + zoom * zoom));
  ray.dx = through(scene.rightX, scene.downX, scene.forwardX, viewX, viewY, zoom) * inverse;
  ray.dy = through(scene.rightY, scene.downY, scene.forwardY, viewX, viewY, zoom) * inverse;
  ray.dz = through(scene.rightZ, scene.downZ, scene.forwardZ, viewX, viewY, zoom) * inverse;
  ray.spread = inverse * splat(1.2 * pixel);
}
