import type { Result } from "./protocol.ts";

/** A line that a terminal shows as it is: control and direction characters are written as settings escape them. */
export function printable(line: string): string {
  return line.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A result for a terminal. */
export function describeResult({ message, scenes, commandLine, tracksToKey, orphanedTracks }: Result): string[] {
  const section = (heading: string, lines: readonly string[] = []): string[] =>
    lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
  return [
    ...[message, commandLine].filter((line) => line !== undefined),
    ...(scenes ?? []).map(({ slot, settings }) => `${slot}: ${settings}`),
    ...section(
      "Key these tracks in the editor:",
      tracksToKey?.map(({ track, advice }) => `${track}: ${advice}`),
    ),
    ...section("These tracks keep their keys, but now drive nothing:", orphanedTracks),
  ];
}
