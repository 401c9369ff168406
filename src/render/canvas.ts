import builtin, { MAXIMUM_SIDE } from "./builtin/kernel.gen.ts";
import { checkArgument, checkCall } from "./check-arguments.ts";
import type { Color, ComputeKernel, DrawKernel, Kernel } from "./kernel-types.ts";
import type { Painter, Pass } from "./pass.ts";
import type { Renderer } from "./renderer.ts";
import type { FrameSurface, Surface } from "./surface.ts";

export { MAXIMUM_SIDE };

/** Whether a picture with its corner at this position could overlap one at (0, 0). */
export function isNear(left: number, top: number): boolean {
  return Math.abs(left) < 2 * MAXIMUM_SIDE && Math.abs(top) < 2 * MAXIMUM_SIDE;
}

/** A picture that is somewhere else, such as on a GPU. */
export interface HeldPicture {
  /** Copies it into our memory. Its alpha is 255 throughout. */
  readonly paint: Painter;
}

/** @internal A colour that a picture starts as. It is painted only if what is drawn lets any of it show. */
export interface Ground {
  readonly color: Color;
  isSeen: boolean;
  /** The snapshots that were taken of it before anything was drawn. */
  readonly snapshots: FrameSurface[];
}

/** @internal A picture's size, and the part of it that has pixels. Its corner may lie between two pixels. */
export type View = Readonly<Pick<Canvas, "width" | "height" | "left" | "top" | "columns" | "rows">>;

/**
 * A picture being recorded. Nothing is drawn until the whole frame has been recorded, so clears and copies that
 * turn out to be unnecessary are never made.
 */
export class Canvas {
  width = 0;
  height = 0;
  /** @internal The part that has pixels. It is all of the picture, except where a `scalable` module is enlarged. */
  left = 0;
  /** @internal */
  top = 0;
  /** @internal */
  columns = 0;
  /** @internal */
  rows = 0;
  /** @internal What the picture is in place of black, until something is drawn. */
  ground: Ground | undefined;
  /** What `Paint` arguments draw with in place of their colour. */
  texture: Surface | undefined;
  /** @internal The picture, for as long as nothing here has needed its pixels. */
  held: HeldPicture | undefined;
  /** Where the picture is drawn. It is undefined while the picture is black. */
  private surface: FrameSurface | undefined;
  /** Whether a snapshot holds the surface too, in which case the next operation needs a new one. */
  private shared = false;
  /** @internal Where its operations are recorded. */
  protected pass: Pass;

  /** @internal */
  constructor(protected readonly renderer: Pick<Renderer, "list" | "compute">) {
    this.pass = renderer.list.main;
  }

  /** Width over height: view x runs from −aspect to aspect, and view y from −1 to 1. */
  get aspect(): number {
    return this.width / this.height;
  }

  /** The height over 1080. Multiply a length in pixels at 1080 lines by it to get pixels here. */
  get scale(): number {
    return this.height / 1080;
  }

  /** Whether nothing has been drawn below. */
  get blank(): boolean {
    return this.surface === undefined && this.held === undefined && this.ground === undefined;
  }

  /** @internal How many error messages it shows that nothing has been drawn over. */
  get messages(): number {
    return this.surface?.messages ?? 0;
  }

  set messages(count: number) {
    this.writable(false).messages = count;
  }

  /** @internal For a kernel that marks where it draws. See `Marks`. */
  get marks(): Int32Array {
    return this.renderer.list.marks.cells;
  }

  /** Records a kernel that draws on this picture, band by band. */
  run<Arguments extends unknown[]>(kernel: DrawKernel<Arguments>, ...values: NoInfer<Arguments>): void {
    checkCall(kernel, "draw", values);
    this.checkRows(kernel, values);
    this.pass.waitForTextures(kernel, values);
    const target = this.writable(kernel.target === "Cover");
    this.pass.draw(kernel, target, values, this.texture);
    target.messages = 0;
  }

  /** Runs a kernel over `count` items on all threads, now. It may write only to `floats` and `ints` of this frame. */
  compute<Arguments extends unknown[]>(
    kernel: ComputeKernel<Arguments>,
    count: number,
    ...values: NoInfer<Arguments>
  ): void {
    this.renderer.compute(kernel, count, values);
  }

  /** As `compute`, but recorded in its place among the drawing, so it can read a snapshot as a `Texture`. */
  computeInOrder<Arguments extends unknown[]>(
    kernel: ComputeKernel<Arguments>,
    count: number,
    ...values: NoInfer<Arguments>
  ): void {
    checkCall(kernel, count, values);
    this.pass.compute(kernel, count, values);
  }

  /**
   * @internal As `computeInOrder`, for a kernel that draws in an order of its own. It gets this picture and one item
   * in each slice. Slices must share no pixel. With `covers`, they write every one, and the picture starts as garbage.
   */
  runAnywhere<Arguments extends unknown[]>(
    kernel: ComputeKernel<[Surface, boolean, ...Arguments]>,
    count: number,
    covers: boolean,
    ...values: NoInfer<Arguments>
  ): void {
    const target = this.writable(covers);
    this.pass.compute(kernel, count, [target, covers, ...values], true);
    target.needsAllRows = true;
    target.messages = 0;
  }

  /** Records plain TypeScript that paints this picture's pixels. It runs on the main thread, after `draw` returns. */
  paint(painter: Painter): void {
    const target = this.writable(false);
    this.pass.paint(painter, target);
    this.run(builtin.makeOpaque);
  }

  clear(color?: Color): void {
    if (color) checkArgument("clear", "Color", color);
    if (color) this.run(builtin.fill, color);
    else this.surface = this.held = this.ground = undefined;
  }

  /** @internal Replaces the picture with one that is copied here only if it is needed. */
  hold(picture: HeldPicture): void {
    this.surface = this.ground = undefined;
    this.held = picture;
  }

  /** @internal Records plain TypeScript that reads the picture as it is now, and changes nothing. */
  inspect(reader: Painter): void {
    this.pass.paint(reader, this.surface ?? this.writable(false));
  }

  /** Drops the picture, as a promise that the next operations together cover every pixel. It spares a clear. */
  discard(): void {
    this.writable(true);
  }

  /**
   * A promise that these rows of the picture so far will be hidden or drawn over, which spares drawing them where it can.
   * With `to` less than `from`, they are the rows from `from` down and those above `to`.
   */
  leaveOutRows(from: number, to: number): void {
    if (this.surface && !this.shared) this.pass.leaveOutRows(this.surface, from, to);
  }

  /** Copies a picture here with its corner at a pixel position. */
  place(source: Surface, left: number, top: number): void {
    checkArgument("place", "Texture", source);
    if (!isNear(left, top)) return;
    const target = this.writable(false);
    this.pass.place(source, target, Math.trunc(left), Math.trunc(top));
    // Smaller pictures are taken to lie side by side, as tiles do.
    if (source.width >= this.width && source.height >= this.height) target.messages = 0;
    target.messages += (source as Partial<FrameSurface>).messages ?? 0;
  }

  /** Covers this picture with its upper half, rounded up, and below that with the same half turned about the centre. */
  unfold(half: Surface): void {
    checkArgument("unfold", "Texture", half);
    const rows = Math.ceil(this.rows / 2);
    if (half.width !== this.columns || half.height !== rows) {
      throw new Error(`unfold got a ${half.width}x${half.height} picture. Give it one of ${this.columns}x${rows}.`);
    }
    this.run(builtin.unfold, half);
  }

  /** The picture as it is now, valid for this frame. Later drawing does not change it. */
  snapshot(): Surface {
    const { ground } = this;
    const surface = this.surface ?? this.writable(false);
    ground?.snapshots.push(surface);
    this.shared = true;
    return surface;
  }

  /** As `halve` of a snapshot, but drawing on this picture afterwards needs no copy of it. */
  halved(): Surface {
    const { ground } = this;
    const surface = this.surface ?? this.writable(false);
    ground?.snapshots.push(surface);
    return this.pass.halve(surface);
  }

  /** Zeros in shared memory that last for this frame. A large array that is written in full need not be `cleared`. */
  floats(length: number, cleared = true): Float32Array {
    return this.renderer.list.arena.array(Float32Array, length, cleared);
  }

  ints(length: number, cleared = true): Int32Array {
    return this.renderer.list.arena.array(Int32Array, length, cleared);
  }

  /** @internal Starts as black. Sizes are rounded and kept from 1 to 8192. */
  start(pass: Pass, width: number, height: number): this {
    this.pass = pass;
    this.left = this.top = 0;
    this.width = this.columns = Math.min(Math.max(Math.round(width) || 1, 1), MAXIMUM_SIDE);
    this.height = this.rows = Math.min(Math.max(Math.round(height) || 1, 1), MAXIMUM_SIDE);
    this.surface = this.held = this.ground = undefined;
    this.texture = undefined;
    return this;
  }

  /** @internal Starts as black, with pixels for only a part of the picture. */
  startView(pass: Pass, view: View): this {
    this.start(pass, view.columns, view.rows);
    this.width = view.width;
    this.height = view.height;
    this.left = view.left;
    this.top = view.top;
    return this;
  }

  /** @internal Starts as a copy of another canvas, which is made only if it is needed. */
  protected startAs(other: Canvas): void {
    this.startView(other.pass, other);
    this.ground = other.ground;
    this.surface = other.surface;
    this.held = other.held;
    this.texture = other.texture;
    this.shared = other.shared = true;
  }

  /** @internal The surface to draw on, which holds the picture so far unless the next operation `coversAll`. */
  protected writable(coversAll: boolean): FrameSurface {
    const before = this.surface;
    if (before && !this.shared) return before;
    const surface = this.pass.createSurface(this.columns, this.rows);
    if (!coversAll && this.ground) this.ground.isSeen = true;
    if (!coversAll && this.held) this.pass.paint(this.held.paint, surface);
    else if (!coversAll && before) this.pass.draw(builtin.copy, surface, [before]);
    else if (!coversAll && this.ground) this.pass.draw(builtin.fill, surface, [this.ground.color]);
    else if (!coversAll) this.pass.draw(builtin.clear, surface, []);
    this.surface = surface;
    this.held = this.ground = undefined;
    this.shared = false;
    return surface;
  }

  private checkRows(kernel: Kernel, values: readonly unknown[]): void {
    for (let index = 0; index < values.length; index++) {
      if (kernel.parameters[index] !== "Rows") continue;
      const { width, height } = values[index] as Surface;
      if (width === this.columns && height === this.rows) continue;
      throw new Error(
        `kernel "${kernel.name}" got ${width}x${height} Rows for a ${this.width}x${this.height} frame. Take it as a Texture.`,
      );
    }
  }
}
