import { clamp, defineModule, fract, mixSeed, param } from "tapline";
import cellsKernel, { CELL_BYTES } from "./cells.kernel.gen.ts";
import colorsKernel from "./colors.kernel.gen.ts";
import kernel from "./kernel.gen.ts";

/** Cells of fewer pixels than this could not be told apart. */
const LEAST_AREA = 6;

export default defineModule({
  name: "voronoi",
  description: "Drifting Voronoi cells like cut glass; a mosaic of the picture below",
  overlay: true,
  example: "voronoi(cells=128)",
  params: {
    cells: param.int("Number of cells", {
      default: 1024,
      min: 1,
      max: 65536,
      range: [16, 4096],
      presets: [128, 512, 1024, 2048, 4096],
    }),
    randomize: param.bool("Deal the cells anew, again and again", { presets: ["off"] }),
    randomize_rate: param.rate("Deals a second", {
      default: 8,
      range: [0, 60],
      when: ({ randomize }) => randomize === true,
    }),
    dirty: param.bool("Accepted for rototiller's sake; it changes nothing", { when: () => false }),
    drift: param.rate("Laps of each cell's centre a second", { default: 0.1, range: [-1, 1] }),
    disorder: param.float("From a regular pattern at 0 to a random one at 1", {
      default: 1,
      min: 0,
      max: 1,
      presets: [0.5, 1],
    }),
    border: param.float("Width of the dark borders, in pixels", {
      default: 1.5,
      min: 0,
      range: [0, 12],
      presets: [0, 1.5, 3],
    }),
    bevel: param.float("How much cells darken towards their borders", {
      default: 0.5,
      min: 0,
      max: 1,
      presets: [0, 0.3, 0.5],
    }),
    shadow: param.color("Darkest cells, with no picture below", {
      default: "#1c1478",
      presets: ["#1c1478", "#06385c"],
    }),
    body: param.color("Warm cells", { default: "#f02878", presets: ["#f02878", "#a03cf0", "#f0501e"] }),
    light: param.color("Brightest cells", { default: "#ffd264", presets: ["#ffd264", "#e6fff0"] }),
    accent: param.color("Cool cells", { default: "#14c8dc", presets: ["#14c8dc", "#28dc96"] }),
  },
  draw(frame, values) {
    const { randomize, randomize_rate, drift, disorder, border, bevel, shadow, body, light, accent } = values;
    const { width, height } = frame;
    const cells = Math.min(values.cells, Math.ceil((width * height) / LEAST_AREA));
    const seed = mixSeed(frame.seed, randomize ? Math.floor(randomize_rate.phase + 1e-6) : 0);
    const rows = clamp(Math.round(Math.sqrt(cells / frame.aspect)), 1, cells);
    const sites = frame.floats(2 * cells);
    const shapes = frame.floats((CELL_BYTES / 4) * cells, false);
    // Every wave of the drift repeats after 16 laps.
    const laps = 16 * fract(drift.phase / 16);
    frame.compute(cellsKernel.placeSites, rows, sites, cells, rows, width, height, laps, disorder, seed);
    frame.compute(cellsKernel.cutCells, rows, shapes, sites, cells, rows, width, height);
    const picture = frame.texture ?? (frame.blank ? undefined : frame.snapshot());
    if (picture) frame.computeInOrder(colorsKernel.sampleColors, cells, shapes, picture);
    else frame.compute(colorsKernel.makeColors, cells, shapes, height, laps, seed, shadow, body, light, accent);
    const bevelWidth = 0.3 * Math.sqrt((width * height) / cells);
    frame.run(kernel.drawCells, shapes, cells, rows, border * frame.scale, bevel, bevelWidth);
  },
});
