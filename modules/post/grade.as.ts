import { abs4, Band, Floats, gradePixels, grading, gradingBetween, ramp, splat, sqrt4 } from "tapline/kernel";
import { extendEdges, Level, paddedRow } from "./pyramid.as";

// Bloom, vignette, exposure, tint, flash and fade together come to `level × gain + offset`, where both change slowly
// across the picture. They are worked out at every fourth pixel, a node, and interpolated between nodes.

/** Floats set aside for each row in scratch. */
export const ROW_FLOATS = 8448;
/** Light well below this adds to a level in proportion, so that the glow's tail fades out instead of greying the blacks. */
const TOE: f32 = 0.035;

/** What is the same all over the picture. The lanes of each vector are red, green, blue and alpha. */
@unmanaged
export class Grade {
  gain: v128;
  offset: v128;
  bloom: f32;
}

export function darkenCorners(band: Band, vignette: f32, y: i32, count: i32, out: Floats): void {
  const one = splat(1);
  const down = splat(band.viewY(y));
  const vertical = down * down * splat(0.42);
  const step = splat(8 / <f32>band.width);
  const firstAcross = splat(1 / <f32>band.width - 1);
  for (let node = 0; node < count; node += 4) {
    const across = ramp(node) * step + firstAcross;
    const squared = across * across * splat(0.58) + vertical;
    const loss = one + squared * (squared + splat(0.25)) * splat(1.2 * vignette);
    out.set4(node, one / (loss * loss));
  }
}

function fillNodes(band: Band, y: i32, grade: Grade, vignette: f32, blooms: bool, glow: Level, nodes: Floats): void {
  const count = ((band.width + 3) >> 2) + 1;
  const shades = band.scratch;
  const line = paddedRow(band.scratch.from(ROW_FLOATS));
  const gain = grade.gain;
  const offset = grade.offset;
  const strength = splat(grade.bloom);
  darkenCorners(band, vignette, y, count, shades);
  if (!blooms) {
    for (let node = 0; node < count; node++) nodes.set4(4 * node, grading(gain * shades.splat(node), offset));
    return;
  }
  // A node lies where four cells meet, and takes a smooth mean of the sixteen around it.
  const a = glow.row((y >> 2) - 2);
  const b = glow.row((y >> 2) - 1);
  const c = glow.row(y >> 2);
  const d = glow.row((y >> 2) + 1);
  for (let at = 0; at < 4 * count - 4; at += 4) {
    line.set4(at, (a.get4(at) + d.get4(at) + (b.get4(at) + c.get4(at)) * splat(3)) * splat(1 / <f32>64));
  }
  extendEdges(line, count - 1);
  for (let at = 0; at < 4 * count; at += 4) {
    const four = line.from(at - 8);
    const light = four.get4(0) + four.get4(12) + (four.get4(4) + four.get4(8)) * splat(3);
    nodes.set4(at, sqrt4(light + splat(TOE * TOE)) - splat(TOE));
  }
  for (let node = 0; node < count; node++) {
    const full = gain * shades.splat(node);
    // What is left of the picture under the glow, which is screened over it.
    const left = full / (splat(1) + abs4(nodes.get4(4 * node)) * strength);
    nodes.set4(4 * node, grading(left, offset + (full - left)));
  }
}

/** A 4 by 4 Bayer matrix in 64ths of a level, for two neighbouring pixels. */
function ditherAt(x: i32, y: i32): v128 {
  const line = (y & 2 ? 0x5d7f91b3 : 0x6e4ca280) >>> (16 * (y & 1) + 4 * x);
  const left = <i16>(4 * (line & 15) + 2);
  const right = <i16>(4 * ((line >> 4) & 15) + 2);
  return i64x2.shuffle(i16x8.splat(left), i16x8.splat(right), 0, 2);
}

function gradeRow(band: Band, top: i32, quarters: i32, above: Floats, below: Floats): void {
  if (top + quarters >= band.bottom) return;
  const row = band.row(top + quarters);
  const width = band.width;
  const leftDither = ditherAt(0, quarters);
  const rightDither = ditherAt(2, quarters);
  let node = gradingBetween(above, below, quarters, 0);
  for (let x = 0; x < width; x += 4) {
    const next = gradingBetween(above, below, quarters, x + 4);
    row.set4(x, gradePixels(row.get4(x), node, next, true, leftDither, rightDither));
    node = next;
  }
}

export function gradeBand(band: Band, grade: Grade, vignette: f32, blooms: bool, glow: Level): void {
  let above = band.scratch.from(2 * ROW_FLOATS);
  let below = band.scratch.from(3 * ROW_FLOATS);
  for (let y = band.top - 4; y < band.bottom; y += 4) {
    const spare = above;
    above = below;
    below = spare;
    fillNodes(band, y + 4, grade, vignette, blooms, glow, below);
    if (y < band.top) continue;
    gradeRow(band, y, 0, above, below);
    gradeRow(band, y, 1, above, below);
    gradeRow(band, y, 2, above, below);
    gradeRow(band, y, 3, above, below);
  }
}
