import { InputError } from "../support/errors.ts";

export type VideoFormat = "mp4" | "mkv" | "webm";
export type FileFormat = VideoFormat | "png" | "y4m" | "rgba";
export type OutputFormat = FileFormat | "stdout" | "null";

const FILE_FORMATS: readonly FileFormat[] = ["mp4", "mkv", "webm", "png", "y4m", "rgba"];

/** The format that a file's ending names, if any. */
export function fileFormatOf(path: string): FileFormat | undefined {
  return FILE_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

export function outputFormatOf(out: string): OutputFormat {
  const format = out === "-" ? "stdout" : out === "null" ? "null" : fileFormatOf(out);
  if (format) return format;
  throw new InputError(
    `${out}: unknown output format. End the name in ${FILE_FORMATS.map((name) => `.${name}`).join(", ")}, ` +
      `or give "-" for raw RGBA on stdout or "null" to discard the frames.`,
  );
}

export function isVideoFormat(format: OutputFormat): format is VideoFormat {
  return format === "mp4" || format === "mkv" || format === "webm";
}
