import { Floats } from "tapline/kernel";

/** Each number is in all four lanes. Directions are of unit length, and colours are linear. */
@unmanaged
export class Scene {
  eyeX: v128;
  eyeY: v128;
  eyeZ: v128;
  rightX: v128;
  rightY: v128;
  rightZ: v128;
  downX: v128;
  downY: v128;
  downZ: v128;
  forwardX: v128;
  forwardY: v128;
  forwardZ: v128;
  lightX: v128;
  lightY: v128;
  lightZ: v128;
  sunRed: v128;
  sunGreen: v128;
  sunBlue: v128;
  skyRed: v128;
  skyGreen: v128;
  skyBlue: v128;
  horizonRed: v128;
  horizonGreen: v128;
  horizonBlue: v128;
  tileRed: v128;
  tileGreen: v128;
  tileBlue: v128;
  darkRed: v128;
  darkGreen: v128;
  darkBlue: v128;
  ambientRed: v128;
  ambientGreen: v128;
  ambientBlue: v128;
  fog: v128;
  polish: v128;
  clouds: v128;
}

export const SPHERES = 4;

// The offsets of a sphere's properties from its index. `get4` reads one of all four spheres.
export const X = 0;
export const Y = 4;
export const Z = 8;
export const RADIUS = 12;
export const RED = 16;
export const GREEN = 20;
export const BLUE = 24;
export const METAL = 28;
export type Sphere = Floats;

/** A list of spheres: a hexadecimal digit each, from the lowest, holding its index plus one. */
export type Order = u32;

export function firstOf(spheres: Floats, order: Order): Sphere {
  return spheres.from((order & 15) - 1);
}

export const PACKET_BYTES: usize = 272;

/** The rays of four neighbouring pixels. */
@unmanaged
export class Packet {
  x: v128;
  y: v128;
  z: v128;
  dx: v128;
  dy: v128;
  dz: v128;
  /** The share of each channel that reaches the eye. */
  red: v128;
  green: v128;
  blue: v128;
  /** A ray is a cone a pixel wide: its width at the origin, and its growth for each unit travelled. */
  width: v128;
  spread: v128;
  /** The shares of the sun and of the sky that reach the place where it lands. */
  sunlit: v128;
  skylit: v128;
  /** How much of its light comes from the sky: all, unless the floor is in the way. */
  skyShare: v128;
  cloud: v128;
  /** The light that the pixels have gathered: four reds, four greens and four blues. */
  sum: Floats;
  /** The spheres in its way, nearest first; and those that it could meet after the floor. */
  order: Order;
  mirrored: Order;
  fromFloor: bool;

  @inline get next(): Packet {
    return changetype<Packet>(changetype<usize>(this) + PACKET_BYTES);
  }

  @inline start(x: v128, y: v128, z: v128, dx: v128, dy: v128, dz: v128): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.dx = dx;
    this.dy = dy;
    this.dz = dz;
    this.fromFloor = false;
  }

  @inline weigh(red: v128, green: v128, blue: v128): void {
    this.red = red;
    this.green = green;
    this.blue = blue;
  }

  /** Whether enough of any ray's light reaches the eye to be seen. */
  @inline get matters(): bool {
    return v128.any_true(this.red + this.green + this.blue > f32x4.splat(0.01));
  }

  /** Adds light that travels back along the rays. */
  @inline gather(red: v128, green: v128, blue: v128): void {
    const sum = this.sum;
    sum.set4(0, sum.get4(0) + red * this.red);
    sum.set4(4, sum.get4(4) + green * this.green);
    sum.set4(8, sum.get4(8) + blue * this.blue);
  }
}
