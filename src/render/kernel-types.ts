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

/**
 * Where an argument lies, in bytes from the start of a call's values. Each has 8 bytes, after the 8 of the target.
 * An array is its address and then its size in bytes.
 */
export function argumentOffset(index: number): number {
  return 8 * (index + 1);
}

/** One compiled kernel file. */
export interface KernelLibrary {
  readonly name: string;
  /** The WebAssembly module, in base64. */
  readonly wasm: string;
  /** Whether it is an author's, whose arguments are checked at each call. */
  readonly authored?: boolean;
  /** Whether it traps on a write outside its band and its arrays. */
  readonly checksWrites?: boolean;
}

export interface Kernel {
  readonly library: KernelLibrary;
  readonly name: string;
  readonly target: "Band" | "Cover" | "Slice";
  readonly parameters: readonly ParameterType[];
  /** The parameters' names, for messages. */
  readonly names?: readonly string[];
}

export interface DrawKernel<Arguments extends unknown[]> extends Kernel {
  readonly target: "Band" | "Cover";
  /** Tells the type checker what the kernel takes. The field does not exist at run time. */
  readonly argumentTypes?: Arguments;
}

export interface ComputeKernel<Arguments extends unknown[]> extends Kernel {
  readonly target: "Slice";
  /** Tells the type checker what the kernel takes. The field does not exist at run time. */
  readonly argumentTypes?: Arguments;
}
