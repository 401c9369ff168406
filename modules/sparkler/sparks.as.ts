// As in sparks.ts.
export const SPARKS = 16384;
export const X = 0;
export const Y = SPARKS;
export const Z = 2 * SPARKS;
export const VELOCITY = 3 * SPARKS;
export const AGE = 6 * SPARKS;
export const LIFE = 7 * SPARKS;
export const TINT = 8 * SPARKS;
