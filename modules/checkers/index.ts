import { clamp, defineModule, mixSeed, packColor, param } from "tapline";
import kernel, { CLEAR, COLOR, MIXED, MODULE, RANDOM, Rules, SAMPLED, TEXTURED } from "./kernel.gen.ts";

const FILLS = {
  color: COLOR,
  sampled: SAMPLED,
  textured: TEXTURED,
  random: RANDOM,
  mixed: MIXED,
  clear: CLEAR,
  module: MODULE,
};
const SAMPLING: readonly string[] = ["sampled", "mixed"];
const LARGEST_CELL = 8192;

export default defineModule({
  name: "checkers",
  description: "Centred square cells, filled with a colour, a sample of the picture below, the texture or a module",
  overlay: true,
  example: "checkers(size=180, fill_module=plasma, clear=color, clear_color=#10183a)",
  rototiller: { dynamics_rate: { default: 1, unit: 1000 } },
  params: {
    size: param.float("Side of a cell, in pixels", {
      default: 32,
      min: 1,
      max: 2160,
      range: [4, 256],
      presets: [16, 32, 64, 128],
    }),
    pattern: param.choice("Which cells are filled", ["checkered", "random"]),
    dynamics: param.choice("Fill the pattern's odd or even cells, swap them in time, or let each cell choose anew", [
      "odd",
      "even",
      "alternating",
      "random",
    ]),
    dynamics_rate: param.rate("Changes a second", {
      default: 1,
      range: [0, 8],
      presets: [0.5, 1, 2],
      when: ({ dynamics }) => dynamics === "alternating" || dynamics === "random",
    }),
    fill: param.choice("What fills a cell; random is a colour for each, and mixed is one of the others for each", [
      "color",
      "sampled",
      "textured",
      "random",
      "mixed",
    ]),
    fill_color: param.color("Colour of filled cells", {
      default: "#ffffff",
      presets: ["#ffffff", "#ffc46b", "#ff4f8b", "#3fd0f0"],
    }),
    clear: param.choice("What fills the other cells; clear leaves the picture below", [
      "clear",
      "color",
      "sampled",
      "textured",
      "random",
      "mixed",
    ]),
    clear_color: param.color("Colour of the other cells", {
      default: "#000000",
      presets: ["#000000", "#10183a", "#2a0c30"],
      when: ({ clear }) => clear !== "clear",
    }),
    fill_module: param.module("Drawn in each filled cell, in place of the fill", {
      default: "none",
      presets: ["none", "shapes", "plasma", "moire", "spiro"],
    }),
    offset: param.vector("How far the pattern is moved, in cells", { default: [0, 0], range: [-3, 3] }),
  },
  /** This bitmap is passed in place of a picture that will not be read, so that the kernel need not wait for it. */
  create: (context) => context.bitmap(1, 1),
  draw(
    frame,
    { size, pattern, dynamics, dynamics_rate, fill, fill_color, clear, clear_color, fill_module, offset },
    unused,
  ) {
    const side = clamp(size * frame.scale, 1, LARGEST_CELL);
    const changes = Math.floor(dynamics_rate.phase + 1e-6);
    const left = Math.floor(offset[0]);
    const top = Math.floor(offset[1]);
    const grid = frame.floats(3);
    grid[0] = frame.width / 2 + (offset[0] - left - 0.5) * side;
    grid[1] = frame.height / 2 + (offset[1] - top - 0.5) * side;
    grid[2] = side;
    const filled = fill_module ? "module" : fill;
    const sampled = !frame.blank && (SAMPLING.includes(filled) || SAMPLING.includes(clear));
    const rules = frame.ints(Rules.WORDS);
    rules[Rules.left] = left;
    rules[Rules.top] = top;
    rules[Rules.seed] = frame.seed;
    rules[Rules.patternSeed] = dynamics === "random" ? mixSeed(frame.seed, changes) : frame.seed;
    rules[Rules.scattered] = Number(pattern === "random" || dynamics === "random");
    rules[Rules.swaps] = dynamics === "alternating" ? changes : Number(dynamics === "even");
    rules[Rules.clear] = FILLS[clear];
    rules[Rules.fill] = FILLS[filled];
    rules[Rules.clearColor] = packColor(clear_color);
    rules[Rules.fillColor] = packColor(fill_color);
    rules[Rules.hasBelow] = Number(sampled);
    rules[Rules.hasTexture] = Number(frame.texture !== undefined);
    const tile = fill_module ? frame.render(fill_module, Math.ceil(side), Math.ceil(side)) : unused;
    const below = sampled ? frame.snapshot() : unused;
    frame.run(frame.blank ? kernel.cellsOnBlack : kernel.cells, rules, grid, below, tile, fill_color);
  },
});
