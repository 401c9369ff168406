/** Something that the driver holds. */
export type Handle = object | number;
export type UniformSetter =
  | `uniform${1 | 2 | 3 | 4}${"f" | "i" | "ui"}v`
  | `uniformMatrix${2 | 3 | 4 | "2x3" | "2x4" | "3x2" | "3x4" | "4x2" | "4x3"}fv`;

/** The part of WebGL2 that the renderer uses. In Node, the same calls lead to desktop OpenGL. */
export interface Gl extends Record<UniformSetter, (location: Handle, ...values: unknown[]) => void> {
  createShader(type: number): Handle;
  shaderSource(shader: Handle, source: string): void;
  compileShader(shader: Handle): void;
  getShaderParameter(shader: Handle, name: number): unknown;
  getShaderInfoLog(shader: Handle): string | null;
  deleteShader(shader: Handle): void;
  createProgram(): Handle;
  attachShader(program: Handle, shader: Handle): void;
  linkProgram(program: Handle): void;
  getProgramParameter(program: Handle, name: number): unknown;
  getProgramInfoLog(program: Handle): string | null;
  useProgram(program: Handle): void;
  deleteProgram(program: Handle): void;
  getActiveUniform(program: Handle, index: number): { name: string; type: number; size: number } | null;
  getUniformLocation(program: Handle, name: string): Handle | null;
  createTexture(): Handle;
  activeTexture(unit: number): void;
  bindTexture(target: number, texture: Handle | null): void;
  texImage2D(target: number, ...layoutAndPixels: (number | ArrayBufferView | null)[]): void;
  texSubImage2D(target: number, ...layoutAndPixels: (number | ArrayBufferView)[]): void;
  texImage3D(target: number, ...layoutAndPixels: (number | ArrayBufferView)[]): void;
  copyTexSubImage2D(target: number, ...layout: number[]): void;
  texParameteri(target: number, name: number, value: number): void;
  generateMipmap(target: number): void;
  deleteTexture(texture: Handle): void;
  createSampler(): Handle;
  samplerParameteri(sampler: Handle, name: number, value: number): void;
  bindSampler(unit: number, sampler: Handle): void;
  createFramebuffer(): Handle;
  bindFramebuffer(target: number, framebuffer: Handle): void;
  framebufferTexture2D(target: number, attachment: number, kind: number, texture: Handle, level: number): void;
  deleteFramebuffer(framebuffer: Handle): void;
  viewport(x: number, y: number, width: number, height: number): void;
  colorMask(red: boolean, green: boolean, blue: boolean, alpha: boolean): void;
  clearBufferfv(buffer: number, index: number, values: Float32Array): void;
  clearBufferuiv(buffer: number, index: number, values: Uint32Array): void;
  drawArrays(mode: number, first: number, count: number): void;
  readPixels(x: number, y: number, ...layoutAndPixels: (number | ArrayBufferView)[]): void;
  finish(): void;
  getError(): number;
  /** WebGL2 lacks these two, and so does OpenGL before 4.2. */
  bindImageTexture?(unit: number, texture: Handle, ...layout: number[]): void;
  memoryBarrier?(barriers: number): void;
}

export const GL = {
  TRIANGLES: 0x0004,
  OUT_OF_MEMORY: 0x0505,
  CONTEXT_LOST: 0x0507,
  CONTEXT_LOST_WEBGL: 0x9242,
  TEXTURE_2D: 0x0de1,
  TEXTURE_3D: 0x806f,
  TEXTURE_CUBE_MAP: 0x8513,
  TEXTURE_CUBE_MAP_POSITIVE_X: 0x8515,
  TEXTURE0: 0x84c0,
  UNSIGNED_BYTE: 0x1401,
  UNSIGNED_INT: 0x1405,
  FLOAT: 0x1406,
  COLOR: 0x1800,
  RED: 0x1903,
  RGBA: 0x1908,
  RED_INTEGER: 0x8d94,
  RGBA8: 0x8058,
  RGBA32F: 0x8814,
  R32F: 0x822e,
  R32UI: 0x8236,
  NEAREST: 0x2600,
  LINEAR: 0x2601,
  LINEAR_MIPMAP_LINEAR: 0x2703,
  TEXTURE_MAG_FILTER: 0x2800,
  TEXTURE_MIN_FILTER: 0x2801,
  TEXTURE_WRAP_S: 0x2802,
  TEXTURE_WRAP_T: 0x2803,
  TEXTURE_WRAP_R: 0x8072,
  REPEAT: 0x2901,
  CLAMP_TO_EDGE: 0x812f,
  MIRRORED_REPEAT: 0x8370,
  READ_WRITE: 0x88ba,
  FRAGMENT_SHADER: 0x8b30,
  VERTEX_SHADER: 0x8b31,
  SAMPLER_2D: 0x8b5e,
  SAMPLER_3D: 0x8b5f,
  SAMPLER_CUBE: 0x8b60,
  UNSIGNED_INT_IMAGE_2D: 0x9063,
  COMPILE_STATUS: 0x8b81,
  LINK_STATUS: 0x8b82,
  ACTIVE_UNIFORMS: 0x8b86,
  COLOR_ATTACHMENT0: 0x8ce0,
  FRAMEBUFFER: 0x8d40,
  ALL_BARRIER_BITS: 0xffffffff,
} as const;
