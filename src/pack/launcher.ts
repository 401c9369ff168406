import type { Size } from "../render/picture.ts";
import { DEMO_FILE, LIBRARY_FOLDER, NODE_PROGRAM, PLAYER_SCRIPT } from "./layout.ts";

/** The size of a release's frames. With neither, they have the screen's. */
export interface DrawingSize {
  readonly size?: Size | undefined;
  readonly maxSize?: Size | undefined;
}

/** Naming the output keeps the player from falling back to a web page, which would open a socket. */
export function fullScreenFlag({ size, maxSize }: DrawingSize): string {
  const setting = (name: string, value: Size | undefined): string =>
    value ? `,${name}=${value.width}x${value.height}` : "";
  return `--video=sdl,fullscreen=on${setting("draw_size", size)}${setting("max_size", maxSize)}`;
}

export interface Launcher {
  readonly name: string;
  readonly text: string;
}

/** The variable that puts a release's shared libraries before the system's. */
export function libraryVariable(platform: string = process.platform): string {
  return platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
}

/** A script that plays the release from any folder, needs no other program and passes its arguments on. */
export function launcherFor(stem: string, platform: string = process.platform, drawing: DrawingSize = {}): Launcher {
  const video = fullScreenFlag(drawing);
  if (platform === "win32") {
    const [node, script, demo] = [NODE_PROGRAM, PLAYER_SCRIPT, DEMO_FILE].map((name) => name.replaceAll("/", "\\"));
    const lines = [
      "@echo off",
      "setlocal",
      "set NODE_OPTIONS=",
      `"%~dp0${node}" "%~dp0${script}" play "%~dp0${demo}" "${video}" %*`,
      "if errorlevel 1 (pause & exit /b 1)",
    ];
    return { name: `${stem}.cmd`, text: `${lines.join("\r\n")}\r\n` };
  }
  const variable = libraryVariable(platform);
  const text = `#!/bin/sh
unset CDPATH NODE_OPTIONS
case $0 in */*) cd -- "\${0%/*}/" || exit 1 ;; esac
export ${variable}="${LIBRARY_FOLDER}\${${variable}:+:$${variable}}"
exec ${NODE_PROGRAM} ${PLAYER_SCRIPT} play ${DEMO_FILE} ${video} "$@"
`;
  return { name: `${stem}.${platform === "darwin" ? "command" : "sh"}`, text };
}
