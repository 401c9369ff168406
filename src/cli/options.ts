import { type Command, InvalidArgumentError } from "commander";
import { FRAME_SECONDS, timeLimit } from "../threads/time-limit.ts";

export const DEMO = "a demo file, or a folder with a demo.yaml";
const MAXIMUM_THREADS = 256;

/** The flags of every command that draws. */
export interface DrawingOptions {
  readonly seed?: string;
  readonly threads?: number;
  readonly set?: readonly string[];
  readonly printPipes?: boolean;
  readonly printModuleContexts?: boolean;
}

export interface LiveOptions extends DrawingOptions {
  readonly video?: string;
  readonly audio?: string;
  readonly title?: string;
}

/** The flags of the bare command. */
export interface ModuleOptions extends LiveOptions {
  readonly module?: string;
  readonly defaults?: boolean;
  readonly go?: boolean;
}

/** For every command that reads a demo and runs its author's modules. */
export function withDemoOptions(command: Command): Command {
  const { editing, otherwise } = FRAME_SECONDS;
  const seconds = command.name() === "edit" ? editing : otherwise;
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  return command
    .option("--set <key=value>", "replace an rkt setting, such as bpm=140; may be repeated", collect)
    .option("--frame-timeout <seconds>", "stop your own module after this long; 0 never does", parseSeconds, seconds)
    .hook("preAction", (_, running) => {
      if (running === command) timeLimit.seconds = command.opts<{ frameTimeout: number }>().frameTimeout;
    });
}

export function withDrawingOptions(command: Command): Command {
  return withDemoOptions(command)
    .option("--seed <hex>", "the seed of everything random")
    .option("--threads <n>", "threads to draw on (default: one for each core)", wholeNumberUpTo(MAXIMUM_THREADS))
    .option("--print-pipes", "print every pipe's path and value")
    .option("--print-module-contexts", "print every context's path");
}

export function withLiveOptions(command: Command): Command {
  return withDrawingOptions(command)
    .option("--video <settings>", "sdl, drm, web or mem, such as sdl,fullscreen=on (default: a window, else a page)")
    .option("--audio <settings>", "sdl or mem, such as sdl,frames=512 (default: sdl)")
    .option("--title <text>", "the title of the window or page");
}

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}

function parseSeconds(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds, such as 30, or 0 for no limit.");
}
