// Plain data as bytes: the length of some JSON, the JSON, and then the typed arrays that it refers to by number.

const ARRAYS = { Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array };
type TypedArray = InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>;

interface Header {
  readonly arrays: readonly (readonly [type: keyof typeof ARRAYS, length: number])[];
  readonly json: string;
}

/** An array that stands in the value twice is kept once, and is one array again when unpacked. */
export function packData(value: unknown): Uint8Array {
  const numbers = new Map<TypedArray, number>();
  // A replacer would come too late: JSON.stringify first turns a Buffer into a list, which a large one does not fit.
  const withoutArrays = (item: unknown): unknown => {
    if (typeof item !== "object" || item === null) return item;
    if (Array.isArray(item)) return item.map(withoutArrays);
    if (!ArrayBuffer.isView(item)) {
      return Object.fromEntries(Object.entries(item).map(([key, inner]) => [key, withoutArrays(inner)]));
    }
    if (!numbers.has(item as TypedArray)) numbers.set(item as TypedArray, numbers.size);
    return { $array: numbers.get(item as TypedArray) };
  };
  const json = JSON.stringify(withoutArrays(value));
  const arrays = [...numbers.keys()];
  const header = new TextEncoder().encode(
    JSON.stringify({ json, arrays: arrays.map((array) => [array[Symbol.toStringTag], array.length]) }),
  );
  const bytes = new Uint8Array(arrays.reduce((sum, array) => sum + array.byteLength, 4 + header.length));
  new DataView(bytes.buffer).setUint32(0, header.length);
  bytes.set(header, 4);
  let at = 4 + header.length;
  for (const array of arrays) {
    splitIntoPlanes(array, bytes.subarray(at));
    at += array.byteLength;
  }
  return bytes;
}

export function unpackData(bytes: Uint8Array): unknown {
  let at = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at))) as Header;
  const arrays = header.arrays.map(([type, length]) => {
    const array = new ARRAYS[type](length);
    joinPlanes(bytes.subarray(at), array);
    at += array.byteLength;
    return array;
  });
  return JSON.parse(header.json, (_, item) => (typeof item?.$array === "number" ? arrays[item.$array] : item));
}

/** Pixels and samples compress far better with each byte of them in a run of its own, as steps from the one before. */
function splitIntoPlanes(array: TypedArray, planes: Uint8Array): void {
  const { length, BYTES_PER_ELEMENT: size } = array;
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  for (let plane = 0; plane < size; plane++) {
    for (let index = 0, before = 0; index < length; index++) {
      const byte = bytes[index * size + plane] as number;
      planes[plane * length + index] = byte - before;
      if (size > 1) before = byte;
    }
  }
}

function joinPlanes(planes: Uint8Array, array: TypedArray): void {
  const { length, BYTES_PER_ELEMENT: size } = array;
  const bytes = new Uint8Array(array.buffer);
  for (let plane = 0; plane < size; plane++) {
    for (let index = 0, before = 0; index < length; index++) {
      const byte = ((planes[plane * length + index] as number) + before) & 255;
      bytes[index * size + plane] = byte;
      if (size > 1) before = byte;
    }
  }
}
