/** Mixes 32 bits so that each input bit flips half of the output. Kernels have the same function. */
export function hash(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return (x ^ (x >>> 15)) >>> 0;
}

/** A new seed from a seed and a whole number. */
export function mixSeed(seed: number, index: number): number {
  return hash(hash(seed) + Math.imul(index, 0x9e3779b9));
}

export function hashText(seed: number, text: string): number {
  let result = hash(seed);
  for (let index = 0; index < text.length; index++) result = hash(result + text.charCodeAt(index) + 0x9e3779b9);
  return result;
}

/** The index-th number of a seed's sequence, from 0 up to 1. It keeps no state, so any frame can ask in any order. */
export function random(seed: number, index: number): number {
  return mixSeed(seed, index) / 2 ** 32;
}

/** Smooth noise from 0 to 1 that passes through a new random value at each whole x. */
export function noise(seed: number, x: number): number {
  const whole = Math.floor(x);
  const t = x - whole;
  const from = random(seed, whole);
  return from + (random(seed, whole + 1) - from) * t * t * (3 - 2 * t);
}
