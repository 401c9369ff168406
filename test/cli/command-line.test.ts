import { expect, test } from "vitest";
import { quoteForShell } from "../../src/cli/command-line.ts";

test.each([
  ["demo.yaml", "demo.yaml"],
  [".\\my demo\\", '".\\my demo\\\\"'],
  ['text(string="a\\"b")', '"text(string=\\"a\\\\\\"b\\")"'],
])("on Windows, %s is quoted as %s", (word, quoted) => {
  expect(quoteForShell(word, "win32")).toBe(quoted);
});
