import { cosTurns, fract, type Placement, type Point, sinTurns, type View } from "tapline";
import type { Values } from "./index.ts";

const UPRIGHT_COSINE = 0.9999;

type Size = Pick<View, "width" | "height">;

/** Scales and turns a picture about a pivot, which goes to a target. Positions are in pixels from the top left corner. */
export class Motion {
  private readonly cos: number;
  private readonly sin: number;

  private constructor(
    /** The size of the picture that is moved. */
    private readonly size: Size,
    private readonly pivot: Point,
    private readonly target: Point,
    readonly scale: Point,
    private readonly turns: number,
  ) {
    this.cos = cosTurns(turns);
    this.sin = sinTurns(turns);
  }

  static of({ position, scale, zoom, rotation, pivot }: Values, size: Size): Motion {
    const unit = size.height / 2;
    const from = [size.width / 2 + pivot[0] * unit, unit + pivot[1] * unit] as const;
    const to = [from[0] + position[0] * unit, from[1] + position[1] * unit] as const;
    return new Motion(size, from, to, [scale[0] * zoom, scale[1] * zoom], fract(rotation));
  }

  /** Takes a picture of one size to another. */
  static stretching(from: Size, to: Size): Motion {
    return new Motion(from, [0, 0], [0, 0], [to.width / from.width, to.height / from.height], 0);
  }

  get isStill(): boolean {
    const { pivot, target, scale } = this;
    return this.turns === 0 && scale[0] === 1 && scale[1] === 1 && pivot[0] === target[0] && pivot[1] === target[1];
  }

  /** Whether the picture's rows stay within a degree of the result's, and in the same order. */
  get isUpright(): boolean {
    return this.cos * Math.sign(this.scale[1]) > UPRIGHT_COSINE;
  }

  /** The motion that gives the same result from a copy of the picture at another size. */
  from(size: Size): Motion {
    const { pivot, scale } = this;
    const [x, y] = [size.width / this.size.width, size.height / this.size.height];
    return new Motion(size, [pivot[0] * x, pivot[1] * y], this.target, [scale[0] / x, scale[1] / y], this.turns);
  }

  /** How far the place in the picture changes with a step in the result. */
  stepBack(x: number, y: number): Point {
    const { cos, sin, scale } = this;
    return [(x * cos + y * sin) / scale[0], (y * cos - x * sin) / scale[1]];
  }

  /** The place in the picture that a place in the result shows. */
  sourceOf(x: number, y: number): Point {
    const [u, v] = this.stepBack(x - this.target[0], y - this.target[1]);
    return [this.pivot[0] + u, this.pivot[1] + v];
  }
}

export function placement({ module, position, scale, zoom, rotation, pivot }: Values, aspect: number): Placement {
  const [across, down] = [scale[0] * zoom, scale[1] * zoom];
  const anchor = [pivot[0] + position[0], pivot[1] + position[1]] as const;
  const [x, y, cos, sin] = [pivot[0] * across, pivot[1] * down, cosTurns(rotation), sinTurns(rotation)];
  return {
    center: [anchor[0] - x * cos + y * sin, anchor[1] - x * sin - y * cos],
    size: [2 * aspect * across, 2 * down],
    rotation,
    anchor,
    taps: { move: "position", scale: "zoom", turn: "rotation" },
    holds: module ? "children" : "below",
  };
}
