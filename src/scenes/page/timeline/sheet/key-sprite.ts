import { COLORS } from "../paint.ts";

export const SPRITE_SIZE = 14;

/** A key's shape tells its curve: a square steps, a diamond is linear, a circle is smooth and a triangle ramps. */
const SHAPES = [
  "M3.2 3.2h7.6v7.6H3.2z",
  "M7 1.6L12.4 7L7 12.4L1.6 7z",
  "M2.6 7a4.4 4.4 0 108.8 0a4.4 4.4 0 10-8.8 0",
  "M2.2 11.2H11.4V2z",
] as const;

const sprites = new Map<string, readonly HTMLCanvasElement[]>();

/** The four shapes in a colour, by key type. Copying a small picture is far quicker than filling a path for each key. */
export function keySprites(color: string): readonly HTMLCanvasElement[] {
  const name = `${color} ${devicePixelRatio}`;
  const made = sprites.get(name) ?? SHAPES.map((shape) => drawSprite(shape, color));
  sprites.set(name, made);
  return made;
}

function drawSprite(shape: string, color: string): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = Math.ceil(SPRITE_SIZE * devicePixelRatio);
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.scale(canvas.width / SPRITE_SIZE, canvas.width / SPRITE_SIZE);
  pen.lineWidth = 2;
  pen.lineJoin = "round";
  pen.strokeStyle = COLORS.ground;
  pen.fillStyle = color;
  pen.stroke(new Path2D(shape));
  pen.fill(new Path2D(shape));
  return canvas;
}
