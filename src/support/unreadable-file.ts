import { errorCode, InputError, messageOf } from "./errors.ts";
import { lookalikeHint } from "./lookalike-path.ts";

/** The error for a module's file that the system would not read. */
export function unreadableFile(path: string, error: unknown): InputError {
  const cause = errorCode(error) === "ENOENT" ? "there is no such file" : messageOf(error);
  return new InputError(`cannot read ${path}: ${cause}.${lookalikeHint(path)} Check the path.`);
}
