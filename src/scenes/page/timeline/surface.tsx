import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Followable, followAll } from "../state/cell.ts";
import { dragging } from "../state/view.ts";
import { followDrag, type Point, panDrag, pointOf, type Target } from "./drag.ts";

export type Pen = CanvasRenderingContext2D;

interface SurfaceProps {
  readonly id: string;
  readonly label: string;
  /** It is drawn again when one of these changes, at most once a frame, and no component is redrawn. */
  readonly follows: readonly Followable[];
  draw(pen: Pen, width: number, height: number): void;
  targetAt(point: Point): Target;
  onResize?(width: number, height: number): void;
  onWheel?(event: WheelEvent): void;
  /** Before the menu opens, with the place that it is about. */
  onMenu?(point: Point, event: MouseEvent): void;
}

/** A canvas of the timeline, which draws itself and hands each press to what is under the pointer. */
export function Surface({ id, label, follows, draw, targetAt, onResize, onWheel, onMenu }: SurfaceProps): VNode {
  const element = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = element.current;
    const pen = canvas?.getContext("2d", { alpha: false });
    if (!canvas || !pen) return;
    let [frame, width, height] = [0, 0, 0];
    const paint = (): void => {
      frame = 0;
      if (width === 0 || height === 0) return;
      const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
      if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
      pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      pen.textBaseline = "middle";
      draw(pen, width, height);
    };
    const schedule = (): void => {
      if (frame === 0) frame = requestAnimationFrame(paint);
    };
    const observer = new ResizeObserver(() => {
      [width, height] = [canvas.clientWidth, canvas.clientHeight];
      onResize?.(width, height);
      paint();
    });
    observer.observe(canvas);
    document.fonts.addEventListener("loadingdone", schedule);
    const stop = followAll(follows, schedule);
    return () => {
      stop();
      observer.disconnect();
      document.fonts.removeEventListener("loadingdone", schedule);
    };
  }, []);
  return (
    <canvas
      id={id}
      ref={element}
      tabIndex={0}
      aria-label={label}
      onPointerDown={(event) => {
        const point = pointOf(event, event.currentTarget);
        const drag = event.button === 0 ? targetAt(point).press() : event.button === 1 ? panDrag(point) : undefined;
        if (drag) followDrag(event, event.currentTarget, drag);
      }}
      onPointerMove={(event) => {
        if (dragging.value) return;
        const { cursor, hint = "" } = targetAt(pointOf(event, event.currentTarget));
        event.currentTarget.style.cursor = cursor;
        event.currentTarget.title = hint;
      }}
      onDblClick={(event) => targetAt(pointOf(event, event.currentTarget)).doubleClick?.()}
      onWheel={onWheel}
      onContextMenu={(event) => {
        event.preventDefault();
        onMenu?.(pointOf(event, event.currentTarget), event);
      }}
    />
  );
}
