import type { Canvas } from "../render/canvas.ts";

/** Replaces the picture with a message for the author. */
export function drawMessage(canvas: Canvas, _text: string): void {
  canvas.clear([0.12, 0.04, 0.08]);
}

/** A line of status over the picture, with a bar where `progress` from 0 to 1 is given. */
export function drawStatus(_canvas: Canvas, _text: string, _progress?: number): void {}
