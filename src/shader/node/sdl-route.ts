import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import koffi from "koffi";
import { type Route, VERSIONS } from "./route.ts";

const SDL = {
  INIT_VIDEO: 0x20,
  HIDDEN_OPENGL_WINDOW: 0x08 | 0x02,
  CONTEXT_MAJOR_VERSION: 17,
  CONTEXT_MINOR_VERSION: 18,
  CONTEXT_FLAGS: 20,
  CONTEXT_PROFILE_MASK: 21,
  PROFILE_CORE: 1,
  FORWARD_COMPATIBLE: 2,
};
const SYSTEM_LIBRARIES: Partial<Record<string, string>> = { win32: "SDL2.dll", darwin: "libSDL2-2.0.0.dylib" };

/** Windows and macOS: the context of a hidden SDL window. */
export const openSdl: Route = () => {
  const sdl = koffi.load(ownLibrary() ?? SYSTEM_LIBRARIES[process.platform] ?? "libSDL2-2.0.so.0");
  const setHint = sdl.func("int SDL_SetHint(const char *, const char *)");
  const setAttribute = sdl.func("int SDL_GL_SetAttribute(int, int)");
  const createWindow = sdl.func("void *SDL_CreateWindow(const char *, int, int, int, int, uint)");
  const createContext = sdl.func("void *SDL_GL_CreateContext(void *)");
  setHint("SDL_NO_SIGNAL_HANDLERS", "1");
  setHint("SDL_MAC_BACKGROUND_APP", "1");
  if (sdl.func("int SDL_Init(uint)")(SDL.INIT_VIDEO) === 0) {
    setAttribute(SDL.CONTEXT_PROFILE_MASK, SDL.PROFILE_CORE);
    if (process.platform === "darwin") setAttribute(SDL.CONTEXT_FLAGS, SDL.FORWARD_COMPATIBLE);
    const window: unknown = createWindow("tapline", 0, 0, 16, 16, SDL.HIDDEN_OPENGL_WINDOW);
    for (const [major, minor] of window ? VERSIONS : []) {
      setAttribute(SDL.CONTEXT_MAJOR_VERSION, major);
      setAttribute(SDL.CONTEXT_MINOR_VERSION, minor);
      if (createContext(window)) return sdl.func("void *SDL_GL_GetProcAddress(const char *)");
    }
  }
  throw new Error(`SDL: ${sdl.func("const char *SDL_GetError()")()}`);
};

/** The copy that comes with @kmamal/sdl, unless that was built against the system's. */
function ownLibrary(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths("@kmamal/sdl") ?? [];
  const addon = folders.map((folder) => join(folder, "@kmamal", "sdl", "dist", "sdl.node")).find(existsSync);
  const name = addon && readdirSync(dirname(addon)).find((file) => /^(lib)?SDL2.*\.(dll|dylib|so)/.test(file));
  return addon && name && join(dirname(addon), name);
}
