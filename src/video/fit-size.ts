import { MAXIMUM_SIDE } from "../render/canvas.ts";
import type { Size } from "../render/picture.ts";

/** The largest size of a ratio (the area's own if undefined) inside an area and a limit. No side is below 1. */
export function fitSize(area: Size, ratio: number | undefined, longestSide: number = MAXIMUM_SIDE): Size {
  const width = ratio === undefined ? area.width : Math.min(area.width, area.height * ratio);
  const height = ratio === undefined ? area.height : width / ratio;
  const scale = Math.min(1, longestSide / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
