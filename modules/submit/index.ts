import { defineModule, packColor, param, STEPS_A_SECOND, upscale } from "tapline";
import fight, { Cell, PLAYERS, SIDE } from "./fight.kernel.gen.ts";
import kernel from "./kernel.gen.ts";

const COLORS = ["color1", "color2", "color3", "color4", "color5", "color6", "color7", "color8"] as const;
const WHITE = [1, 1, 1] as const;

export default defineModule({
  name: "submit",
  description: "Eight colours fight for a grid: each beats the three before it, so none wins for long",
  overlay: true,
  params: {
    bilerp: param.bool("Blend the cells into each other, instead of drawing tiles", {}),
    toughness: param.float("Attacks that it takes to capture a cell", {
      default: 7,
      min: 1,
      max: 1000,
      range: [1, 30],
      presets: [4, 7, 12],
    }),
    moves: param.int("Attacks in each step", { default: 8000, min: 0, max: 1_000_000, range: [0, 64000], tap: false }),
    afterglow: param.float("Seconds for which a captured cell glows", { default: 0.35, min: 0, range: [0, 2] }),
    embers: param.float("How much of a cell's colour is left after its glow", { default: 0.35, min: 0, max: 1 }),
    gap: param.float("Pixels between tiles", {
      default: 2.5,
      min: 0,
      range: [0, 10],
      presets: [0, 2.5, 5],
      when: ({ bilerp }) => !bilerp,
    }),
    color1: param.color("First colour", { default: "#ff2d6f" }),
    color2: param.color("Second colour", { default: "#ff6a2b" }),
    color3: param.color("Third colour", { default: "#ffc233" }),
    color4: param.color("Fourth colour", { default: "#2fe6a0" }),
    color5: param.color("Fifth colour", { default: "#14c4f0" }),
    color6: param.color("Sixth colour", { default: "#2a6bff" }),
    color7: param.color("Seventh colour", { default: "#7a3cff" }),
    color8: param.color("Eighth colour", { default: "#d633e8" }),
  },
  create(context) {
    const cells = context.state.bytes(Cell.BYTES * SIDE * SIDE);
    context.compute(fight.deal, 1, cells, context.seed);
    return cells;
  },
  simulation: {
    inputs: ["toughness"],
    warmup: 150,
    step(step, { toughness, moves }, cells) {
      step.compute(fight.fight, 1, cells, moves, 1 / toughness, step.seed);
    },
  },
  draw(frame, values, cells) {
    const { bilerp, afterglow, embers, gap } = values;
    const palette = frame.ints(PLAYERS);
    for (let index = 0; index < PLAYERS; index++) palette[index] = packColor(values[COLORS[index] ?? "color1"]);
    const alone = frame.blank && !frame.texture;
    const grid = frame.offscreen(SIDE, SIDE);
    grid.run(kernel.colorCells, cells, palette, STEPS_A_SECOND * afterglow, embers, alone);
    const layer = alone ? frame : frame.offscreen();
    if (bilerp) {
      upscale(layer, grid.snapshot());
    } else {
      const columns = frame.ints(2 * (frame.width + 3));
      frame.compute(kernel.planColumns, 1, columns, frame.width, gap * frame.scale);
      layer.run(kernel.tiles, grid.snapshot(), columns, gap * frame.scale, alone);
    }
    if (!alone) frame.run(kernel.overlay, layer.snapshot(), WHITE);
  },
});
