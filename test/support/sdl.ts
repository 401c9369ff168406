import { spawnSync } from "node:child_process";
import { packagePath } from "../../src/support/package-path.ts";
import { HEADLESS_SDL } from "../../src/support/sdl.ts";
import type { Requirement } from "./requirements.ts";

// Tried in another process, because loading SDL fixes its drivers.
const trial = spawnSync(process.execPath, ["-e", "require('@kmamal/sdl')"], {
  cwd: packagePath(),
  env: { ...process.env, ...HEADLESS_SDL },
});

export const sdl: Requirement = { name: "@kmamal/sdl (node scripts/build-sdl.mjs)", met: trial.status === 0 };
