// The API of modules, built-in and authors' alike.
export type { Assets } from "./module/assets.ts";
export { defineModule, type Link, type Module } from "./module/define-module.ts";
export type { Frame } from "./module/frame.ts";
export type { ModuleContext } from "./module/module-context.ts";
export { type Child, param, type ValuesOf } from "./module/param.ts";
export type { Step } from "./module/simulation.ts";
export { STEPS_A_SECOND } from "./module/step-schedule.ts";
export type { Canvas } from "./render/canvas.ts";
export type { Color, ComputeKernel, DrawKernel, KernelArguments, KernelLibrary } from "./render/kernel-types.ts";
export { MAXIMUM_SLICES, packColor } from "./render/operation-writer.ts";
export type { Bitmap, Surface } from "./render/surface.ts";
export type { Moment } from "./settings/param-types.ts";
export { printSetup } from "./settings/print.ts";
export { randomizeSetup, shuffled } from "./settings/randomize.ts";
export type { Setup } from "./settings/setup.ts";
export type { Rate } from "./stream/tap.ts";
export { clamp, cosTurns, fract, mix, sinTurns, smooth, TAU } from "./support/math.ts";
export { hash, mixSeed, noise, random } from "./support/random.ts";
