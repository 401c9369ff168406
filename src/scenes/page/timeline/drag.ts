import { clamp } from "../../../support/math.ts";
import { barAndBeat } from "../keys/grid.ts";
import { Cell } from "../state/cell.ts";
import { tempo } from "../state/playhead.ts";
import { dragging, visibleRange } from "../state/view.ts";
import { axis } from "./axis.ts";
import { panBy, panTo } from "./zoom.ts";

/** A hand that moves less than this has clicked. */
const CLICK_PIXELS = 3;
/** A drag this near the edge of the canvas scrolls the view. */
const EDGE_PIXELS = 6;

/** The pointer, in the pixels of its canvas. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly shift: boolean;
  /** Alt, or Ctrl for the desktops on which Alt moves the window. */
  readonly alt: boolean;
}

/** What a press does. It ends in exactly one of `click`, `drop` and `cancel`. */
export interface Drag {
  /** It may give a text to show beside the pointer. */
  move?(point: Point): string | undefined;
  drop?(): void;
  click?(): void;
  /** On Esc. */
  cancel?(): void;
  /** Keeps the view from scrolling at its edges. */
  readonly staysInView?: boolean;
}

/** What is under the pointer. */
export interface Target {
  readonly cursor: string;
  readonly hint?: string;
  press(): Drag | undefined;
  doubleClick?(): void;
}

/** The text beside the pointer during a drag, in the window's pixels. */
export const readout = new Cell<{ readonly x: number; readonly y: number; readonly text: string } | undefined>(
  undefined,
);

export function describeRow(row: number): string {
  return `row ${row} · bar ${barAndBeat(row, tempo.value)}`;
}

export function pointOf(event: MouseEvent, canvas: Element): Point {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top, shift: event.shiftKey, alt: event.altKey || event.ctrlKey };
}

export function panDrag(start: Point): Drag {
  const { from } = visibleRange.value;
  return { staysInView: true, move: ({ x }) => void panTo(from + (start.x - x) / axis.value.pixelsASecond) };
}

/** Follows the pointer from a press until it is let go. */
export function followDrag(press: PointerEvent, canvas: HTMLElement, drag: Drag): void {
  const ended = new AbortController();
  const { signal } = ended;
  const { left, width } = canvas.getBoundingClientRect();
  let latest: MouseEvent | undefined;
  let scrolling = false;
  const move = (event: MouseEvent): void => {
    const text = drag.move?.(pointOf(event, canvas));
    readout.value = text === undefined ? undefined : { x: event.clientX, y: event.clientY, text };
  };
  const scrollAtEdge = (): void => {
    const x = (latest ?? press).clientX - left;
    const beyond = x - clamp(x, 0, width - EDGE_PIXELS);
    scrolling = beyond !== 0 && !signal.aborted;
    if (!scrolling || !latest) return;
    const before = visibleRange.value;
    panBy(clamp(beyond * 2, -16, 16));
    if (visibleRange.value !== before) move(latest);
    requestAnimationFrame(scrollAtEdge);
  };
  const end = (finish: (() => void) | undefined): void => {
    ended.abort();
    readout.value = undefined;
    finish?.();
    dragging.value = false;
  };
  const onMove = (event: PointerEvent): void => {
    if (!latest && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) < CLICK_PIXELS) return;
    latest = event;
    dragging.value = true;
    move(event);
    if (!scrolling && !drag.staysInView) scrollAtEdge();
  };
  const onKey = (event: KeyboardEvent): void => {
    // Any other edit would cross the one under way.
    if (event.key === " ") return;
    event.preventDefault();
    if (event.key === "Escape") end(drag.cancel);
  };
  canvas.setPointerCapture(press.pointerId);
  canvas.addEventListener("pointermove", onMove, { signal });
  canvas.addEventListener("pointerup", () => end(latest ? drag.drop : drag.click), { signal });
  canvas.addEventListener("pointercancel", () => end(drag.cancel), { signal });
  addEventListener("keydown", onKey, { signal, capture: true });
}
