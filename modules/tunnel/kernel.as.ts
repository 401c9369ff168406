import {
  BATCH,
  blend,
  Cover,
  Floats,
  gradePixels,
  gradingBetween,
  Ints,
  ramp,
  Samples,
  Slice,
  samplesIn,
  splat,
  Texture,
  tileAt,
} from "tapline/kernel";
import {
  between,
  COARSER,
  Flight,
  illuminate,
  LEVEL,
  LIGHT,
  locate,
  NODE_FLOATS,
  STEP_U,
  STEP_V,
  trace,
  U,
  V,
} from "./geometry.as";
import { panelAt } from "./panels.as";

export { Flight } from "./geometry.as";

/** Within this many pixels of the far end, every row has nodes of its own. */
const NEAR_PIXELS: f32 = 100;

export function panels(rows: Slice, stencil: Texture, seed: u32): void {
  const step = splat(1 / <f32>stencil.width);
  for (let y = rows.from; y < rows.to; y++) {
    for (let x = 0; x < stencil.width; x += 4) {
      stencil.row(y).set4(x, panelAt((ramp(x) + splat(0.5)) * step, splat(<f32>y + 0.5) * step, seed));
    }
  }
}

function aimFromNode(samples: Samples, index: i32, work: Floats, node: i32, levels: Ints, coarser: i32): void {
  const values = work.from(node);
  const lanes = f32x4(0, 1, 2, 3);
  const tile = tileAt(levels, changetype<Ints>(values)[LEVEL] + coarser);
  tile.aim(
    samples,
    index,
    values.splat(U) + values.splat(STEP_U) * lanes,
    values.splat(V) + values.splat(STEP_V) * lanes,
  );
}

function sampleWall(samples: Samples, work: Floats, levels: Ints, out: Ints, count: i32): void {
  const stride = tileAt(levels, 0).stride;
  for (let node = 0; node < count; node++) aimFromNode(samples, node << 2, work, node, levels, 0);
  samples.fetch(count << 2, stride, out);
  const mixed = changetype<Ints>(work.from(NODE_FLOATS));
  const coarse = mixed.from(BATCH);
  let mixedCount = 0;
  for (let node = 0; node < count; node++) {
    mixed[mixedCount] = node;
    mixedCount += <i32>(changetype<Ints>(work)[COARSER + node] !== 0);
  }
  for (let index = 0; index < mixedCount; index++) aimFromNode(samples, index << 2, work, mixed[index], levels, 1);
  samples.fetch(mixedCount << 2, stride, coarse);
  for (let index = 0; index < mixedCount; index++) {
    const x = mixed[index] << 2;
    out.set4(x, blend(out.get4(x), coarse.get4(index << 2), work.splat(COARSER + mixed[index])));
  }
}

function curvesSharply(band: Cover, flight: Flight, left: i32): bool {
  const middle = band.firstX + <f32>(left + BATCH / 2) * band.pixel;
  const across = abs(flight.centerX + flight.bendX * flight.zoom - middle) / band.pixel - <f32>(BATCH / 2);
  const down = abs(flight.centerY + flight.bendY * flight.zoom - band.viewY(band.top + 4)) / band.pixel;
  return max(across, down) < NEAR_PIXELS;
}

function lightRow(out: Ints, above: Floats, below: Floats, quarters: i32, count: i32): void {
  let light = gradingBetween(above, below, quarters, LIGHT);
  for (let x = 0; x < count << 2; x += 4) {
    const next = gradingBetween(above, below, quarters, LIGHT + x + 4);
    out.set4(x, gradePixels(out.get4(x), light, next, false, splat(0), splat(0)));
    light = next;
  }
}

export function tunnel(band: Cover, levels: Ints, levelCount: i32, numbers: Floats): void {
  const flight = changetype<Flight>(numbers);
  const samples = samplesIn(band.scratch);
  let above = samples.rest;
  let below = above.from(NODE_FLOATS);
  const work = below.from(NODE_FLOATS);
  const texelsAPixel = (<f32>tileAt(levels, 0).width * band.pixel) / flight.zoom;
  for (let left = 0; left < band.width; left += BATCH) {
    const count = (min(BATCH, band.width - left) + 3) >> 2;
    const rows = curvesSharply(band, flight, left) ? 1 : 4;
    for (let top = band.top - rows; top < band.bottom; top += rows) {
      const spare = above;
      above = below;
      below = spare;
      trace(band, below, flight, left, top + rows, count);
      locate(below, flight, texelsAPixel, <f32>levelCount - 1.01, count);
      illuminate(below, flight, count);
      for (let row = 0; top >= band.top && row < min(rows, band.bottom - top); row++) {
        const out = band.row(top + row).from(left);
        between(work, above, below, <f32>row / 4, flight.repeats, count);
        sampleWall(samples, work, levels, out, count);
        if (row === 0) lightRow(out, above, below, 0, count);
        else if (row === 1) lightRow(out, above, below, 1, count);
        else if (row === 2) lightRow(out, above, below, 2, count);
        else lightRow(out, above, below, 3, count);
      }
    }
  }
}
