import { printTime } from "../support/print-time.ts";
import { fullScreenFlag } from "./launcher.ts";
import { LICENSE_FOLDER } from "./layout.ts";
import type { Runtime } from "./runtime.ts";
import type { Release } from "./stage-demo.ts";

const SYSTEMS: Readonly<Record<string, string>> = { linux: "Linux", darwin: "macOS", win32: "Windows" };

/** Such as "Linux x64". */
export function platformName(): string {
  return `${SYSTEMS[process.platform] ?? process.platform} ${process.arch}`;
}

/** What an organizer needs to know to show the release. */
export function readMe(
  { title, length, drawing }: Release,
  launcher: string,
  runtime: Runtime,
  needs: readonly string[],
): string {
  const command = process.platform === "win32" ? launcher : `./${launcher}`;
  const withBars = `${fullScreenFlag(drawing ?? {})},ratio=16:9`;
  return `${title}

A demo of ${printTime(Math.ceil(length), 0)} for ${platformName()}. Unpack the whole zip and run ${launcher}.
It plays full screen and ends by itself. It installs nothing, writes nothing and uses no network.
${describeNeeds(runtime, needs)}
Esc quits, Space pauses, the arrows seek and F leaves full screen.

  ${command} "${withBars}"    with bars on other screens
  ${command} ${'"--video=sdl,size=1280x720"'.padEnd(withBars.length + 2)}    in a window

Made with tapline. The licences of the player's parts are in ${LICENSE_FOLDER}/.
`;
}

function describeNeeds({ libraries, glibc }: Runtime, needs: readonly string[]): string {
  if (needs.length === 0) return "";
  // Libraries taken from the machine that packed were built against its C library.
  const version = glibc && libraries.length > 0 ? `glibc ${glibc} or later, ` : "";
  const lines = needs.join(" ").replace(/(.{1,100})( |$)/g, "  $1\n");
  return `\nIt needs ${version}a desktop's display and sound libraries, and these of the system:\n${lines}`;
}
