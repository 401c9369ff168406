/** A failure that the user can act on. Its message gives the cause, the place and the remedy. Exit status 1. */
export class TaplineError extends Error {
  override readonly name: string = "TaplineError";
}

/** Bad input: a setting, a flag or a file's content. Exit status 2. */
export class InputError extends TaplineError {
  override readonly name: string = "InputError";
}

/** The machine cannot run any shader. */
export class NoGraphics extends TaplineError {}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A system error's code, such as ENOENT; empty for anything else. */
export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** Tells the user something without stopping. */
export type Report = (message: string) => void;
