import { Canvas } from "../render/canvas.ts";
import type { Surface } from "../render/surface.ts";
import type { Context } from "./context.ts";
import type { Child } from "./param.ts";
import type { Recorder } from "./recorder.ts";

/** The picture that a module draws on, at one time on the timeline. It is valid only during `draw`. */
export class Frame extends Canvas {
  constructor(private readonly recorder: Recorder) {
    super(recorder.stage.renderer);
  }

  /** Seconds on the timeline. */
  get time(): number {
    return this.recorder.time;
  }

  get beat(): number {
    return (this.time * this.recorder.stage.stream.environment.bpm) / 60;
  }

  /** From the demo's seed and the module's path. */
  get seed(): number {
    return this.recorder.current?.seed ?? 0;
  }

  /** Whether a setting, signal, track or override gives a tap its value, rather than its `auto`. */
  isDriven(key: string): boolean {
    for (const tap of this.recorder.current?.taps ?? []) if (tap.key === key) return tap.driven;
    return false;
  }

  /** Draws a module over this picture. Overlays within it draw with `texture`, which must be of this size. */
  draw(child: Child | undefined, texture: Surface | undefined = this.texture): void {
    if (!child) return;
    if (texture && (texture.width !== this.width || texture.height !== this.height)) {
      throw new Error(`a ${texture.width}x${texture.height} texture does not fit a ${this.width}x${this.height} frame`);
    }
    const outer = this.texture;
    this.texture = texture;
    this.recorder.draw(child as Context, this);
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
    const ahead = this.beginTile(left, top, tile);
    try {
      tile.draw(child);
      this.place(tile.snapshot(), left, top);
    } finally {
      if (ahead) this.endTile();
    }
  }

  /** Another picture, black and with no texture. */
  offscreen(width = this.width, height = this.height): Frame {
    return this.recorder.takeFrame().start(width, height);
  }

  /** Another picture that starts as this one is now. */
  fork(): Frame {
    const frame = this.recorder.takeFrame();
    frame.beginAs(this);
    return frame;
  }

  /** The values that a list's `each` gives one of its items. */
  read<Item>(child: Child<Item>): Item {
    return this.recorder.readItem(child as Context) as Item;
  }

  /** Draws the context that the module `follows`, or a message where it is missing or would make a cycle. */
  follow(): void {
    this.recorder.follow(this);
  }

  /** For the host: starts a black picture. */
  start(width: number, height: number): this {
    this.begin(width, height);
    return this;
  }
}
