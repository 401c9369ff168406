// Bare pointers into the shared memory: indexing costs one load or store, and only `edit` checks the bounds.
import { checkWrite } from "./writes.as";

/** An array of 32-bit elements. */
@unmanaged
class Words<T> {
  @inline @operator("[]") get(index: i32): T {
    return load<T>(changetype<usize>(this) + (index << 2));
  }
  @inline @operator("[]=") set(index: i32, value: T): void {
    if (isDefined(CHECK_WRITES)) checkWrite(changetype<usize>(this) + (index << 2));
    store<T>(changetype<usize>(this) + (index << 2), value);
  }
  @inline get4(index: i32): v128 {
    return v128.load(changetype<usize>(this) + (index << 2));
  }
  @inline set4(index: i32, value: v128): void {
    if (isDefined(CHECK_WRITES)) checkWrite(changetype<usize>(this) + (index << 2));
    v128.store(changetype<usize>(this) + (index << 2), value);
  }
  /** One element in all four lanes. */
  @inline splat(index: i32): v128 {
    return v128.load32_splat(changetype<usize>(this) + (index << 2));
  }
  /** The elements at four integer indexes. */
  @inline gather(indexes: v128): v128 {
    return gather32(changetype<usize>(this), indexes << 2);
  }
}

/** A Float32Array, or a list of numbers, from the module. */
@unmanaged
export class Floats extends Words<f32> {
  /** The same array, starting at an element. */
  @inline from(index: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + (index << 2));
  }
}

/** An Int32Array or Uint32Array from the module; also a row of pixels. */
@unmanaged
export class Ints extends Words<i32> {
  @inline from(index: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + (index << 2));
  }
}

/** The address of a Uint8Array from the module, for `load` and `store` of any width. */
export type Bytes = usize;

/** Four 32-bit values, at four byte offsets from an address. */
export function gather32(address: usize, offsets: v128): v128 {
  let lanes = v128.load32_zero(address + i32x4.extract_lane(offsets, 0));
  lanes = v128.load32_lane(address + i32x4.extract_lane(offsets, 1), lanes, 1);
  lanes = v128.load32_lane(address + i32x4.extract_lane(offsets, 2), lanes, 2);
  return v128.load32_lane(address + i32x4.extract_lane(offsets, 3), lanes, 3);
}

/** The two 32-bit values at one address, then the two at another. */
export function pairsAt(one: usize, other: usize): v128 {
  return v128.load64_lane(other, v128.load64_splat(one), 1);
}
