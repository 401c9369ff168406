import { Band, Cover, Floats, Ints, packLevels, Slice, splat, splatInt, Texture, toFloat } from "tapline/kernel";
import { dimBand } from "./dim.as";
import { magnifyChannel } from "./filters.as";
import { Grade, gradeBand } from "./grade.as";
import { collect, Level, levelAt, merge, spread } from "./pyramid.as";

export { LARGEST_GAIN } from "tapline/kernel";
export { Grade } from "./grade.as";
export { Level } from "./pyramid.as";

/** Channels are only ever magnified, so that none runs out at the frame's edge. */
export function shiftChannels(band: Cover, source: Texture, parting: f32): void {
  magnifyChannel(band, source, 1, 1 - abs(parting), true);
  magnifyChannel(band, source, parting > 0 ? 2 : 0, 1 - 2 * abs(parting), false);
}

export function setSaturation(band: Band, saturation: f32): void {
  const low = splatInt(255);
  const kept = splat(saturation);
  const fromRed = splat(0.299 * (1 - saturation));
  const fromGreen = splat(0.587 * (1 - saturation));
  const fromBlue = splat(0.114 * (1 - saturation));
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const row = band.row(y);
    for (let x = 0; x < width; x += 4) {
      const pixels = row.get4(x);
      const r = toFloat(pixels & low);
      const g = toFloat((pixels >>> 8) & low);
      const b = toFloat((pixels >>> 16) & low);
      const grey = r * fromRed + g * fromGreen + b * fromBlue;
      row.set4(x, packLevels(r * kept + grey, g * kept + grey, b * kept + grey));
    }
  }
}

export function collectLight(band: Band, levels: Ints, threshold: i32): void {
  collect(band, levelAt(levels, 0), threshold);
}

export function spreadLight(rows: Slice, levels: Ints, level: i32): void {
  spread(levelAt(levels, level - 1), levelAt(levels, level), rows.from, rows.to, rows.scratch);
}

export function mergeLight(rows: Slice, levels: Ints, shares: Floats, level: i32): void {
  merge(levelAt(levels, level), levelAt(levels, level + 1), shares[level], rows.from, rows.to, rows.scratch);
}

/** Goes from a level down to the coarsest and back, on one thread. */
export function spreadAndMergeLight(job: Slice, levels: Ints, shares: Floats, finest: i32, count: i32): void {
  for (let level = finest + 1; level < count; level++) {
    spread(levelAt(levels, level - 1), levelAt(levels, level), 0, levelAt(levels, level).height, job.scratch);
  }
  const coarsest = levelAt(levels, count - 1);
  const cells = coarsest.row(0);
  for (let at = 0; at < 4 * coarsest.width * coarsest.height; at += 4) {
    cells.set4(at, cells.get4(at) * shares.splat(count - 1));
  }
  for (let level = count - 2; level >= finest; level--) {
    const fine = levelAt(levels, level);
    merge(fine, levelAt(levels, level + 1), shares[level], 0, fine.height, job.scratch);
  }
}

export function dim(band: Band, gain: f32, vignette: f32): void {
  dimBand(band, gain, vignette);
}

export function grade(band: Band, numbers: Floats, vignette: f32): void {
  gradeBand(band, changetype<Grade>(numbers), vignette, false, changetype<Level>(0));
}

export function gradeWithBloom(band: Band, numbers: Floats, vignette: f32, levels: Ints): void {
  gradeBand(band, changetype<Grade>(numbers), vignette, true, levelAt(levels, 0));
}
