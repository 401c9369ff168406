import { Canvas, isNear, type View } from "../render/canvas.ts";
import { checkArgument } from "../render/check-arguments.ts";
import type { Painter } from "../render/pass.ts";
import type { Renderer } from "../render/renderer.ts";
import type { Surface } from "../render/surface.ts";
import type { Context } from "./context.ts";
import { type Enlarging, enlargingOf } from "./enlarging.ts";
import type { Problem } from "./outcome.ts";
import type { Child } from "./param.ts";

/** What a frame asks of the host, which knows whose turn it is to draw. */
export interface Recording {
  readonly time: number;
  readonly beat: number;
  readonly seed: number;
  isDriven(key: string): boolean;
  readItem(child: Child): unknown;
  draw(child: Child, frame: Frame): void;
  follow(frame: Frame): void;
  showProblem(frame: Frame, problem: Problem): void;
  takeFrame(): Frame;
  keepTime(painter: Painter): Painter;
}

/** The picture that a module draws on, at one time on the timeline. It is valid only during `draw`. */
export class Frame extends Canvas {
  /** @internal */
  constructor(
    private readonly recorder: Recording,
    renderer: Pick<Renderer, "list" | "compute">,
  ) {
    super(renderer);
  }

  /** The time on the timeline, in seconds. A ref around the module may have shifted it. */
  get time(): number {
    return this.recorder.time;
  }

  get beat(): number {
    return this.recorder.beat;
  }

  /** A seed for this module alone, made from the demo's seed and the module's path. */
  get seed(): number {
    return this.recorder.seed;
  }

  /** Whether a setting, signal, track or override gives a tap its value, rather than its `auto`. */
  isDriven(key: string): boolean {
    return this.recorder.isDriven(key);
  }

  override paint(painter: Painter): void {
    super.paint(this.recorder.keepTime(painter));
  }

  /** Draws a module over this picture. Overlays within it draw with `texture`, which must be of this size. */
  draw(child: Child | undefined, texture: Surface | undefined = this.texture): void {
    if (!child) return;
    if (!child.setup) throw new Error("draw takes one module. Use place for a surface, and context.spawn for a setup.");
    if (texture && texture !== this.texture) checkArgument("draw", "Texture", texture);
    if (texture && (texture.width !== this.columns || texture.height !== this.rows)) {
      throw new Error(`a ${texture.width}x${texture.height} texture does not fit a ${this.width}x${this.height} frame`);
    }
    const outer = this.texture;
    this.texture = texture;
    this.recorder.draw(child, this);
    this.texture = outer;
  }

  /** A module's picture, drawn on black. */
  render(child: Child | undefined, width = this.width, height = this.height): Surface {
    const frame = this.offscreen(width, height);
    frame.draw(child);
    return frame.snapshot();
  }

  /**
   * Renders a module and places it here. Tiles that follow a `discard`, in reading order and without overlaps, are drawn
   * while the next ones are being recorded.
   */
  drawTile(child: Child | undefined, left: number, top: number, width: number, height: number): void {
    const tile = this.offscreen(width, height);
    const { tiles } = this.renderer.list;
    const x = Math.trunc(left);
    const y = Math.trunc(top);
    const ownPass = isNear(x, y) && tiles.begin(this.pass, this.writable(false), x, y, tile);
    if (ownPass) tile.pass = ownPass;
    tile.draw(child);
    if (ownPass) {
      tiles.end(ownPass, tile.snapshot(), x, y);
      this.messages += tile.messages;
    } else {
      this.place(tile.snapshot(), x, y);
    }
  }

  /** Another picture, black and with no texture. */
  offscreen(width = this.width, height = this.height): Frame {
    if (width === this.width && height === this.height) return this.offscreenView(this);
    return this.recorder.takeFrame().start(this.pass, width, height);
  }

  /** @internal As `offscreen`, with pixels for only a part of the picture. Only `scalable` modules can draw on it. */
  offscreenView(view: View): Frame {
    return this.recorder.takeFrame().startView(this.pass, view);
  }

  /** @internal How a module, with all that it draws, is best shown larger than the frame. */
  enlarging(child: Child): Enlarging {
    return enlargingOf(child as Context);
  }

  /** Another picture that starts as this one is now. */
  fork(): Frame {
    const frame = this.recorder.takeFrame();
    frame.startAs(this);
    return frame;
  }

  /** The values that a list's `each` gives one of its items. */
  read<Item>(child: Child<Item>): Item {
    return this.recorder.readItem(child) as Item;
  }

  /** Draws the context that the module `follows`, or a message where it is missing or would make a cycle. */
  follow(): void {
    this.recorder.follow(this);
  }

  /** @internal Draws a message in place of the picture, and adds it to the frame's outcome. */
  showProblem(problem: Problem): void {
    this.recorder.showProblem(this, problem);
  }
}
