// Replaces AssemblyScript's empty V128 wrapper, so that kernels can write `a * b + c` on four floats.
// Comparisons give lane masks; shifts and bit operators treat the lanes as 32-bit integers.
// biome-ignore-all lint/complexity/noStaticOnlyClass: the compiler looks operators up on this class
@final
@unmanaged
export abstract class V128 {
  @inline @operator("+") static add(a: v128, b: v128): v128 {
    return f32x4.add(a, b);
  }
  @inline @operator("-") static sub(a: v128, b: v128): v128 {
    return f32x4.sub(a, b);
  }
  @inline @operator("*") static mul(a: v128, b: v128): v128 {
    return f32x4.mul(a, b);
  }
  @inline @operator("/") static div(a: v128, b: v128): v128 {
    return f32x4.div(a, b);
  }
  @inline @operator("<") static lt(a: v128, b: v128): v128 {
    return f32x4.lt(a, b);
  }
  @inline @operator("<=") static le(a: v128, b: v128): v128 {
    return f32x4.le(a, b);
  }
  @inline @operator(">") static gt(a: v128, b: v128): v128 {
    return f32x4.gt(a, b);
  }
  @inline @operator(">=") static ge(a: v128, b: v128): v128 {
    return f32x4.ge(a, b);
  }
  @inline @operator("&") static and(a: v128, b: v128): v128 {
    return v128.and(a, b);
  }
  @inline @operator("|") static or(a: v128, b: v128): v128 {
    return v128.or(a, b);
  }
  @inline @operator("^") static xor(a: v128, b: v128): v128 {
    return v128.xor(a, b);
  }
  @inline @operator("<<") static shl(a: v128, bits: i32): v128 {
    return i32x4.shl(a, bits);
  }
  @inline @operator(">>") static shr(a: v128, bits: i32): v128 {
    return i32x4.shr_s(a, bits);
  }
  @inline @operator(">>>") static shrUnsigned(a: v128, bits: i32): v128 {
    return i32x4.shr_u(a, bits);
  }
  @inline @operator.prefix("-") static neg(a: v128): v128 {
    return f32x4.neg(a);
  }
  @inline @operator.prefix("~") static not(a: v128): v128 {
    return v128.not(a);
  }
}
