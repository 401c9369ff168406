import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Point } from "../../../module/placement.ts";
import { clamp } from "../../../support/math.ts";
import type { PlacedModule } from "../../protocol.ts";
import { useCell } from "../state/cell.ts";
import { currentSlot, topics } from "../state/demo.ts";
import { selectedTap } from "../state/taps.ts";
import { selectedSlot } from "../state/view.ts";
import { dragModule } from "./drag-module.ts";
import type { Grip } from "./gestures.ts";
import { turnerOf } from "./turner-of.ts";

/** In view units: how far the turning handle stands from its edge, and how far inside the frame every handle stays. */
const STALK = 0.14;
const MARGIN = 0.035;

/** Outlines on the preview, by which the selected scene's texts, pictures and transforms are moved, scaled and turned. */
export function Handles(): VNode | null {
  const { aspect, modules } = useCell(topics.placements);
  const isOnShow = useCell(currentSlot) === useCell(selectedSlot);
  const selected = useCell(selectedTap)?.parts[0].context;
  const svg = useRef<SVGSVGElement>(null);
  if (!isOnShow) return null;

  const grab = (placed: PlacedModule, grip: Grip) => (event: PointerEvent) => {
    if (!svg.current || event.button !== 0) return;
    dragModule(event, svg.current, grip === "turn" ? turnerOf(placed) : () => placed, grip);
  };
  const inFrame = ([x, y]: Point): Point => [
    clamp(x, MARGIN - aspect, aspect - MARGIN),
    clamp(y, MARGIN - 1, 1 - MARGIN),
  ];
  const handle = (placed: PlacedModule, grip: Grip, point: Point): VNode => (
    <g class="handle" data-grip={grip} onPointerDown={grab(placed, grip)}>
      <title>{grip === "turn" ? "Turn it; with Shift, in steps" : "Scale it"}</title>
      <path class="rim" d={`M${inFrame(point)}h0`} />
      <path d={`M${inFrame(point)}h0`} />
    </g>
  );
  const chosen = modules.find(({ context }) => context === selected);
  const [edge, knob] = chosen ? stalkOf(chosen) : [];
  return (
    <svg ref={svg} class="handles" viewBox={`${-aspect} -1 ${2 * aspect} 2`} aria-label="Modules that can be dragged">
      {/* A small module must not be hidden under a large one. */}
      {modules
        .toSorted((a, b) => areaOf(b) - areaOf(a))
        .map((placed) => (
          <polygon
            key={placed.context}
            points={placed.corners.join(" ")}
            data-selected={placed === chosen}
            onPointerDown={grab(placed, "move")}
          />
        ))}
      {edge && knob && <path class="stalk" d={`M${inFrame(edge)}L${inFrame(knob)}`} />}
      {chosen && knob && handle(chosen, "turn", knob)}
      {chosen?.taps.scale && chosen.corners.map((corner) => handle(chosen, "scale", corner))}
    </svg>
  );
}

function areaOf({ corners: [a, b, , d] }: PlacedModule): number {
  return Math.abs((b[0] - a[0]) * (d[1] - a[1]) - (b[1] - a[1]) * (d[0] - a[0]));
}

/** The middle of the top edge, and a point outside it. */
function stalkOf({ corners: [a, b, , d] }: PlacedModule): [Point, Point] {
  const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const reach = STALK / (Math.hypot(a[0] - d[0], a[1] - d[1]) || 1);
  return [
    [x, y],
    [x + (a[0] - d[0]) * reach, y + (a[1] - d[1]) * reach],
  ];
}
