import type { Context } from "../../module/context.ts";
import { type Point, placementOf } from "../../module/placement.ts";
import { cosTurns, sinTurns } from "../../support/portable-math.ts";
import type { PlacedModule, Topics } from "../protocol.ts";

const MOST_PLACED = 64;

/** Where the modules of a scene that can be dragged stand in the frame. */
export function describePlacements(scene: Context | undefined, seconds: number, aspect: number): Topics["placements"] {
  const modules = [...(scene?.tree() ?? [])].filter(({ module }) => module.placement).slice(0, MOST_PLACED);
  return { aspect, modules: modules.flatMap((context) => describe(context, seconds, aspect) ?? []) };
}

function describe(context: Context, seconds: number, aspect: number): PlacedModule | undefined {
  try {
    const placement = placementOf(context, seconds, aspect);
    if (!placement) return undefined;
    const { center, size, rotation, anchor, taps, toScene } = placement;
    const [cos, sin] = [cosTurns(rotation), sinTurns(rotation)];
    const corner = (across: number, down: number): Point => {
      const [x, y] = [(across * size[0]) / 2, (down * size[1]) / 2];
      return toScene([center[0] + x * cos - y * sin, center[1] + x * sin + y * cos]);
    };
    const [originX, originY] = toScene(anchor);
    const axis = ([x, y]: Point): Point => [x - originX, y - originY];
    return {
      ...{ context: context.path, taps, anchor: [originX, originY] },
      corners: [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)],
      axes: [axis(toScene([anchor[0] + 1, anchor[1]])), axis(toScene([anchor[0], anchor[1] + 1]))],
    };
  } catch {
    // An author's module that cannot say where it is gets no handles.
    return undefined;
  }
}
