import { printTime } from "../support/print-time.ts";
import { LICENSE_FOLDER } from "./layout.ts";
import type { Runtime } from "./runtime.ts";
import type { Release } from "./stage-demo.ts";

const SYSTEMS: Readonly<Record<string, string>> = { linux: "Linux", darwin: "macOS", win32: "Windows" };

/** Such as "Linux x64". */
export function platformName(): string {
  return `${SYSTEMS[process.platform] ?? process.platform} ${process.arch}`;
}

/** What an organizer needs to know to show the release. */
export function readMe({ title, length }: Release, launcher: string, { libraries, glibc }: Runtime): string {
  const needs =
    glibc && libraries.length > 0
      ? `It needs glibc ${glibc} or later, and a desktop's X11, Wayland, ALSA and PulseAudio libraries.\n`
      : "";
  const command = process.platform === "win32" ? launcher : `./${launcher}`;
  return `${title}

A demo of ${printTime(Math.ceil(length), 0)} for ${platformName()}. Unpack the whole zip and run ${launcher}.
It plays full screen and ends by itself. It installs nothing, writes nothing and uses no network.
${needs}
Esc quits, Space pauses, the arrows seek and F leaves full screen.

  ${command} "--video=sdl,fullscreen=on,ratio=16:9"    with bars on other screens
  ${command} "--video=sdl,size=1280x720"               in a window

Made with tapline. The licences of the player's parts are in ${LICENSE_FOLDER}/.
`;
}
