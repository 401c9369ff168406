import { type Camera, type Color, type Frame, Strokes } from "tapline";
import { type Fireworks, ROCKETS, Rocket } from "./fireworks.ts";
import { X, Y, Z } from "./sort.kernel.gen.ts";

const MOST_LINES = 16384;
const LEAF: Color = [0.1, 0.55, 0.4];
const AFFECTED: Color = [0.55, 0.12, 0.08];
const PASSED_OVER: Color = [0.05, 0.12, 0.3];
const strokes = new Strokes();

export interface IndexView {
  readonly show_bsp_leafs: boolean;
  readonly show_bsp_leafs_min_depth: number;
  readonly show_bsp_matches: boolean;
  readonly show_bsp_matches_affected_only: boolean;
}

/** Draws the boxes of the index's leaves, and lines from each burst to the sparks that its search turns up. */
export function showIndex(frame: Frame, camera: Camera, fireworks: Fireworks, view: IndexView): void {
  const { index, sparks } = fireworks;
  let lines = 0;
  let fromX = 0;
  let fromY = 0;
  const moveTo = ({ x, y }: Camera): void => {
    fromX = x;
    fromY = y;
  };
  const lineTo = ({ x, y }: Camera, color: Color): void => {
    if (lines++ < MOST_LINES) strokes.line(fromX, fromY, x, y, 1.2, color);
  };
  const corner = (box: Float64Array, bits: number): Camera =>
    camera.project(box[bits & 1 ? 3 : 0] ?? 0, box[bits & 2 ? 4 : 1] ?? 0, box[bits & 4 ? 5 : 2] ?? 0);

  index.build(sparks);
  strokes.begin(frame, MOST_LINES);
  if (view.show_bsp_leafs) {
    index.search(0, 0, 0, Number.POSITIVE_INFINITY, (_from, _to, depth, box) => {
      for (let bits = 0; bits < 8 && depth >= view.show_bsp_leafs_min_depth; bits++) {
        moveTo(corner(box, bits));
        for (let axis = 1; axis < 8; axis *= 2) if (!(bits & axis)) lineTo(corner(box, bits | axis), LEAF);
      }
    });
  }
  for (let rocket = 0; rocket < ROCKETS && view.show_bsp_matches; rocket++) {
    if (!fireworks.isBlasting(rocket)) continue;
    moveTo(
      camera.project(fireworks.get(rocket, Rocket.x), fireworks.get(rocket, Rocket.y), fireworks.get(rocket, Rocket.z)),
    );
    fireworks.searchAround(rocket, (from, to) => {
      for (let at = from; at < to; at++) {
        const place = index.order[at] ?? 0;
        const affected = fireworks.reaches(rocket, place);
        if (!affected && view.show_bsp_matches_affected_only) continue;
        camera.project(sparks.get(X, place), sparks.get(Y, place), sparks.get(Z, place));
        lineTo(camera, affected ? AFFECTED : PASSED_OVER);
      }
    });
  }
  strokes.draw(frame, "line");
}
