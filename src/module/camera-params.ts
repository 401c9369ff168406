import { Camera } from "../render/drawing/camera.ts";
import { param, type ValuesOf } from "./param.ts";

type Float = ReturnType<typeof param.float>;
type CameraParams = Record<"yaw" | "tilt" | "roll" | "distance" | "zoom", Float> & {
  orbit: ReturnType<typeof param.rate>;
};

/** The taps of a camera that circles the origin, to spread into a module's `params`. */
export function cameraParams(defaults: { orbit: number; tilt: number; distance: number }): CameraParams {
  return {
    orbit: param.rate("Laps of the camera a second", { default: defaults.orbit, range: [-0.2, 0.2] }),
    yaw: param.float("Turns of the camera round the scene, added to its orbit", { range: [-0.5, 0.5] }),
    tilt: param.float("Turns by which the camera looks down", { default: defaults.tilt, range: [-0.25, 0.25] }),
    roll: param.float("Turns of the camera about its axis", { range: [-0.5, 0.5] }),
    distance: param.float("Of the camera: nearer gives more perspective", {
      default: defaults.distance,
      range: [1, 10],
    }),
    zoom: param.float("Magnification", { default: 1, range: [0.3, 3] }),
  };
}

const camera = new Camera();

/** The camera that those taps describe. It is valid until the next call. */
export function cameraOf({ orbit, yaw, tilt, roll, distance, zoom }: ValuesOf<CameraParams>): Camera {
  return camera.aim(orbit.phase + yaw, tilt, roll, distance, zoom);
}
