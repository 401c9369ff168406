import { defineModule, type Frame, param, random, sinTurns } from "tapline";
import kernel from "./kernel.gen.ts";

/** x and y of each centre, on Lissajous curves of their own. */
function orbit(frame: Frame, centers: number, laps: number, spread: number): Float32Array {
  const points = frame.floats(2 * centers);
  for (let index = 0; index < points.length; index++) {
    const turns = laps * (0.4 + 0.6 * random(frame.seed, 2 * index)) + random(frame.seed, 2 * index + 1);
    points[index] = sinTurns(turns) * spread * (index % 2 === 0 ? frame.aspect : 1);
  }
  return points;
}

export default defineModule({
  name: "moire",
  description: "Interfering rings around drifting centres",
  overlay: true,
  params: {
    centers: param.int("Number of centres", { default: 2, min: 1, max: 16, presets: [2, 3, 4, 5] }),
    rings: param.float("Rings across the frame", {
      default: 20,
      range: [5, 100],
      presets: [10, 20, 40, 60],
      tap: "n_rings",
    }),
    drift: param.rate("Laps a second", { default: 0.1, range: [-1, 1] }),
    ripple: param.rate("Rings sent outwards a second", { default: 0, range: [-4, 4] }),
    spread: param.float("How far the centres wander", { default: 0.7, range: [0, 1.5] }),
    color: param.color("Ring colour", { default: "#ffffff", presets: ["#ffffff", "#7fe0ff", "#ffc46b", "#ff7fc8"] }),
  },
  draw(frame, { centers, rings, drift, ripple, spread, color }) {
    const points = orbit(frame, centers, drift.phase, spread);
    const ringsPerUnit = Math.abs(rings) / (2 * frame.aspect);
    frame.run(frame.blank ? kernel.ringsOnBlack : kernel.rings, points, centers, ringsPerUnit, ripple.phase % 1, color);
  },
});
