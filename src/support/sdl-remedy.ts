import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import { errorCode, messageOf } from "./errors.ts";
import { packagePath } from "./package-path.ts";

const PACKAGE = "@kmamal/sdl";

/** Why SDL did not load, and what to type. `main` is the package's main file, where that was found. */
export function explainSdlFailure(error: unknown, main: string | undefined): string {
  const cause = `${PACKAGE} does not load (${messageOf(error).split("\n")[0]})`;
  const script = packagePath("scripts", "build-sdl.mjs");
  // Only a packed release has the package and lacks the script.
  if (main !== undefined && !existsSync(script)) return `${cause}; README.txt lists what this release needs`;
  const build = process.platform === "win32" ? "" : `, or else build it with \`node "${script}"\``;
  if (main === undefined) {
    const reason = "npm leaves it out where its installer cannot download from GitHub";
    return `${PACKAGE} is not installed (${reason}); install tapline again where it can${build}`;
  }
  const state =
    errorCode(error) === "MODULE_NOT_FOUND" ? `${PACKAGE} has no binary, as npm did not run its installer` : cause;
  return `${state}; ${installerCommands(main)}${build}`;
}

/** npm 12 runs no installer that the project has not approved. A global install has no project to do that. */
function installerCommands(main: string): string {
  const project = main.slice(0, main.indexOf(`${sep}node_modules${sep}`));
  if (!existsSync(join(project, "package.json"))) return `run \`npm rebuild -g --allow-scripts=${PACKAGE} ${PACKAGE}\``;
  return `in ${project} run \`npm approve-scripts ${PACKAGE}\` (npm 12 only) and \`npm rebuild ${PACKAGE}\``;
}
