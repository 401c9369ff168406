export const CLEAR = 0;
export const REPEAT = 1;
export const MIRROR = 2;

/** Where the frame's pixels lie in the source. Positions (u, v) are in the source's pixels, from its top left corner. */
@unmanaged
export class Mapping {
  /** The centre of the frame's first pixel, and the steps to the next one across and down. */
  firstU: f32;
  firstV: f32;
  acrossU: f32;
  acrossV: f32;
  downU: f32;
  downV: f32;
  /** Pixels of the frame for each of the source. */
  pixelsU: f32;
  pixelsV: f32;
  /** The edges of the picture. */
  left: f32;
  top: f32;
  right: f32;
  bottom: f32;
  /** Texels of the two levels for each pixel of the source. */
  fineU: f32;
  fineV: f32;
  coarseU: f32;
  coarseV: f32;
  coarseShare: f32;
  edges: f32;
  smooth: f32;
}
