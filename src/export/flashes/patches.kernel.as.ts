// Finds the transitions of every pixel, a patch at a time, and excuses the patches that hold a fine, balanced pattern.
import { abs4, Bytes, Floats, Ints, Slice, splat, splatInt } from "tapline/kernel";
import { follow, luminanceOf, MEMORY_BYTES } from "./transitions.as";

export { GENERAL, RED_HUE, RED_LEVEL } from "./transitions.as";

/** The finest pattern that WCAG counts has squares of two pixels at this size. */
export const WIDTH = 640;
export const HEIGHT = 360;
/** A little over a degree each way: large enough for the mean of white noise to stand still. */
const PATCH_WIDTH = 32;
const PATCH_HEIGHT = 36;
const PATCH_PIXELS = PATCH_WIDTH * PATCH_HEIGHT;
export const PATCHES = (WIDTH * HEIGHT) / PATCH_PIXELS;
/** A patch's record, its colours and luminances as last seen, and what `follow` remembers of its pixels and its mean. */
export const PATCH_BYTES = 64 + PATCH_PIXELS * 8 + (PATCH_PIXELS / 4 + 1) * MEMORY_BYTES;
/** Room for a patch's changes in luminance, with a border of zeros above and to the left. */
const CHANGES_STRIDE = PATCH_WIDTH + 4;
export const CHANGES_BYTES = CHANGES_STRIDE * (PATCH_HEIGHT + 1) * 4;
/** An entry of the list of transitions holds its kinds in so many bits, below the pixel's index. */
export const KIND_BITS = 3;

/** WCAG excuses squares under 0.1 degree on a side, and a picture is 30 degrees wide. */
const FINE_PIXELS: f32 = <f32>WIDTH / 300;
/** The changes of neighbours in a checkerboard of n-pixel squares have a correlation of 1 − 2 / n; in noise, of 0. */
const FINE_CORRELATION: f32 = 1 - 2 / FINE_PIXELS;
/** A change is balanced if what rises and what falls cancel but for this share. */
const IMBALANCE: f32 = 0.25;
/** The weight that a sample keeps at the next, so that a pattern which holds still for a moment stays what it was. */
const FADING: f32 = 0.8;

@unmanaged
class Patch {
  isStarted: i32;
  /** The mean colour, in linear light. */
  red: f32;
  green: f32;
  blue: f32;
  /** Fading sums over the changes in luminance. */
  net: f32;
  size: f32;
  squared: f32;
  timesLeft: f32;
  timesAbove: f32;

  @inline get colors(): Ints {
    return changetype<Ints>(changetype<usize>(this) + 64);
  }
  @inline get luminances(): Floats {
    return changetype<Floats>(this.colors.from(PATCH_PIXELS));
  }
  /** Of the four pixels from this one on. That after the last pixel's is the mean's. */
  @inline memoryAt(pixel: i32): usize {
    return changetype<usize>(this.luminances.from(PATCH_PIXELS)) + (pixel >> 2) * MEMORY_BYTES;
  }
}

function sumOf(lanes: v128): f32 {
  const pairs = lanes + v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1);
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

function channelOf(colors: v128, shift: i32, linear: Floats): v128 {
  return linear.gather(i32x4.shr_u(colors, shift) & splatInt(255));
}

/** Keeps the patch's pixels, and tells whether they are new. */
function takeColors(patch: Patch, corner: Ints): bool {
  let difference = splatInt(patch.isStarted ^ 1);
  for (let pixel = 0; pixel < PATCH_PIXELS; pixel += 4) {
    const colors = corner.get4(offsetOf(pixel));
    difference = difference | (colors ^ patch.colors.get4(pixel));
    patch.colors.set4(pixel, colors);
  }
  patch.isStarted = 1;
  return v128.any_true(difference);
}

/** How far a patch's pixel lies from its corner, in the picture. */
function offsetOf(pixel: u32): i32 {
  return (pixel / PATCH_WIDTH) * WIDTH + (pixel % PATCH_WIDTH);
}

function measure(patch: Patch, linear: Floats, changes: Floats): void {
  let reds = splat(0);
  let greens = splat(0);
  let blues = splat(0);
  let net = splat(0);
  let size = splat(0);
  let squared = splat(0);
  for (let pixel: u32 = 0; pixel < <u32>PATCH_PIXELS; pixel += 4) {
    const colors = patch.colors.get4(pixel);
    const red = channelOf(colors, 0, linear);
    const green = channelOf(colors, 8, linear);
    const blue = channelOf(colors, 16, linear);
    const luminance = luminanceOf(red, green, blue);
    const change = luminance - patch.luminances.get4(pixel);
    patch.luminances.set4(pixel, luminance);
    changes.set4((pixel / PATCH_WIDTH + 1) * CHANGES_STRIDE + (pixel % PATCH_WIDTH) + 4, change);
    reds = reds + red;
    greens = greens + green;
    blues = blues + blue;
    net = net + change;
    size = size + abs4(change);
    squared = squared + change * change;
  }
  patch.red = sumOf(reds) / <f32>PATCH_PIXELS;
  patch.green = sumOf(greens) / <f32>PATCH_PIXELS;
  patch.blue = sumOf(blues) / <f32>PATCH_PIXELS;
  patch.net += abs(sumOf(net));
  patch.size += sumOf(size);
  patch.squared += sumOf(squared);
  patch.timesLeft += sumOfProducts(changes, 1);
  patch.timesAbove += sumOfProducts(changes, CHANGES_STRIDE);
}

/** Of each change and the one that lies some way before it. */
function sumOfProducts(changes: Floats, before: i32): f32 {
  let sum = splat(0);
  for (let at = CHANGES_STRIDE; at < CHANGES_BYTES / 4; at += 4)
    sum = sum + changes.get4(at) * changes.get4(at - before);
  return sumOf(sum);
}

function fade(patch: Patch): void {
  patch.net *= FADING;
  patch.size *= FADING;
  patch.squared *= FADING;
  patch.timesLeft *= FADING;
  patch.timesAbove *= FADING;
}

function isFine(patch: Patch): bool {
  const correlated = max(patch.timesLeft, patch.timesAbove) >= FINE_CORRELATION * patch.squared;
  return !correlated && patch.net < IMBALANCE * patch.size;
}

function note(found: Ints, pixel: i32, kinds: i32): void {
  if (kinds === 0) return;
  const count = found[0] + 1;
  found[0] = count;
  found[count] = (pixel << KIND_BITS) | kinds;
}

/** Takes the next picture. `linear` has the light of each byte; `found` is a count and then a list, which this adds to. */
export function findTransitions(
  patches: Slice,
  picture: Ints,
  linear: Floats,
  memory: Bytes,
  changes: Floats,
  found: Ints,
): void {
  for (let index = patches.from; index < patches.to; index++) {
    const patch = changetype<Patch>(memory + index * PATCH_BYTES);
    const corner = ((index * PATCH_WIDTH) / WIDTH) * PATCH_HEIGHT * WIDTH + ((index * PATCH_WIDTH) % WIDTH);
    fade(patch);
    if (!takeColors(patch, picture.from(corner))) continue;
    measure(patch, linear, changes);
    const ofMean = follow(patch.memoryAt(PATCH_PIXELS), splat(patch.red), splat(patch.green), splat(patch.blue));
    const excused = isFine(patch);
    for (let pixel = 0; pixel < PATCH_PIXELS; pixel += 4) {
      // A fine pattern is excused, but a flash of its mean is not.
      let kinds = ofMean;
      if (!excused) {
        const colors = patch.colors.get4(pixel);
        const red = channelOf(colors, 0, linear);
        kinds = follow(patch.memoryAt(pixel), red, channelOf(colors, 8, linear), channelOf(colors, 16, linear));
      }
      if (!v128.any_true(kinds)) continue;
      const first = corner + offsetOf(pixel);
      note(found, first, i32x4.extract_lane(kinds, 0));
      note(found, first + 1, i32x4.extract_lane(kinds, 1));
      note(found, first + 2, i32x4.extract_lane(kinds, 2));
      note(found, first + 3, i32x4.extract_lane(kinds, 3));
    }
  }
}
