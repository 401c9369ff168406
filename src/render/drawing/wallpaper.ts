import { clamp, fract } from "../../support/math.ts";
import { cosTurns, log2, sinTurns } from "../../support/portable-math.ts";
import type { Canvas } from "../canvas.ts";
import { checkArgument } from "../check-arguments.ts";
import type { Color } from "../kernel-types.ts";
import type { Surface } from "../surface.ts";
import kernel, { Tile } from "./wallpaper.kernel.gen.ts";

/** Room for the copied first column, which also keeps rows from sharing cache sets. */
const SPARE_COLUMNS = 16;

/** The part of a module's context that a wallpaper uses. */
interface Owner extends Pick<Canvas, "compute" | "floats" | "ints"> {
  bytes(length: number): Uint8Array;
}

/**
 * A repeating square picture with ever smaller copies, so that it does not shimmer when it is drawn small.
 * Pass `levels` to a kernel as `Ints`, and read it there with `tileAt`.
 */
export class Wallpaper {
  readonly levels: Int32Array;
  readonly levelCount: number;
  private readonly colours: Float32Array;

  /**
   * `side` is a power of two, from 16 to 4096. Each level is half as tall as the last and half as wide; a `receding` one, for a
   * surface seen at a slant, halves its width only at every second level.
   */
  constructor(
    private readonly context: Owner,
    readonly side: number,
    receding = false,
  ) {
    this.levelCount = log2(side) + 1;
    this.levels = context.ints(Tile.WORDS * this.levelCount);
    this.colours = context.floats(9).fill(Number.NaN);
    const { levels } = this;
    const floats = new Float32Array(levels.buffer, levels.byteOffset, levels.length);
    const stride = 4 * (side + SPARE_COLUMNS);
    for (let level = 0; level < this.levelCount; level++) {
      const width = side >> (receding ? level >> 1 : level);
      const height = side >> level;
      const at = Tile.WORDS * level;
      levels[at + Tile.pixels] = context.bytes(stride * (height + 1)).byteOffset;
      levels[at + Tile.stride] = stride;
      levels[at + Tile.width] = floats[at + Tile.floatWidth] = width;
      levels[at + Tile.height] = floats[at + Tile.floatHeight] = height;
      levels[at + Tile.mask] = (16 * width - 1) | ((16 * height - 1) << 16);
      levels[at + Tile.steps] = 4 | (stride << 16);
    }
  }

  /** The level to read when a tile is drawn so many pixels wide. */
  levelFor(tilePixels: number): number {
    return clamp(Math.floor(log2(this.side / Math.abs(tilePixels)) + 0.5) || 0, 0, this.levelCount - 1);
  }

  /** Covers a picture with tiles so many pixels wide, turned clockwise about (u, v), in tiles, which is at its centre. */
  cover(target: Canvas, tilePixels: number, u: number, v: number, turns = 0): void {
    const size = Math.max(tilePixels, 0.01);
    const stepU = cosTurns(turns) / size;
    const stepV = -sinTurns(turns) / size;
    target.run(kernel.cover, this.levels, this.levelFor(size), fract(u), fract(v), stepU, stepV);
  }

  /** Shows a stencil (see `inks`) of the wallpaper's size in three colours. It costs nothing until they change. */
  colour(stencil: Surface, first: Color, second: Color, third: Color): void {
    let changed = false;
    for (let index = 0; index < 9; index++) {
      const colour = index < 3 ? first : index < 6 ? second : third;
      const value = Math.fround(clamp(colour[index % 3] || 0, 0, 4));
      changed ||= value !== this.colours[index];
      this.colours[index] = value;
    }
    if (!changed) return;
    this.context.compute(kernel.colour, this.side, this.levels, stencil, this.colours);
    this.context.compute(kernel.fillLevels, 1, this.levels, this.levelCount);
  }

  /** Shows a picture of the wallpaper's size, or one of half that size beside its mirror images, which has no seams. */
  show(frame: Canvas, picture: Surface): void {
    checkArgument("show", "Texture", picture);
    const { width, height } = picture;
    if (width !== height || (width !== this.side && 2 * width !== this.side)) {
      throw new Error(`a ${width}x${height} picture is neither the size of a ${this.side} wallpaper nor half of it`);
    }
    this.colours.fill(Number.NaN);
    frame.computeInOrder(kernel.copy, this.side, this.levels, picture);
    frame.computeInOrder(kernel.fillLevels, 1, this.levels, this.levelCount);
  }
}
