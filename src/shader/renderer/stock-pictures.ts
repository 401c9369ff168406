import { clamp, fract, mix, smooth } from "../../support/math.ts";
import { mixSeed, random } from "../../support/random.ts";
import type { Pixels } from "../graphics.ts";
import type { StockName } from "../shader-source.ts";

type Texel = readonly number[];

const SIDE = 256;
const CUBE_SIDE = 64;
const VOLUME_SIDE = 32;

/** Our own textures: Bonzomatic's stock, and the stand-ins for Shadertoy's. All but the sky tile. */
const RECIPES: Readonly<Record<StockName, () => Pixels>> = {
  black: () => paint(1, () => [0, 0, 0]),
  zero: () => paint(1, () => [0, 0, 0, 0]),
  // In Shadertoy's font this means far from any letter.
  noFont: () => paint(1, () => [0, 0.5, 0.5, 1]),
  colorNoise: () => colorNoise(SIDE),
  smallColorNoise: () => colorNoise(64),
  grayNoise: () => paint(SIDE, (x, y) => gray(white(1, x, y))),
  smallGrayNoise: () => paint(64, (x, y) => gray(white(1, x, y))),
  bayer: () => paint(8, (x, y) => gray(bayer(x, y))),
  checker: () => paint(SIDE, (x, y) => gray(((x ^ y) >> 7) & 1)),
  clouds: () => paint(SIDE, (x, y) => gray(1.3 * clouds(2, x, y) - 0.35)),
  stone: () => paint(SIDE, (x, y) => blend([0.2, 0.2, 0.22], [0.8, 0.76, 0.68], grain(3, x, y))),
  rust: () => paint(SIDE, (x, y) => blend([0.22, 0.09, 0.04], [0.85, 0.55, 0.3], grain(4, x, y))),
  moss: () => paint(SIDE, (x, y) => blend([0.08, 0.14, 0.08], [0.58, 0.7, 0.42], grain(5, x, y))),
  tiles: () => paint(SIDE, tile),
  emblem: () => paint(SIDE, emblem),
  sky: () => paint(CUBE_SIDE, sky, 6),
  noiseVolume: () => paint(VOLUME_SIDE, (x, y, z) => [0, 1, 2, 3].map((at) => white(4 * z + at, x, y)), VOLUME_SIDE),
};

/** The sky's six faces and the volume's slices follow each other in its bytes. */
export function stockPicture(name: StockName): Pixels {
  return RECIPES[name]();
}

function paint(side: number, texelAt: (x: number, y: number, layer: number) => Texel, layers = 1): Pixels {
  const bytes = new Uint8Array(4 * side * side * layers);
  for (let at = 0; at < bytes.length / 4; at++) {
    const texel = texelAt(at % side, Math.floor(at / side) % side, Math.floor(at / side / side));
    for (let part = 0; part < 4; part++) bytes[4 * at + part] = Math.round(255 * clamp(texel[part] ?? 1, 0, 1));
  }
  return { width: side, height: side, bytes };
}

function gray(level: number): Texel {
  return [level, level, level];
}

function blend(from: Texel, to: Texel, share: number): Texel {
  return from.map((part, index) => mix(part, to[index] ?? 0, share));
}

function white(seed: number, x: number, y: number): number {
  return random(mixSeed(seed, y), x);
}

/** Green and alpha repeat red and blue at an offset of (37, 17), on which the usual 3D noise of Shadertoy relies. */
function colorNoise(side: number): Pixels {
  return paint(side, (x, y) =>
    [1, 2].flatMap((seed) => [white(seed, x, y), white(seed, (x - 37) & (side - 1), (y - 17) & (side - 1))]),
  );
}

function bayer(x: number, y: number): number {
  let rank = 0;
  for (let bit = 0; bit < 3; bit++) rank = 4 * rank + 2 * (((x ^ y) >> bit) & 1) + ((y >> bit) & 1);
  return rank / 64;
}

/** Smooth noise in five octaves, from 0 to 1. */
function clouds(seed: number, x: number, y: number): number {
  let sum = 0;
  for (let cells = 4; cells <= 64; cells *= 2) {
    const [u, v] = [(x * cells) / SIDE, (y * cells) / SIDE];
    const corner = (right: number, up: number): number =>
      white(seed * SIDE + cells, Math.floor(u + right) % cells, Math.floor(v + up) % cells);
    const row = (up: number): number => mix(corner(0, up), corner(1, up), smooth(fract(u)));
    sum += (mix(row(0), row(1), smooth(fract(v))) * 2) / cells;
  }
  return sum;
}

function grain(seed: number, x: number, y: number): number {
  return 1.7 * clouds(seed, x, y) + 0.16 * white(seed, x, y) - 0.42;
}

function tile(x: number, y: number): Texel {
  const shifted = (x + (y & 32)) % SIDE;
  const joint = Math.min(Math.min(shifted & 63, 63 - (shifted & 63), y & 31, 31 - (y & 31)) / 2, 1);
  const shade = 0.6 * grain(6, x, y) + 0.4 * white(7, shifted >> 6, y >> 5);
  return blend([0.1, 0.1, 0.1], blend([0.3, 0.3, 0.36], [0.78, 0.72, 0.66], shade), joint);
}

/** White rings on nothing, where a party's logo would be. */
function emblem(x: number, y: number): Texel {
  const [u, v] = [x + 0.5 - SIDE / 2, y + 0.5 - SIDE / 2];
  const radius = Math.sqrt(u * u + v * v);
  const level = Math.max(24 - radius, 12 - Math.abs(radius - 56), 10 - Math.abs(radius - 100));
  return [level, level, level, level];
}

/** The faces are +x, -x, +y, -y, +z and -z. */
function sky(x: number, y: number, face: number): Texel {
  const [u, v] = [(2 * x + 1) / CUBE_SIDE - 1, (2 * y + 1) / CUBE_SIDE - 1];
  const height = (face === 2 ? 1 : face === 3 ? -1 : -v) / Math.sqrt(1 + u * u + v * v);
  const cloud = clouds(8, (x * SIDE) / CUBE_SIDE, (y * SIDE) / CUBE_SIDE);
  if (height < 0) return blend([0.5, 0.45, 0.36], [0.14, 0.12, 0.1], Math.sqrt(-height) + cloud - 0.5);
  return blend([0.95, 0.92, 0.86], [0.25, 0.45, 0.8], Math.sqrt(height) + cloud - 0.5);
}
