import { messageOf, TaplineError } from "../../support/errors.ts";
import type { Gl } from "../renderer/gl.ts";
import { openEgl } from "./egl-route.ts";
import { nativeGl } from "./native-gl.ts";
import { openSdl } from "./sdl-route.ts";

const ROUTES = { egl: openEgl, sdl: openSdl };
const REMEDIES: Partial<Record<string, string>> = {
  linux: "Install Mesa: apt install libegl1 libegl-mesa0 libgl1-mesa-dri, or your system's like.",
  win32: "Install your graphics card's driver.",
};

/** A context on this thread, by the first route that works. TAPLINE_OPENGL picks one. */
export function openGl(): Gl {
  const wanted = process.env.TAPLINE_OPENGL || (process.platform === "linux" ? undefined : "sdl");
  const routes = Object.entries(ROUTES).filter(([name]) => name === (wanted ?? name));
  if (routes.length === 0) throw new TaplineError(`TAPLINE_OPENGL is "${wanted}". Set it to egl or sdl.`);
  const causes: string[] = [];
  for (const [, route] of routes) {
    try {
      return nativeGl(route());
    } catch (error) {
      causes.push(messageOf(error));
    }
  }
  const remedy = REMEDIES[process.platform] ?? "Install SDL 2, and run tapline in a desktop session.";
  throw new TaplineError(`shaders need OpenGL 3.3, and there is none here (${causes[0]}). ${remedy}`);
}
