import type { Size } from "../../render/picture.ts";
import { NoGraphics, TaplineError } from "../../support/errors.ts";
import type { Graphics, Job, Loaded, LoadRequest, Output } from "../graphics.ts";
import type { Gl } from "../renderer/gl.ts";
import { ShaderRenderer } from "../renderer/shader-renderer.ts";

/** Buffers of floats need these. Other shaders run without them. */
const FLOAT_EXTENSIONS = ["EXT_color_buffer_float", "OES_texture_float_linear"];

/** A browser's WebGL2, in the thread that draws. After a lost context it starts again with another. */
export class PageGraphics implements Graphics {
  private opened: { context: WebGL2RenderingContext; renderer: ShaderRenderer; lacks: string[] } | undefined;
  private losses = 0;

  get generation(): number {
    if (this.opened?.context.isContextLost()) {
      this.opened = undefined;
      this.losses++;
    }
    return this.losses;
  }

  async load(shader: number, request: LoadRequest): Promise<Loaded> {
    void this.generation;
    const { renderer, lacks } = this.open();
    const { buffers, files } = request.source;
    if (lacks.length > 0 && Object.values(buffers).some(({ format }) => format === "float")) {
      throw new TaplineError(`${files[0]} needs ${lacks.join(" and ")}, which this browser lacks. Try a computer's.`);
    }
    return renderer.load(shader, request);
  }

  release(item: number): void {
    this.opened?.renderer.release(item);
  }

  busy(): undefined {
    return undefined;
  }

  upload(picture: number, size: Size, bytes: Uint8Array): void {
    this.open().renderer.upload(picture, size, bytes);
  }

  download(picture: number, bytes: Uint8Array): void {
    this.open().renderer.download(picture, bytes);
  }

  draw(job: Job, output: Output, state?: number): void {
    this.open().renderer.draw(job, output, state);
  }

  createState(state: number, job: Job): number {
    return this.open().renderer.createState(state, job);
  }

  step(state: number, job: Job): void {
    this.open().renderer.step(state, job);
  }

  copyState(from: number, to: number): void {
    this.open().renderer.copyState(from, to);
  }

  private open(): NonNullable<PageGraphics["opened"]> {
    if (this.opened) return this.opened;
    const wishes = { antialias: false, depth: false, powerPreference: "high-performance" };
    const canvas = typeof OffscreenCanvas === "undefined" ? undefined : new OffscreenCanvas(1, 1);
    const context = canvas?.getContext("webgl2", wishes);
    if (!context) {
      throw new NoGraphics("This demo needs WebGL2. Turn on the browser's graphics acceleration, or use another.");
    }
    context.disable(context.DITHER);
    const lacks = FLOAT_EXTENSIONS.filter((name) => !context.getExtension(name));
    this.opened = { context, lacks, renderer: new ShaderRenderer(context as unknown as Gl, "#version 300 es") };
    return this.opened;
  }
}
