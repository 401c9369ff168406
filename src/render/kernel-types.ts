import type { Surface } from "./surface.ts";

/** Red, green and blue, each from 0 to 1. */
export type Color = readonly [number, number, number];

/** What a module passes for each type that a kernel's parameter may have. */
export interface KernelArguments {
  i32: number;
  u32: number;
  f32: number;
  f64: number;
  bool: boolean;
  Color: Color;
  Paint: Color;
  Floats: Float32Array | readonly number[];
  Ints: Int32Array | Uint32Array;
  Bytes: Uint8Array;
  Rows: Surface;
  Texture: Surface;
}

export type ParameterType = keyof KernelArguments;

/** One compiled kernel file. */
export interface KernelLibrary {
  readonly name: string;
  /** The WebAssembly module, in base64. */
  readonly wasm: string;
}

export interface Kernel {
  readonly library: KernelLibrary;
  readonly name: string;
  readonly target: "Band" | "Cover" | "Slice";
  readonly parameters: readonly ParameterType[];
}

export interface DrawKernel<Arguments extends unknown[]> extends Kernel {
  readonly target: "Band" | "Cover";
  /** Never set: it carries the argument types. */
  readonly argumentTypes?: Arguments;
}

export interface ComputeKernel<Arguments extends unknown[]> extends Kernel {
  readonly target: "Slice";
  /** Never set: it carries the argument types. */
  readonly argumentTypes?: Arguments;
}
