/** A file that cannot be read or a name that cannot be written. The message gives the file, the place and the cause. */
export class RocketFileError extends Error {
  override readonly name: string = "RocketFileError";
}

/** Hears about input that was read, but that the user should know was odd. */
export type Warn = (message: string) => void;
