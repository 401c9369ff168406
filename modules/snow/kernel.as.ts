import { BLACK, Color, Cover, hash, hash4, Ints, multiplyPixels, rampInt, splatInt } from "tapline/kernel";

const WHITE: Color = 0xffffffff;

/** The lowest byte of each lane as a grey pixel. */
function grey(bits: v128): v128 {
  return i8x16.swizzle(bits, i8x16(0, 0, 0, 0, 4, 4, 4, 4, 8, 8, 8, 8, 12, 12, 12, 12)) | splatInt(BLACK);
}

/** One hash gives sixteen pixels a byte each. */
function greyRow(out: Ints, width: i32, seed: u32): void {
  let counter = rampInt(seed);
  for (let x = 0; x < width; x += 16) {
    const bits = hash4(counter);
    out.set4(x, grey(bits));
    out.set4(x + 4, grey(bits >>> 8));
    out.set4(x + 8, grey(bits >>> 16));
    out.set4(x + 12, grey(bits >>> 24));
    counter = i32x4.add(counter, splatInt(4));
  }
}

export function snow(band: Cover, seed: u32, color: Color): void {
  const width = band.width;
  for (let y = band.top; y < band.bottom; y++) {
    const out = band.row(y);
    greyRow(out, width, hash(seed + y));
    if (color === WHITE) continue;
    for (let x = 0; x < width; x += 4) out.set4(x, multiplyPixels(out.get4(x), splatInt(color)));
  }
}
