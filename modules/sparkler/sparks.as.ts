/** The most sparks at once, a power of two. They are kept in a ring, so a new one replaces the oldest. */
export const SPARKS = 16384;

// Each field of the sparks is an array of its own. These are the places where they start.
export const X = 0;
export const Y = SPARKS;
export const Z = 2 * SPARKS;
/** Add X, Y or Z for the velocity along that axis. */
export const VELOCITY = 3 * SPARKS;
export const AGE = 6 * SPARKS;
export const LIFE = 7 * SPARKS;
/** From 0 to 3 it picks a colour. Below 0 the spark is a rocket's exhaust. */
export const TINT = 8 * SPARKS;
export const SPARKS_LENGTH = 9 * SPARKS;
