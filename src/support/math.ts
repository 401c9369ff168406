export const TAU = 2 * Math.PI;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

export function mix(a: number, b: number, t: number): number {
  return a + (b - a) * t;
}

/** From 0 up to 1, for negative values too. Wrap a phase with it before a kernel's float32 loses its precision. */
export function fract(value: number): number {
  return value - Math.floor(value);
}

/** Eases t, clamped to 0..1, as 3t² − 2t³. */
export function smooth(t: number): number {
  const s = clamp(t, 0, 1);
  return s * s * (3 - 2 * s);
}
