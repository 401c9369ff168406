import { CommanderError } from "commander";
import { RocketFileError } from "../../rocket/rocket-file-error.ts";
import { InputError, messageOf, TaplineError } from "../support/errors.ts";
import { createProgram } from "./program.ts";

function statusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const expected = error instanceof TaplineError || error instanceof RocketFileError;
  if (process.env.TAPLINE_TRACE) console.error(error);
  else console.error(expected ? error.message : `${messageOf(error)}\nSet TAPLINE_TRACE=1 to see where this happened.`);
  return error instanceof InputError || error instanceof RocketFileError ? 2 : 1;
}

// A reader such as `head` may leave before we have finished.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 1;
  });
}
process.on("uncaughtException", (error) => process.exit(statusOf(error)));

createProgram()
  .parseAsync()
  .catch((error: unknown) => process.exit(statusOf(error)));
