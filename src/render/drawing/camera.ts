import { cosTurns, sinTurns } from "../../support/portable-math.ts";
import { NEAREST_DEPTH } from "../builtin/kernel.gen.ts";

/** A perspective view of the origin, in a space with x to the right, y up and z away. */
export class Camera {
  /** For the kernel functions `nearness`, `projectX` and `projectY`: three rows of four. */
  readonly matrix: number[] = Array.from({ length: 12 }, () => 0.5);
  /** Where the last point given to `project` is, in view units. NaN where it is behind the camera. */
  x = Number.NaN;
  y = Number.NaN;
  /** How much larger that point looks than it would at the origin. */
  nearness = Number.NaN;

  /**
   * Looks from `distance` away. Angles are in turns: `yaw` goes round the y axis, `pitch` rises above the ground and
   * `roll` turns the picture. One unit at the origin covers `zoom` view units, so distance changes only perspective.
   */
  aim(yaw: number, pitch: number, roll: number, distance: number, zoom: number): this {
    const cosYaw = cosTurns(yaw);
    const sinYaw = sinTurns(yaw);
    const cosPitch = cosTurns(pitch);
    const sinPitch = sinTurns(pitch);
    const along = cosTurns(roll) * zoom;
    const across = sinTurns(roll) * zoom;
    const perspective = 1 / Math.max(distance, 1e-3);
    const { matrix } = this;
    for (let axis = 0; axis < 3; axis++) {
      const right = axis === 0 ? cosYaw : axis === 1 ? 0 : sinYaw;
      const ahead = axis === 0 ? -sinYaw : axis === 1 ? 0 : cosYaw;
      const up = axis === 1 ? cosPitch : ahead * sinPitch;
      matrix[axis] = right * along + up * across;
      matrix[4 + axis] = right * across - up * along;
      matrix[8 + axis] = (axis === 1 ? -sinPitch : ahead * cosPitch) * perspective;
    }
    matrix[3] = matrix[7] = 0;
    matrix[11] = 1;
    return this;
  }

  /** Sets `x`, `y` and `nearness` for a point. */
  project(x: number, y: number, z: number): this {
    const depth = this.transform(8, x, y, z);
    this.nearness = depth < NEAREST_DEPTH ? Number.NaN : 1 / depth;
    this.x = this.transform(0, x, y, z) * this.nearness;
    this.y = this.transform(4, x, y, z) * this.nearness;
    return this;
  }

  private transform(row: number, x: number, y: number, z: number): number {
    const { matrix } = this;
    return (matrix[row] ?? 0) * x + (matrix[row + 1] ?? 0) * y + (matrix[row + 2] ?? 0) * z + (matrix[row + 3] ?? 0);
  }
}
