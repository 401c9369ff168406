import { execFile } from "node:child_process";
import { parse } from "node:path";
import { promisify } from "node:util";
import { fillFile, type PendingFile } from "../export/pending-file.ts";
import { messageOf, type Report, TaplineError } from "../support/errors.ts";
import { HEADLESS_SDL } from "../support/sdl.ts";
import { launcherFor, libraryVariable } from "./launcher.ts";
import { DEMO_FILE, LIBRARY_FOLDER, NODE_PROGRAM, PLAYER_FOLDER, PLAYER_SCRIPT } from "./layout.ts";
import { Licenses } from "./licenses.ts";
import { readMe } from "./read-me.ts";
import { librariesOfSystem, type Runtime, stageRuntime } from "./runtime.ts";
import { type Release, stageDemo } from "./stage-demo.ts";
import { stagePackages } from "./stage-packages.ts";
import { EXECUTABLE, Staging } from "./staging.ts";
import { writeZip } from "./write-zip.ts";

/** What the trial keeps of the environment: what Windows needs, and how shaders reach a temporary folder and OpenGL. */
const MACHINE_VARIABLES = [
  ...["SystemRoot", "TEMP", "TMP", "TMPDIR"],
  ...["TAPLINE_OPENGL", "DISPLAY", "XAUTHORITY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR"],
];

export interface PackRequest {
  readonly release: Release;
  readonly runtime: Runtime;
  readonly out: string;
  readonly report: Report;
  readonly signal: AbortSignal;
}

/** Writes a release that has been tried, or nothing: an older file at `out` stays. Gives the launcher's name in it. */
export async function packRelease({ release, runtime, out, report, signal }: PackRequest): Promise<string> {
  const stem =
    parse(out)
      .name.replace(/[^\p{L}\p{N}._-]+/gu, "-")
      .replace(/^[.-]+/, "") || "demo";
  const launcher = launcherFor(stem, process.platform, release.drawing);
  const staging = new Staging();
  const fill = async ({ path }: PendingFile): Promise<undefined> => {
    const licenses = new Licenses(staging);
    stagePackages(release.use, await stageDemo(release, staging, signal), staging, licenses);
    stageRuntime(runtime, staging, licenses, report);
    licenses.writeIndex();
    staging.write(launcher.name, launcher.text, EXECUTABLE);
    staging.write("README.txt", readMe(release, launcher.name, runtime, librariesOfSystem(staging)));
    await tryRelease(staging, signal);
    await writeZip(staging, stem, path, signal);
  };
  await fillFile(out, fill, signal).finally(() => staging.remove());
  return `${stem}/${launcher.name}`;
}

/** Has the release's own Node load its SDL, decode its music and draw its modules, with no other program at hand. */
async function tryRelease(staging: Staging, signal: AbortSignal): Promise<void> {
  const machine = Object.fromEntries(MACHINE_VARIABLES.map((name) => [name, process.env[name]]));
  const env = { ...machine, PATH: "", [libraryVariable()]: LIBRARY_FOLDER, ...HEADLESS_SDL };
  const sdl = `./${PLAYER_FOLDER}/node_modules/@kmamal/sdl`;
  try {
    for (const args of [
      ["-e", `require("${sdl}")`],
      [PLAYER_SCRIPT, "check", DEMO_FILE],
    ]) {
      const options = { cwd: staging.root, env, signal, windowsHide: true, maxBuffer: 2 ** 26 };
      await promisify(execFile)(staging.pathOf(NODE_PROGRAM), args, options);
    }
  } catch (error) {
    const { stdout = "", stderr = "" } = error as { stdout?: string; stderr?: string };
    const faults = stdout.split("\n").filter((line) => line.includes(": error: "));
    const cause = faults.join("\n") || stderr.trim() || messageOf(error);
    throw new TaplineError(`The release does not play by itself, so it was not written:\n${cause}`);
  }
}
