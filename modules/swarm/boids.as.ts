/** Boids are stored in fours: x, y and z, then the velocity's. */
export const FOUR_BOIDS = 24;
