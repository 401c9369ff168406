// Builds the optional @kmamal/sdl against the system's SDL 2, for machines where its installer cannot download a binary.
// Run it as `node scripts/build-sdl.mjs`. It needs a C++ compiler, make, Python and SDL's headers.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGES = ["@kmamal/sdl@0.11.13", "node-addon-api@8"];

// The binding is written for SDL 2.32. It uses three names that older releases lack.
const COMPATIBILITY_HEADER = `#include <SDL.h>
#if !SDL_VERSION_ATLEAST(2, 28, 0)
#define SDL_DISPLAYEVENT_MOVED 4
#endif
#if !SDL_VERSION_ATLEAST(2, 30, 0)
#define SDL_CONTROLLERSTEAMHANDLEUPDATED 0x65B
static inline Uint64 SDL_GameControllerGetSteamHandle(SDL_GameController *) { return 0; }
#endif
`;

const root = fileURLToPath(new URL("..", import.meta.url));

function loads() {
  const env = { ...process.env, SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" };
  return spawnSync(process.execPath, ["-e", "require('@kmamal/sdl')"], { cwd: root, env }).status === 0;
}

function run(program, args, options = {}) {
  const result = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 26, ...options });
  if (result.status === 0) return result.stdout.trim();
  throw new Error(`${program} ${args.join(" ")} failed:\n${result.error?.message ?? result.stdout + result.stderr}`);
}

function systemSdl() {
  try {
    const variable = (name) => run("pkg-config", [`--variable=${name}`, "sdl2 >= 2.26"]);
    return { SDL_INC: join(variable("includedir"), "SDL2"), SDL_LIB: variable("libdir") };
  } catch {
    throw new Error(
      "pkg-config finds no SDL 2.26 or later. Install it first: `apt-get install libsdl2-dev pkg-config` or " +
        "`brew install sdl2 pkg-config`.",
    );
  }
}

function build(work, sdl) {
  run("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefix", work, ...PACKAGES], { cwd: work });
  const source = join(work, "node_modules", "@kmamal", "sdl");
  writeFileSync(join(source, "compatibility.h"), COMPATIBILITY_HEADER);
  // make runs in build/. A relative path keeps spaces in the temporary folder's name out of the flags.
  const CXXFLAGS = `${process.env.CXXFLAGS ?? ""} -I${sdl.SDL_INC} -include ../compatibility.h -Wno-error`;
  const env = { ...process.env, ...sdl, CXXFLAGS, JOBS: String(availableParallelism()) };
  run("npm", ["exec", "--call", "node-gyp rebuild"], { cwd: source, env });

  const target = join(root, "node_modules", "@kmamal", "sdl");
  rmSync(target, { recursive: true, force: true });
  mkdirSync(join(target, "dist"), { recursive: true });
  for (const name of readdirSync(source).filter((name) => /^(package\.json|src|licen[sc]e.*)$/i.test(name))) {
    cpSync(join(source, name), join(target, name), { recursive: true });
  }
  cpSync(join(source, "build", "Release", "sdl.node"), join(target, "dist", "sdl.node"));
}

if (loads()) {
  console.log("@kmamal/sdl already loads.");
} else {
  const work = mkdtempSync(join(tmpdir(), "tapline-sdl-"));
  try {
    const sdl = systemSdl();
    console.log("Building @kmamal/sdl against the system's SDL. This takes a minute or two.");
    build(work, sdl);
    if (!loads()) throw new Error("@kmamal/sdl was built but does not load. Run `node -r @kmamal/sdl` to see why.");
    console.log("@kmamal/sdl is ready.");
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
