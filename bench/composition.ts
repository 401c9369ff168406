// What moving a 1080p layer costs, against a frame of roto.
import { ourMeter } from "./support/frame-rate.ts";
import { header, median, row } from "./support/statistics.ts";

const ROUNDS = 7;
const TITLE = "text(size=300, glow=1)";
/** Each is timed against the same scene without its transform. */
const CASES = [
  ["Untransformed", "transform(module=plasma)", "plasma"],
  ["Moved", "transform(module=plasma, position=[0.0123, 0.0077])", "plasma"],
  ["Enlarged and turned", "transform(module=plasma, scale=1.5, rotation=0.04)", "plasma"],
  ["Spinning", "transform(module=plasma, rotation=saw(hz=0.1))", "plasma"],
  ["Spinning, mirrored edges", "transform(module=plasma, rotation=saw(hz=0.1), edges=mirror)", "plasma"],
  ["The picture below", "compose(layers=[plasma, transform(scale=1.2, rotation=0.01)])", "plasma"],
  ["Shrunk, from two averaged copies", "transform(module=plasma, scale=0.6, rotation=0.04)", "plasma"],
  [
    "A title",
    `compose(layers=[plasma, transform(module=${TITLE}, rotation=0.04)])`,
    `compose(layers=[plasma, ${TITLE}])`,
  ],
] as const;

const flags = process.argv.slice(2);
const roto = ourMeter("roto", ...flags);
console.log(header("Transform", "Added time in frames of roto", "Frame time over that without it"));
for (const [name, moved, still] of CASES) {
  const [withIt, without] = [ourMeter(moved, ...flags), ourMeter(still, ...flags)];
  const turns = Array.from({ length: ROUNDS }, () => ({ moved: 1 / withIt(), still: 1 / without(), roto: 1 / roto() }));
  const added = median(turns.map((turn) => (turn.moved - turn.still) / turn.roto));
  console.log(row(name, added.toFixed(2), median(turns.map((turn) => turn.moved / turn.still)).toFixed(2)));
}
