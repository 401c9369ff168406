import { cosTurns, sinTurns } from "../support/portable-math.ts";
import type { Context } from "./context.ts";

/** In view units: from the middle of the frame, in half heights, with y running down. */
export type Point = readonly [x: number, y: number];

/** A module's rectangle in its own frame, and the taps that change it. */
export interface Placement {
  readonly center: Point;
  /** Its whole width and height. One that is negative mirrors it. */
  readonly size: Point;
  /** Clockwise, in turns. */
  readonly rotation: number;
  /** The point that stays where it is when the module is scaled or turned. */
  readonly anchor: Point;
  /** Keys of its params: a vector in view units, a number that the size is proportional to, and a number of turns. */
  readonly taps: { readonly move: string; readonly scale?: string; readonly turn?: string };
  /** Where the rectangle shows a whole frame: that of the module's children, or that of the layers below it. */
  readonly holds?: "children" | "below";
}

export interface PlacementInScene extends Placement {
  /** Takes a point of the module's own frame through the transforms around and above it. The map is affine. */
  toScene(point: Point): Point;
}

/** Undefined for a module that states none, or that has not been loaded. Tiles and refs around it are not followed. */
export function placementOf(context: Context, seconds: number, aspect: number): PlacementInScene | undefined {
  const place = (one: Context): Placement | undefined =>
    one.isReady ? one.module.placement?.(one.read(seconds), aspect, one.state) : undefined;
  const own = place(context);
  const movers: Placement[] = [];
  for (let inner = context; inner.parent; inner = inner.parent) {
    const above = layersAbove(inner, inner.parent).map(place);
    for (const placement of above) if (placement?.holds === "below") movers.push(placement);
    const around = place(inner.parent);
    if (around?.holds === "children") movers.push(around);
  }
  return own && { ...own, toScene: (point) => movers.reduce((at, mover) => carry(at, mover, aspect), point) };
}

function layersAbove(layer: Context, { setup, values }: Context): Context[] {
  return Object.entries(setup.params).flatMap(([key, param]) => {
    const layers = param.kind === "modules" && param.stacked ? (values[key] as Context[]) : [];
    return layers.includes(layer) ? layers.slice(layers.indexOf(layer) + 1) : [];
  });
}

/** Where a point of a frame is, once that frame is shown in a rectangle. */
function carry(point: Point, { center, size, rotation }: Placement, aspect: number): Point {
  const [x, y] = [(point[0] * size[0]) / (2 * aspect), (point[1] * size[1]) / 2];
  const [cos, sin] = [cosTurns(rotation), sinTurns(rotation)];
  return [center[0] + x * cos - y * sin, center[1] + x * sin + y * cos];
}
