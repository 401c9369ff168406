// The API of modules, built-in and authors' alike.

/** @internal */
export { decodeText } from "../rocket/decode-text.ts";
export type { Assets, DecodedImage, FontChoice, Typeset, TypesetLetter, TypesetLine } from "./module/assets.ts";
export { cameraOf, cameraParams } from "./module/camera-params.ts";
/** @internal */
export {
  type Clip,
  type ClipInfo,
  type ClipReader,
  type FrameBytes,
  frameBytesOf,
  lastAtMost,
  type YuvCoding,
} from "./module/clip.ts";
export { defineModule, type Link, type Module } from "./module/define-module.ts";
export {
  drawPicture,
  type LoadedPicture,
  levelsOf,
  type PictureShape,
  pictureParams,
  picturePlacement,
  premultiply,
} from "./module/draw-picture.ts";
export type { Frame } from "./module/frame.ts";
export { type Layer, liftLayer } from "./module/lift-layer.ts";
export { fontParams, type LoadedText, letterParams, loadText } from "./module/load-text.ts";
export type { ModuleContext, SharedMemory } from "./module/module-context.ts";
export { type Child, param, type ValuesOf } from "./module/param.ts";
export type { Placement, Point } from "./module/placement.ts";
/** @internal */
export type { ReadAhead } from "./module/read-ahead.ts";
export type { Step } from "./module/step.ts";
export { STEPS_A_SECOND } from "./module/step-schedule.ts";
/** @internal */
export type { Canvas, View } from "./render/canvas.ts";
export { blur } from "./render/drawing/blur.ts";
export { Camera } from "./render/drawing/camera.ts";
export { halve } from "./render/drawing/halve.ts";
export { mixColors } from "./render/drawing/mix-colors.ts";
export { type StrokeShape, Strokes } from "./render/drawing/strokes.ts";
export * from "./render/drawing/text/index.ts";
export { upscale } from "./render/drawing/upscale.ts";
export { Wallpaper } from "./render/drawing/wallpaper.ts";
export type { Color, ComputeKernel, DrawKernel, KernelArguments, KernelLibrary } from "./render/kernel-types.ts";
export { MAXIMUM_SLICES } from "./render/operation-writer.ts";
export { packColor } from "./render/pack-color.ts";
export type { Bitmap, Surface } from "./render/surface.ts";
export type { Moment } from "./settings/param-types.ts";
export { printSetup } from "./settings/print.ts";
export { randomizeSetup, shuffled } from "./settings/randomize.ts";
export type { Setup } from "./settings/setup.ts";
/** @internal */
export { shaderModule } from "./shader/shader-module.ts";
export type { Rate } from "./stream/tap.ts";
export { InputError } from "./support/errors.ts";
export { clamp, fract, mix, smooth, TAU } from "./support/math.ts";
export {
  acos,
  asin,
  atan2,
  cos,
  cosTurns,
  exp,
  hypot,
  log,
  log2,
  pow,
  sin,
  sinTurns,
  tan,
} from "./support/portable-math.ts";
export { hash, mixSeed, noise, random } from "./support/random.ts";
