import { spawnSync } from "node:child_process";
import { packagePath } from "../../src/support/package-path.ts";
import type { Requirement } from "./requirements.ts";
import { TAPLINE } from "./tapline.ts";

const shader = `shader(file=${JSON.stringify(packagePath("templates", "init", "shaders", "rings.glsl"))})`;
const trial = spawnSync(process.execPath, [
  TAPLINE,
  "render",
  "--module",
  shader,
  "--at=0",
  "--size=2x2",
  "--out=null",
]);

/** Any other failure is for the tests to show. */
export const opengl: Requirement = {
  name: "OpenGL (libegl1, libegl-mesa0 and libgl1-mesa-dri)",
  met: !String(trial.stderr).includes("shaders need OpenGL"),
};
