import { FILE_LIMIT, MAX_FILE_BYTES } from "./limits.ts";
import { RocketFileError, type Warn } from "./rocket-file-error.ts";
import { isKeyType, type Key } from "./track.ts";

const KEY_BYTES = 9;
const SMALLEST_NORMAL = 2 ** -126;

interface Layout {
  readonly header: 4 | 8;
  readonly littleEndian: boolean;
}

/** librocket's own, then consoles and pyrocket, then 64-bit librocket before 2015. */
const LAYOUTS: readonly Layout[] = [
  { header: 4, littleEndian: true },
  { header: 4, littleEndian: false },
  { header: 8, littleEndian: true },
  { header: 8, littleEndian: false },
];

/** The bytes of a .track file as librocket writes it. `keys` ascend by row, as a Track gives them. */
export function encodeTrackFile(keys: readonly Key[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 + keys.length * KEY_BYTES));
  view.setInt32(0, keys.length, true);
  for (const [index, key] of keys.entries()) {
    const at = 4 + index * KEY_BYTES;
    view.setInt32(at, key.row, true);
    view.setFloat32(at + 4, key.value, true);
    view.setUint8(at + 8, key.type);
  }
  return new Uint8Array(view.buffer);
}

/**
 * The keys of a .track file in either byte order, with a count of 4 or 8 bytes, with or without stale bytes after the
 * keys. Anything else is a RocketFileError that starts with `file` and gives the byte.
 */
export function decodeTrackFile(bytes: Uint8Array, file = "track", warn?: Warn): Key[] {
  if (bytes.length > MAX_FILE_BYTES) throw new RocketFileError(`${file}: it is past ${FILE_LIMIT}.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const readings = LAYOUTS.filter(({ header }) => header <= bytes.length).map((layout) => {
    const { header, littleEndian } = layout;
    const count = header === 4 ? view.getUint32(0, littleEndian) : Number(view.getBigUint64(0, littleEndian));
    const spare = bytes.length - header - count * KEY_BYTES;
    // Stale bytes are normally the whole keys of a longer file that was written over.
    return { layout, count, spare, doubt: spare === 0 ? 0 : spare % KEY_BYTES === 0 ? 1 : 2 };
  });
  let fault: string | undefined;
  for (const { layout, count, spare, doubt } of readings
    .filter((r) => r.spare >= 0)
    .sort((a, b) => a.doubt - b.doubt)) {
    const keys = readKeys(view, layout, count);
    const end = bytes.length - spare;
    if (typeof keys === "string") {
      fault ??= keys;
    } else if (doubt > 0 && (!keys.every(isPlausible) || (doubt === 2 && count === 0))) {
      fault ??= `byte ${end}: ${spare} bytes follow what should be its ${count} keys`;
    } else {
      if (spare > 0) warn?.(`${file}: byte ${end}: ignoring ${spare} stale bytes after its ${count} keys.`);
      return keys;
    }
  }
  const count = Math.min(...readings.map((reading) => reading.count));
  fault ??=
    bytes.length < 4
      ? `byte ${bytes.length}: the file ends before its count of keys`
      : `byte ${bytes.length}: the file ends, but its count of ${count} keys needs ${4 + count * KEY_BYTES} bytes`;
  if (String.fromCharCode(...bytes.subarray(0, 23)) === "version https://git-lfs") {
    throw new RocketFileError(`${file}: byte 0: this is a Git LFS pointer, not a track. Run "git lfs pull".`);
  }
  throw new RocketFileError(
    `${file}: ${fault}. It is cut short, damaged or not a Rocket track. Restore it, or delete it and export again.`,
  );
}

/** Integers read as floats come out subnormal, which gives away other formats that happen to fit. */
function isPlausible({ row, value }: Key): boolean {
  return row >= 0 && !(value !== 0 && Math.abs(value) < SMALLEST_NORMAL);
}

/** The keys, or the place and cause of the first fault. */
function readKeys(view: DataView, { header, littleEndian }: Layout, count: number): Key[] | string {
  const keys: Key[] = [];
  let previous = Number.NEGATIVE_INFINITY;
  for (let at = header; keys.length < count; at += KEY_BYTES) {
    const row = view.getInt32(at, littleEndian);
    const type = view.getUint8(at + 8);
    if (row <= previous) return `byte ${at}: row ${row} comes after row ${previous}`;
    if (!isKeyType(type)) return `byte ${at + 8}: the key type ${type} is not 0, 1, 2 or 3`;
    keys.push({ row, value: view.getFloat32(at + 4, littleEndian), type });
    previous = row;
  }
  return keys;
}
