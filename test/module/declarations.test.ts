import { defineModule, param } from "tapline";
import { describe, expect, it } from "vitest";

describe("declarations", () => {
  const number = param.float("A number", { default: 1 });
  it.each([
    [{ name: "two words", params: {} }, "one word"],
    [{ name: "m", params: { label: number } }, '"label" is taken'],
    [{ name: "m", params: { size: number, Size: number } }, '"Size" is taken'],
    [{ name: "m", params: { a: number, b: { ...number, tap: "a" } } }, 'the tap "a" is taken'],
  ])("are checked where they are made: case %#", (declaration, message) => {
    expect(() => defineModule({ description: "", draw() {}, ...declaration })).toThrow(message);
  });
});
