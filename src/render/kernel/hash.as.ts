import { splat, splatInt } from "./math.as";

/** Mixes 32 bits so that each input bit flips half of the output. The same function as `hash` in "tapline". */
export function hash(value: u32): u32 {
  let x = (value ^ (value >>> 16)) * 0x21f0aaad;
  x = (x ^ (x >>> 15)) * 0x735a2d97;
  return x ^ (x >>> 15);
}

export function hash4(values: v128): v128 {
  let x = i32x4.mul(values ^ (values >>> 16), splatInt(0x21f0aaad));
  x = i32x4.mul(x ^ (x >>> 15), splatInt(0x735a2d97));
  return x ^ (x >>> 15);
}

/** Hashed bits as a float from 0 up to 1. */
export function unit(bits: u32): f32 {
  return <f32>(bits >>> 8) / 16777216;
}

export function unit4(bits: v128): v128 {
  return ((bits >>> 9) | splat(1)) - splat(1);
}
