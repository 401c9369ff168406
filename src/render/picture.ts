export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A finished frame: opaque RGBA bytes, row after row with no padding. The bytes may live in a SharedArrayBuffer. */
export interface Picture extends Size {
  readonly pixels: Uint8Array;
}
