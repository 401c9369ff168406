/** The end of a command's help. Each line is what follows `tapline`. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  tapline ${line}`).join("\n")}`;
}
