import {
  blend,
  choose,
  floor4,
  gather32,
  Ints,
  length2,
  pairUp,
  ramp,
  splat,
  splatInt,
  Texture,
  toInt,
  weights,
} from "tapline/kernel";
import { BLOCK_PIXELS, BLOCK_WORDS, Block, lane, pairOf, TILE_WIDTH } from "./block.as";
import { CLEAR, Mapping, MIRROR } from "./mapping.as";
import { fillPatch, inPattern, LONGEST_STEP, PATCH_STEPS, PATCH_STRIDE } from "./patch.as";
import { QUADS_BYTES, Quads, sampleQuads } from "./quads.as";
import { isAlongRows, sampleRows } from "./rows.as";

/** The end of the scratch memory, which sampling uses. */
@unmanaged
export class Sampler {
  /** The block that is being sampled, in the texels of a level. */
  @inline get texels(): Block {
    return changetype<Block>(this);
  }

  @inline get row(): Ints {
    return changetype<Ints>(this).from(BLOCK_WORDS);
  }

  /** The block as the coarser level shows it. */
  @inline get coarse(): Ints {
    return this.row.from(2 * TILE_WIDTH);
  }

  /** For the finer level, 0, and the coarser, 1. */
  @inline quads(level: i32): Quads {
    return changetype<Quads>(changetype<usize>(this.coarse.from(BLOCK_PIXELS)) + level * QUADS_BYTES);
  }

  @inline get patch(): Ints {
    return changetype<Ints>(this.quads(2));
  }

  @inline start(): void {
    this.quads(0).forget();
    this.quads(1).forget();
  }

  /** Samples a block into rows that are `pitch` pixels apart. It is not inlined, so its code is there only once. */
  sample(out: Ints, pitch: i32, fine: Texture, coarse: Texture, map: Mapping, block: Block): void {
    sampleLevels(this, out, pitch, fine, coarse, map, block);
  }
}

/** Gives `texels` the block in a level that has `scale` texels for each pixel, starting in the first lap of a pattern. */
function findTexels(texels: Block, block: Block, level: Texture, edges: i32, scale: v128): void {
  const size = pairOf(<f32>level.width, <f32>level.height);
  const lap = size * splat(edges === MIRROR ? 2 : 1);
  const place = block.first * scale;
  texels.first = edges === CLEAR ? place : place - floor4(place / lap) * lap;
  texels.across = block.across * scale;
  texels.down = block.down * scale;
  texels.count = block.count;
  texels.rows = block.rows;
}

/** For u and for v, whether the steps are short enough for a patch. */
function hasShortSteps(texels: Block): v128 {
  return length2(texels.across, texels.down) <= splat(LONGEST_STEP);
}

function sampleNearest(out: Ints, pitch: i32, patch: Ints, level: Texture, edges: i32, texels: Block): void {
  const isPatched = i32x4.all_true(hasShortSteps(texels));
  if (isPatched) fillPatch(patch, level, edges, texels);
  const count = texels.count;
  const acrossU = lane(texels.across, 0);
  const acrossV = lane(texels.across, 1);
  for (let row = 0; row < texels.rows; row++) {
    const line = out.from(row * pitch);
    const start = texels.first + texels.down * splat(<f32>row);
    if (isPatched) {
      // A hair less than a half, so that positions between two texels all go the same way.
      const centre = start - splat(0.498);
      for (let x = 0; x < count; x += 4) {
        const place = pairUp(
          toInt(lane(centre, 0) + ramp(x) * acrossU),
          toInt(lane(centre, 1) + ramp(x) * acrossV) << 16,
        );
        line.set4(x, gather32(changetype<usize>(patch), i32x4.dot_i16x8_s(place, splatInt(PATCH_STEPS))));
      }
      continue;
    }
    for (let x = 0; x < count; x += 4) {
      const us = inPattern(lane(start, 0) + ramp(x) * acrossU, <f32>level.width, edges);
      const vs = inPattern(lane(start, 1) + ramp(x) * acrossV, <f32>level.height, edges);
      line.set4(x, level.nearest(us - splat(0.5), vs - splat(0.5)));
    }
  }
}

/** Steps are too long only along a side that is down to its last few texels. Its middle then stands for all of it. */
function shortenSteps(texels: Block, level: Texture): void {
  const isShort = hasShortSteps(texels);
  texels.first = choose(isShort, texels.first, pairOf(<f32>level.width / 2, <f32>level.height / 2));
  texels.across = texels.across & isShort;
  texels.down = texels.down & isShort;
}

function sampleSmoothly(sampler: Sampler, out: Ints, pitch: i32, quads: Quads, level: Texture, edges: i32): void {
  const texels = sampler.texels;
  shortenSteps(texels, level);
  const alongRows = isAlongRows(texels);
  const inPlace = alongRows && texels.isWithin(f32x4(0.5, 0.5, <f32>level.width - 0.5, <f32>level.height - 0.5));
  if (!inPlace) fillPatch(sampler.patch, level, edges, texels);
  const pixels = inPlace ? level.row(0) : sampler.patch;
  if (alongRows) sampleRows(out, pitch, sampler.row, pixels, inPlace ? level.stride : PATCH_STRIDE, texels);
  else sampleQuads(out, pitch, quads, pixels, texels);
}

function sampleLevels(
  sampler: Sampler,
  out: Ints,
  pitch: i32,
  fine: Texture,
  coarse: Texture,
  map: Mapping,
  block: Block,
): void {
  const edges = <i32>map.edges;
  const spare = sampler.coarse;
  const count = block.count;
  const levels = map.coarseShare > 0 ? 2 : 1;
  for (let index = 0; index < levels; index++) {
    const isFine = index === 0;
    const level = isFine ? fine : coarse;
    const scale = isFine ? pairOf(map.fineU, map.fineV) : pairOf(map.coarseU, map.coarseV);
    findTexels(sampler.texels, block, level, edges, scale);
    if (!(map.smooth > 0)) sampleNearest(out, pitch, sampler.patch, level, edges, sampler.texels);
    else sampleSmoothly(sampler, isFine ? out : spare, isFine ? pitch : count, sampler.quads(index), level, edges);
  }
  if (levels === 1) return;
  const weight = weights(splat(map.coarseShare));
  for (let row = 0; row < block.rows; row++) {
    const line = out.from(row * pitch);
    for (let x = 0; x < count; x += 4) line.set4(x, blend(line.get4(x), spare.get4(row * count + x), weight));
  }
}
