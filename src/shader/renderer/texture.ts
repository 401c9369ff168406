import type { Size } from "../../render/picture.ts";
import { GL, type Gl, type Handle } from "./gl.ts";

const FORMATS = {
  byte: { internal: GL.RGBA8, layout: GL.RGBA, type: GL.UNSIGNED_BYTE, bytes: 4 },
  float: { internal: GL.RGBA32F, layout: GL.RGBA, type: GL.FLOAT, bytes: 16 },
  level: { internal: GL.R32F, layout: GL.RED, type: GL.FLOAT, bytes: 4 },
  count: { internal: GL.R32UI, layout: GL.RED_INTEGER, type: GL.UNSIGNED_INT, bytes: 4 },
} as const;
const CUBE_FACES = 6;

export type Format = keyof typeof FORMATS;

/** A picture in the driver's memory. A flat one can be drawn into, and starts as zeros. */
export class Texture implements Size {
  readonly handle: Handle;
  readonly width: number;
  readonly height: number;
  private framebuffer: Handle | undefined;
  private hasMipmaps = false;

  /** A cube or a volume is given its `bytes` at once, as faces or slices from the first to the last. */
  constructor(
    private readonly gl: Gl,
    { width, height }: Size,
    readonly format: Format,
    bytes?: Uint8Array,
    readonly kind: number = GL.TEXTURE_2D,
  ) {
    const { internal, layout, type } = FORMATS[format];
    this.width = width;
    this.height = height;
    this.handle = gl.createTexture();
    gl.bindTexture(kind, this.handle);
    // Without mipmaps it would count as incomplete wherever no sampler says otherwise.
    gl.texParameteri(kind, GL.TEXTURE_MIN_FILTER, GL.NEAREST);
    gl.texParameteri(kind, GL.TEXTURE_MAG_FILTER, GL.NEAREST);
    if (bytes && kind === GL.TEXTURE_3D) {
      gl.texImage3D(kind, 0, internal, width, height, bytes.length / this.byteLength, 0, layout, type, bytes);
    } else if (bytes && kind === GL.TEXTURE_CUBE_MAP) {
      for (let face = 0; face < CUBE_FACES; face++) {
        const pixels = bytes.subarray(face * this.byteLength);
        gl.texImage2D(GL.TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, internal, width, height, 0, layout, type, pixels);
      }
    } else {
      gl.texImage2D(kind, 0, internal, width, height, 0, layout, type, bytes ? this.viewOf(bytes) : null);
      if (!bytes) this.clear();
    }
  }

  /** The texture itself where it fits, or else a new one in its place. */
  static fitted(gl: Gl, old: Texture | undefined, size: Size, format: Format): Texture {
    if (old?.width === size.width && old.height === size.height && old.format === format) return old;
    old?.delete();
    return new Texture(gl, size, format);
  }

  get byteLength(): number {
    return this.width * this.height * FORMATS[this.format].bytes;
  }

  /** Binds it to the active unit. */
  bind(needsMipmaps = false): void {
    this.gl.bindTexture(this.kind, this.handle);
    if (needsMipmaps && !this.hasMipmaps) this.gl.generateMipmap(this.kind);
    this.hasMipmaps ||= needsMipmaps;
  }

  write(bytes: Uint8Array): void {
    const { layout, type } = FORMATS[this.format];
    this.bind();
    this.gl.texSubImage2D(GL.TEXTURE_2D, 0, 0, 0, this.width, this.height, layout, type, this.viewOf(bytes));
    this.hasMipmaps = false;
  }

  copy(from: Texture): void {
    from.bindFramebuffer();
    this.bind();
    this.gl.copyTexSubImage2D(GL.TEXTURE_2D, 0, 0, 0, 0, 0, this.width, this.height);
    this.hasMipmaps = false;
  }

  read(bytes: Uint8Array): void {
    const { layout, type } = FORMATS[this.format];
    this.bindFramebuffer();
    this.gl.readPixels(0, 0, this.width, this.height, layout, type, this.viewOf(bytes));
  }

  /** Makes it black, and the place to draw. If it is to be `opaque`, no drawing changes its alpha from 1. */
  clear(opaque = false): void {
    const { gl } = this;
    this.bindFramebuffer();
    gl.viewport(0, 0, this.width, this.height);
    gl.colorMask(true, true, true, true);
    if (this.format === "count") gl.clearBufferuiv(GL.COLOR, 0, new Uint32Array(4));
    else gl.clearBufferfv(GL.COLOR, 0, Float32Array.of(0, 0, 0, Number(opaque)));
    gl.colorMask(true, true, true, !opaque);
    this.hasMipmaps = false;
  }

  delete(): void {
    if (this.framebuffer !== undefined) this.gl.deleteFramebuffer(this.framebuffer);
    this.gl.deleteTexture(this.handle);
  }

  private bindFramebuffer(): void {
    const { gl } = this;
    const isNew = this.framebuffer === undefined;
    this.framebuffer ??= gl.createFramebuffer();
    gl.bindFramebuffer(GL.FRAMEBUFFER, this.framebuffer);
    if (isNew) gl.framebufferTexture2D(GL.FRAMEBUFFER, GL.COLOR_ATTACHMENT0, GL.TEXTURE_2D, this.handle, 0);
  }

  /** WebGL2 wants an array of the texture's own type. */
  private viewOf(bytes: Uint8Array): ArrayBufferView {
    if (this.format === "byte") return bytes;
    return new Float32Array(bytes.buffer as ArrayBuffer, bytes.byteOffset, this.byteLength / 4);
  }
}
