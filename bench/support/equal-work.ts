/** A row of the comparison with rototiller, which runs the module of that name at its defaults. */
export interface EqualWork {
  /** Our settings that do at least its work. */
  readonly ours: string;
  /** What still differs, in either direction. */
  readonly differs: string;
}

const SPIRO = "spiro(rounds=128)";
const COMPOSE = `compose(layers=[drizzle, stars, ${SPIRO}, plato])`;
const SPARSE = "We clear only what the last frame drew";
const SMOOTH_LINES = "Our lines are anti-aliased and have a halo";

// These are in the call form, in which a setting that is left out has our default.
const EFFECTS: Record<string, Partial<EqualWork>> = {
  blinds: { differs: "Our slats are shaded and anti-aliased" },
  book: { differs: "Its pages differ as plasma, roto and moire do" },
  checkers: {},
  drizzle: { differs: "We light the ripples at 512x512, then stretch the picture" },
  droste: { differs: "We filter each copy, and add a border, a shadow and fog" },
  flow: { differs: "Our particles are anti-aliased streaks" },
  flui2d: {
    ours: "flui2d(sweeps=140)",
    differs: "All our sweeps solve for pressure; we carry four inks on a 512x256 grid, and light them",
  },
  julia: {
    ours: "julia(center=[0.001, 0])",
    differs:
      "Off centre, so no half is mirrored. The constants differ, and so do the iterations. We colour smoothly, and away from the set iterate a pixel in ten and interpolate the rest",
  },
  meta2d: { differs: "Our edges are anti-aliased" },
  mixer: {
    ours: `mixer(b_module=${COMPOSE})`,
    differs: "As compose",
  },
  moire: { differs: "Our rings are anti-aliased" },
  pan: { differs: "The patterns differ. We sample one tile and repeat it" },
  pixbounce: { differs: "The sprites differ, and ours are anti-aliased" },
  plasma: { differs: "We work out every fourth row and interpolate the rest, to within two levels" },
  plato: { differs: `${SMOOTH_LINES}. ${SPARSE}` },
  ray: {
    differs:
      "We add a sky, soft shadows and smooth edges. We drop reflections too faint to see, and away from edges trace a pixel in three and interpolate the rest",
  },
  roto: { differs: "The textures differ" },
  shapes: { differs: "Our edges are anti-aliased" },
  snow: {},
  sparkler: {
    ours: "sparkler(sparks=5000, trail=0, flash=0, size=0.37, brightness=2)",
    differs:
      "Points, as its sparks are, but anti-aliased and over a sky. We launch 4.5 rockets a second; its rate is not known",
  },
  spiro: { ours: SPIRO, differs: SMOOTH_LINES },
  spokes: { differs: `${SMOOTH_LINES}. ${SPARSE}` },
  stars: { differs: `Our stars are anti-aliased, and the counts may differ. ${SPARSE}` },
  strobe: { differs: "A dark frame after a dark one needs no clear here; the shares of lit frames may differ" },
  submit: { ours: "submit(moves=32000)", differs: "Our tiles are shaded" },
  swab: {
    differs:
      "We work out the noise at every fourth column of every eighth row, and shade pixel by pixel only near the veils' edges",
  },
  swarm: { differs: "Our boids are anti-aliased, and meet their neighbours through a grid" },
  voronoi: { differs: "Its cells stand still and it caches their map; our edges are anti-aliased" },
};

const tiles = Object.entries(EFFECTS).map(([name, { ours }]) => ours ?? name);
const ROWS: typeof EFFECTS = {
  ...EFFECTS,
  compose: { ours: COMPOSE, differs: `${SMOOTH_LINES}, and a shadow on the layers below` },
  montage: { ours: `montage(tiles=[${tiles.join(", ")}])`, differs: "The same 28 tiles, each as in its row" },
};

export const COMPARED_MODULES = Object.keys(ROWS).sort();

/** Settings that are not a row's name are given to both programs as they are. */
export function equalWork(module: string): EqualWork {
  return { ours: module, differs: "", ...ROWS[module] };
}
