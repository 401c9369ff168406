import { defineModule, type Frame } from "tapline";

/** Rig options with a module `custom` that draws like this. */
export function drawing(draw: (frame: Frame) => void) {
  return { modules: [defineModule({ name: "custom", description: "A test", params: {}, draw })] };
}
