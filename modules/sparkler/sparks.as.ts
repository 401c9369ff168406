import { Floats } from "tapline/kernel";

// Sparks are stored in fours. These are the places of their fields.
export const X = 0;
export const Y = 4;
export const Z = 8;
/** Add X, Y or Z for the velocity along that axis. */
export const VELOCITY = 12;
export const AGE = 24;
export const LIFE = 28;
/** From 0 to 3 it picks a colour. Below 0 the spark is a rocket's exhaust. */
export const TINT = 32;
export const FLOATS_A_SPARK = 9;

/** The four sparks from a place that is a multiple of 4, in a ring whose capacity is a power of two. */
export function fourAt(sparks: Floats, capacity: i32, place: i32): Floats {
  return sparks.from(FLOATS_A_SPARK * (place & (capacity - 1)));
}
