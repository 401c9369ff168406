import {
  BATCH,
  blend,
  Cover,
  Floats,
  gradePixels,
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

export function tunnel(band: Cover, levels: Ints, levelCount: i32, numbers: Floats): void {
  const flight = changetype<Flight>(numbers);
  const samples = samplesIn(band.scratch);
  const work = samples.rest;
  const light = work.from(LIGHT);
  const texelsAPixel = (<f32>tileAt(levels, 0).width * band.pixel) / flight.zoom;
  for (let left = 0; left < band.width; left += BATCH) {
    const count = (min(BATCH, band.width - left) + 3) >> 2;
    for (let y = band.top; y < band.bottom; y++) {
      const out = band.row(y).from(left);
      trace(band, work, flight, left, y, count);
      locate(work, flight, texelsAPixel, <f32>levelCount - 1.01, count);
      illuminate(work, flight, count);
      sampleWall(samples, work, levels, out, count);
      for (let x = 0; x < count << 2; x += 4) {
        out.set4(x, gradePixels(out.get4(x), light.get4(x), light.get4(x + 4), false, splat(0), splat(0)));
      }
    }
  }
}
