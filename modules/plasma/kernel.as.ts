import {
  BAND_ROWS,
  Color,
  Cover,
  colorLoop,
  Floats,
  Ints,
  lookUpRow,
  parabolicWave,
  ROUNDER,
  ramp,
  Slice,
  sinTurns,
  splat,
  splatInt,
  sqrt4,
} from "tapline/kernel";

export const PALETTE_SIZE = 2048;
/** Where a pixel times the scale and the bands is less, a line through every fourth row is true to a level or two. */
const GENTLE: f32 = 1 / <f32>300;

export function fillPalette(
  _: Slice,
  palette: Ints,
  shift: f32,
  first: Color,
  second: Color,
  third: Color,
  fourth: Color,
): void {
  for (let index = 0; index < PALETTE_SIZE; index += 4) {
    const turns = ramp(index) * splat(1 / <f32>PALETTE_SIZE) + splat(shift);
    palette.set4(index, colorLoop(turns, first, second, third, fourth));
  }
}

/** Fills in the rows between `y` and the one four below it, `lower`, by halving the distance twice. */
function fillBetween(band: Cover, y: i32, lower: Ints, width: i32): void {
  const upper = band.row(y);
  const second = band.row(y + 1);
  const middle = band.row(y + 2);
  const fourth = band.row(y + 3);
  for (let x = 0; x < width; x += 4) {
    // One step rounds down and one up, so the level does not drift.
    const mean = ~i8x16.avgr_u(~upper.get4(x), ~lower.get4(x));
    second.set4(x, i8x16.avgr_u(upper.get4(x), mean));
    middle.set4(x, mean);
    fourth.set4(x, i8x16.avgr_u(mean, lower.get4(x)));
  }
}

export function plasma(band: Cover, palette: Ints, phases: Floats, centres: Floats, scale: f32, bands: f32): void {
  const width = (band.width + 7) & ~7;
  // What depends on x alone, side by side: a plane wave, and the squared distances to the two centres.
  const columns = band.scratch;
  const addresses = changetype<Ints>(columns.from(3 * width));
  // Heights are in bytes of the palette.
  const height = splat((bands * <f32>PALETTE_SIZE) / 2);
  const nearPitch = splat(0.62 * scale);
  const farPitch = splat(0.41 * scale);
  for (let x = 0; x < width; x += 4) {
    const viewX = band.viewX(x);
    const near = (viewX - centres.splat(0)) * nearPitch;
    const far = (viewX - centres.splat(2)) * farPitch;
    columns.set4(3 * x, sinTurns(viewX * splat(0.33 * scale) + phases.splat(0)) * height);
    columns.set4(3 * x + 4, near * near);
    columns.set4(3 * x + 8, far * far);
  }
  const rippleHeight = height * splat(16);
  const nearPhase = phases.splat(2);
  const farPhase = phases.splat(3);
  const gentle = band.pixel * abs(scale) * max<f32>(abs(bands), 1) < GENTLE && band.bottom - band.top === BAND_ROWS;
  const rowAfter = addresses.from(width);
  for (let y = band.top; y < band.bottom + <i32>gentle; y += gentle ? 4 : 1) {
    const viewY = splat(band.viewY(y));
    const plane = sinTurns(viewY * splat(0.47 * scale) + phases.splat(1)) * height + splat(ROUNDER);
    const near = (viewY - centres.splat(1)) * nearPitch;
    const far = (viewY - centres.splat(3)) * farPitch;
    // The constant rounds off the point of each cone.
    const nearY = near * near + splat(0.03);
    const farY = far * far + splat(0.03);
    for (let x = 0; x < width; x += 4) {
      const column = columns.from(3 * x);
      const radial =
        parabolicWave(sqrt4(column.get4(4) + nearY) + nearPhase) +
        parabolicWave(sqrt4(column.get4(8) + farY) + farPhase);
      const offset = (radial * rippleHeight + column.get4(0) + plane) & splatInt(4 * (PALETTE_SIZE - 1));
      addresses.set4(x, i32x4.add(offset, splatInt(changetype<i32>(palette))));
    }
    const out = y < band.bottom ? band.row(y) : rowAfter;
    lookUpRow(out, addresses, width);
    if (gentle && y > band.top) fillBetween(band, y - 4, out, width);
  }
}
