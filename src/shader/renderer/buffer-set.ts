import { MAXIMUM_SIDE } from "../../render/canvas.ts";
import type { Size } from "../../render/picture.ts";
import { clamp } from "../../support/math.ts";
import { evaluate } from "../evaluate.ts";
import type { Job } from "../graphics.ts";
import type { BufferLayout } from "../shader-source.ts";
import type { Gl } from "./gl.ts";
import { type Format, Texture } from "./texture.ts";

/** What a shader's passes draw into. */
export class BufferSet {
  /** What each buffer holds now. Together these are a simulation's state. */
  private readonly fronts = new Map<string, Texture>();
  /** Where a pass that reads its own buffer draws. */
  private readonly backs = new Map<string, Texture>();

  constructor(private readonly gl: Gl) {}

  get byteLength(): number {
    return [...this.fronts.values()].reduce((sum, texture) => sum + texture.byteLength, 0);
  }

  /** Makes a buffer, or makes it again where its size has changed. */
  fit(name: string, size: Size, format: Format): void {
    this.fronts.set(name, Texture.fitted(this.gl, this.fronts.get(name), size, format));
  }

  front(name: string): Texture {
    return this.fronts.get(name) as Texture;
  }

  /** Puts another texture in a buffer's place, to be drawn while the one before is still read. */
  flip(name: string): Texture {
    const old = this.front(name);
    const fresh = Texture.fitted(this.gl, this.backs.get(name), old, old.format);
    this.backs.set(name, old);
    this.fronts.set(name, fresh);
    return fresh;
  }

  copy(from: BufferSet): void {
    for (const [name, texture] of from.fronts) {
      this.fit(name, texture, texture.format);
      this.front(name).copy(texture);
    }
  }

  delete(): void {
    for (const texture of [...this.fronts.values(), ...this.backs.values()]) texture.delete();
  }
}

export function sizeOfBuffer({ width, height }: BufferLayout, { size, uniforms }: Job): Size {
  const names: Job["uniforms"] = { ...uniforms, WIDTH: [size.width], HEIGHT: [size.height] };
  const side = (expression: string | undefined, otherwise: number): number => {
    if (expression === undefined) return otherwise;
    return clamp(Math.floor(evaluate(expression, (name) => names[name.slice(1)])?.[0] ?? 1), 1, MAXIMUM_SIDE);
  };
  return { width: side(width, size.width), height: side(height, size.height) };
}
